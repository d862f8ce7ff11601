"""python-flint's side of peers.py: makes the inputs, or does one job and prints its seconds and a checksum."""

import math
import random
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

import flint

PRIME = 2**61 - 1
T = TypeVar("T")


def checksum(terms: Iterable[flint.fmpz]) -> int:
    total, power = 0, 1
    for term in terms:
        total, power = (total + int(term % PRIME) * power) % PRIME, power * 3 % PRIME
    return total


def timed(work: Callable[[], T]) -> tuple[float, T]:
    """The least time of at least three runs and three seconds, and the value."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < 3:
        value = None
        began = time.perf_counter()
        value = work()
        times.append(time.perf_counter() - began)
    return min(times), value


def read(path: str) -> list[int]:
    return [int(line) for line in Path(path).read_text().split()]


def write(path: Path, terms: Iterable[int], as_expression: bool = True) -> None:
    """One coefficient a line in NAME.txt, and the same polynomial as an expression in NAME.poly."""
    terms = [int(term) for term in terms]
    path.with_suffix(".txt").write_text("\n".join(map(str, terms)))
    if as_expression:
        path.with_suffix(".poly").write_text("".join(f"{term:+}*x^{k}" for k, term in enumerate(terms) if term))


def make_inputs(folder: Path) -> None:
    rng = random.Random(2508)
    for name in "ab":
        write(folder / name, [1] + [rng.randrange(1 - 2**20, 2**20) for _ in range(10**6 - 1)], as_expression=False)
    write(folder / "dense", [1] + [rng.randrange(1, 998244353) for _ in range(10**5)])
    for scale in (1, 10):
        orders = sorted(rng.sample(range(2, 1500 * scale), 24))
        product = math.prod(map(flint.fmpz_poly.cyclotomic, orders), start=flint.fmpz_poly(1))
        half = [1] + [rng.choice((-1, 0, 1)) for _ in range(2500 * scale - 1)]
        other = [rng.choice((-1, 0, 1)) for _ in range(2500 * scale)] + [1]
        (folder / f"orders{scale}").write_text(" ".join(map(str, orders)))
        write(folder / f"periodic{scale}", product.coeffs())
        write(folder / f"mixed{scale}", (product * flint.fmpz_poly(half + other)).coeffs())
        write(folder / f"palindromic{scale}", (product * flint.fmpz_poly(half + [1] + half[::-1])).coeffs())


def product(first: str, second: str) -> tuple[float, int]:
    a, b = flint.fmpz_poly(read(first)), flint.fmpz_poly(read(second))
    seconds, value = timed(lambda: a * b)
    return seconds, checksum(value.coeffs())


def stream(rods: str, count: str) -> tuple[float, int]:
    lengths = [int(length) for length in rods.strip("[]").split(",")]
    flint.ctx.cap = int(count)
    factor = flint.fmpz_series([1] + [-int(k in lengths) for k in range(1, max(lengths) + 1)], prec=int(count))
    seconds, value = timed(lambda: 1 / factor)
    return seconds, checksum(value.coeffs())


def term_mod(path: str, index: str, modulus: str) -> tuple[float, int]:
    terms = read(path)
    factor, characteristic = flint.nmod_poly(terms, int(modulus)), flint.nmod_poly(terms[::-1], int(modulus))
    x, degree = flint.nmod_poly([0, 1], int(modulus)), len(terms) - 1
    seconds, (power, head) = timed(lambda: (x.pow_mod(int(index), characteristic), factor.inverse_series_trunc(degree)))
    return seconds, sum(int(a) * int(b) for a, b in zip(power.coeffs(), head.coeffs())) % int(modulus)


if __name__ == "__main__":
    job, *arguments = sys.argv[1:]
    if job == "inputs":
        make_inputs(Path(*arguments))
        print(flint.__version__)
    else:
        print(*{"product": product, "stream": stream, "term_mod": term_mod}[job](*arguments))
