"""Errors, limits, threads, signals, and life beside python-flint."""

import contextvars
import itertools
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import rodset
from rodset import Poly, RodSet, Sequence, Series


def python(script):
    return subprocess.run([sys.executable, "-c", script], text=True, capture_output=True, timeout=120)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: RodSet("[1,2,4,...]"), rodset.NotationError, "arithmetic progression"),
        (lambda: RodSet([0]), rodset.DomainError, "length"),
        (lambda: Poly([1]) // 0, rodset.DomainError, "zero"),
        (lambda: Poly("x") ** -1, rodset.DomainError, "negative"),
        (lambda: Series([2, 1]).log(), rodset.DomainError, "constant term"),
        (lambda: Series("x", 3, mod=0), rodset.DomainError, "modulus"),
        (lambda: Sequence("exp(x)").period(), rodset.UnknownError, "cannot be decided"),
        (lambda: Poly([1, 1]) ** 10**9, rodset.LimitError, "degree="),
        (lambda: RodSet([1, 2]).counts()[10**18], rodset.LimitError, "memory="),
        (lambda: RodSet([1, 2]).counts()[: 10**12], rodset.LimitError, "memory="),
    ],
)
def test_each_kind_of_error_has_its_class(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_odd_arguments_give_a_value_or_an_ordinary_error():
    values = [Poly([]), Poly([1, 1]), Series([]), Series([0, 1], mod=4), RodSet([]), RodSet("[1,3,...]"), Sequence("0")]
    arguments = [(), *((each,) for each in [0, -1, 2**63 - 1, 2**70, "", "x", None, *values])]
    with rodset.limits(memory=2**22, work=10**7):
        for value, argument in itertools.product(values, arguments):
            for name in vars(type(value)).keys() - {"__new__", "__doc__", "__module__"}:
                try:
                    getattr(value, name)(*argument)
                except (TypeError, IndexError, OverflowError, rodset.RodsetError) as error:
                    assert type(error) is not rodset.RodsetError, (value, name, argument)


def test_limits_nest_end_and_can_be_handed_to_threads():
    def is_refused():
        try:
            return not (Poly([1, 1]) ** 101)
        except rodset.LimitError:
            return True

    with rodset.limits(degree=100), rodset.limits(work=10**9), ThreadPoolExecutor() as pool:
        assert is_refused()
        assert pool.submit(contextvars.copy_context().run, is_refused).result()
    assert not is_refused()


def test_other_threads_run_during_a_long_call():
    # With this interval the worker keeps the GIL unless it gives it up.
    interval, found = sys.getswitchinterval(), []
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=lambda rods: found.append(rods.search(up_to=3 * 10**6)), args=[RodSet([2, 3])])
        worker.start()
        assert not found
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert len(found[0]) == 6


@pytest.mark.parametrize(
    "endless", ["R.search(rods=4, up_to=5000)", "max(R.counts())", "Sequence('1/(1+x)').terms(10**9)"]
)
def test_ctrl_c_stops_long_work(endless):
    done = python(f"""
import signal
from rodset import *
R = RodSet([1, -2, 3, 9])
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.2)
try:
    with limits(work=10**19, memory=2**36):
        {endless}
except KeyboardInterrupt:
    print(RodSet([1, -2]).period())
""")
    assert (done.stdout, done.stderr) == ("6\n", "")


@pytest.mark.parametrize("order", ["rodset, flint", "flint, rodset"])
def test_beside_python_flint(order):
    done = python(f"""
import {order}
terms = [(-7) ** (n % 90) for n in range(3000)]
theirs = flint.fmpz_poly(terms)
print(rodset.Poly(theirs.coeffs()) ** 2 == rodset.Poly((theirs * theirs).coeffs()))
""")
    assert (done.returncode, done.stdout, done.stderr) == (0, "True\n", "")
