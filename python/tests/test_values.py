"""Polynomials, rational functions and series, against plain Python."""

import itertools
import math
import pickle
import random
from fractions import Fraction

import pytest
import rodset
from rodset import Expansion, Poly, RationalFunction, RodSet, Sequence, Series

x = Poly("x")

VALUES = [
    Poly([1, -(10**30), 0, 7]),
    Poly([]),
    RationalFunction("(1+x)/(2-x^2)"),
    Series("exp(x)", 6),
    Series("1/(1-3x)", 6, mod=2**100),
    RodSet("[1,-2^3]"),
    RodSet("[1,3,5,...]"),
    Expansion("[1,2]", to="[1,3,4]"),
    RodSet("[2,3]").counts(),
    Sequence("a(n) = n*a(n-1), a(1) = 1"),
    Sequence("exp(2x)", egf=True),
]


class Index:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


@pytest.mark.parametrize("value", VALUES, ids=repr)
def test_values_pickle_hash_and_read_back(value):
    for copy in [pickle.loads(pickle.dumps(value)), eval(repr(value), vars(rodset))]:
        assert copy == value
        assert hash(copy) == hash(value)
    assert value._repr_latex_().startswith("$")
    assert sum(other == value for other in VALUES) == 1


def test_products_match_schoolbook_on_both_sides_of_a_word():
    rng = random.Random(1)
    for bits in [3, 62, 63, 64, 65, 20_000]:
        a, b = ([rng.randrange(-(2**bits), 2**bits) for _ in range(5)] + [1] for _ in range(2))
        expected = [0] * 11
        for (i, left), (j, right) in itertools.product(enumerate(a), enumerate(b)):
            expected[i + j] += left * right
        assert list(Poly(a) * Poly(b)) == expected


def test_operators_mix_with_numbers():
    assert 1 - x**2 == (1 - x) * (x + 1)
    assert divmod(x**3 + 2, x - 1) == (x**2 + x + 1, 3)
    assert (x**2 - 1).gcd(x**3 - 1) == x - 1
    assert (1 + x)(Fraction(1, 2)) == Fraction(3, 2)
    assert (1 + x)(x**2) == 1 + x**2
    assert 1 / (1 - x) - 1 == x / (1 - x)
    assert len({Poly(3), 3, RationalFunction(3)}) == len({RationalFunction(1, 2), Fraction(1, 2)}) == 1
    assert f"{x**12:latex}" == "x^{12}"


def test_anything_with_index_is_an_integer_and_floats_are_not():
    assert Poly([Index(2**80), Index(1)]) ** Index(2) == (2**80 + x) ** 2
    assert RodSet([Index(1), Index(2)]).counts()[Index(5)] == 8
    for wrong in [[1.0], {0: 1}, {1, 2}, b"12", None]:
        with pytest.raises(TypeError):
            Poly(wrong)
    with pytest.raises(TypeError, match="float"):
        Series([0.5])


def test_factors():
    assert (Poly.cyclotomic(12) ** 2 * (2 + x)).cyclotomic_factors() == ({12: 2}, 2 + x)
    assert rodset.cyclotomic_factors({0: 1, 2: 1, 10**18: 1}) == {3: 1, 6: 1}
    assert (1 + x**2).factor(mod=2).factors == [(1 + x, 2)]


@pytest.mark.parametrize("mod", [None, 998244353, 2**127 - 1])
def test_series_operations(mod):
    t = Series(x, 12, mod=mod)
    assert t.exp() == Series([Fraction(1, math.factorial(n)) for n in range(12)], mod=mod)
    assert t.exp().log() == t
    assert (t - t**2).revert()[1:12] == [math.comb(2 * n, n) // (n + 1) for n in range(11)]
    assert ((1 - 4 * t) ** Fraction(-1, 2))[5] == 252
    assert (1 / (1 - t))(t**2)[:12] == [1, 0] * 6
    assert t.exp() / (1 - x) == Series("exp(x)/(1-x)", 12, mod=mod)
    assert t.exp().derivative().integral() == t.exp() - 1


def test_a_series_never_invents_or_drops_terms():
    series = Series([1, 2, 3])
    for beyond in [lambda: series[3], lambda: series[:4], lambda: Series([1, 2, 3], 4)]:
        with pytest.raises(rodset.UnknownError):
            beyond()
    for other in [Series([1, 2, 3], mod=5), Series([1, 2, 3], mod=7)]:
        with pytest.raises(rodset.DomainError):
            other + (series if other.modulus == 5 else Series([1], mod=5))
