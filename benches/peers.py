#!/usr/bin/env python3
"""Runs rodset beside PARI/GP and python-flint on the same inputs, checks the answers, and prints ratios."""

import argparse
import functools
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "target" / "peers"
PYTHON = FOLDER / "venv" / "bin" / "python"
PRIME = 2**61 - 1


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    answer: str


def run(*command: object, script: str = "") -> Run:
    """One whole process, with its output as the answer."""
    with tempfile.NamedTemporaryFile("r") as report:
        began = time.perf_counter()
        timed = ["/usr/bin/time", "-f", "%M", "-o", report.name, *map(str, command)]
        done = subprocess.run(timed, input=script, text=True, stdout=subprocess.PIPE, check=True, cwd=FOLDER)
        return Run(time.perf_counter() - began, int(report.read()) / 1024, done.stdout.strip())


def best(attempt: Callable[[], Run]) -> Run:
    """The fastest of at least three runs and three seconds, so that short work outlasts a busy moment."""
    runs: list[Run] = []
    while len(runs) < 3 or sum(each.seconds for each in runs) < 3:
        runs.append(attempt())
    return min(runs, key=lambda each: each.seconds)


def self_timed(whole: Run) -> Run:
    seconds, answer = whole.answer.split(maxsplit=1)
    return Run(float(seconds), whole.megabytes, answer)


@functools.cache
def python_flint(*arguments: object) -> Run:
    return self_timed(run(PYTHON, ROOT / "benches" / "python_flint.py", *arguments))


def gp(script: str) -> Run:
    return run("gp", "-q", "-f", "-s", "4G", "-D", "nbthreads=1", script=script)


def pari(setup: str, work: str, answer: str) -> Run:
    """Times `work` alone, whose value is called r."""
    script = f'{setup}; t = getwalltime(); r = {work}; t = getwalltime() - t; print(t/1000., " ", {answer})'
    return best(lambda: self_timed(gp(script)))


@dataclass(frozen=True)
class Build:
    tool: str
    worker: str
    threads: int = 1

    def library(self, *arguments: object) -> Run:
        return self_timed(run(self.worker, self.threads, *arguments))

    def process(self, read: Callable[[dict], object], *arguments: object) -> Run:
        fastest = best(lambda: run(self.tool, *arguments, "--json", "--threads", self.threads))
        return replace(fastest, answer=str(read(json.loads(fastest.answer))))


def build(is_stock: bool) -> Build:
    # Cargo reads the CC that tunes FLINT only inside the checkout.
    folder, target = (tempfile.gettempdir(), FOLDER / "stock") if is_stock else (ROOT, ROOT / "target")
    command = ["cargo", "build", "--release", "--locked", "--features", "unstable-bench", "--bin", "rodset", "--bench", "worker"]
    command += ["--manifest-path", ROOT / "Cargo.toml", "--target-dir", target, "--message-format", "json-render-diagnostics"]
    environment = {name: value for name, value in os.environ.items() if name != "CC"}
    lines = subprocess.run(command, cwd=folder, env=environment, text=True, stdout=subprocess.PIPE, check=True).stdout.splitlines()
    built = {entry["target"]["name"]: entry["executable"] for entry in map(json.loads, lines) if entry.get("executable")}
    return Build(built["rodset"], built["worker"])


@dataclass(frozen=True)
class Case:
    work: str
    ours: Callable[[Build], Run]
    peer: str
    theirs: Callable[[], Run]
    target: float | None


def orders(scale: int) -> list[int]:
    return [int(order) for order in (FOLDER / f"orders{scale}").read_text().split()]


def degree(name: str) -> int:
    return len((FOLDER / f"{name}.txt").read_text().split()) - 1


def period(rodset: Build, scale: int) -> Run:
    found = rodset.process(lambda report: report["period"], "period", f"@periodic{scale}.poly")
    agree("the period", found.answer, str(math.lcm(*orders(scale))))
    return replace(found, answer="1")


def factors(rodset: Build, name: str, scale: int) -> Run:
    """The answer is the value at 3 of the product of the distinct factors, which is all that PARI gives."""
    found = rodset.process(lambda report: [order for order, _ in report["cyclotomic"]], "cyclotomic", f"@{name}{scale}.poly")
    agree("the factors", set(orders(scale)) - set(json.loads(found.answer)), set())
    return replace(found, answer=gp(f"print(lift(vecprod([polcyclo(n, Mod(3, {PRIME})) | n <- {found.answer}])))").answer)


def search(rodset: Build, bound: int) -> Run:
    return rodset.process(lambda report: report["expansions"], "search", "[2,3]", "--up-to", bound)


def cases() -> list[Case]:
    def streamed(rods: str, count: int, label: str) -> list[Case]:
        theirs = lambda: python_flint("stream", rods, count)
        return [
            Case(f"first {label} counts of `{rods}`, streamed", lambda b: b.library("stream", rods, count), "python-flint", theirs, 10),
            Case("the same, each copied out", lambda b: b.library("copies", rods, count), "python-flint", theirs, None),
        ]

    def cyclotomic(name: str, label: str, target: float | None) -> Case:
        answer = f"lift(subst(vecprod(r), x, Mod(3, {PRIME})))"
        theirs = lambda: pari(f'f = Polrev(readvec("{name}1.txt"))', "polcyclofactors(f)", answer)
        return Case(f"{label} (degree {degree(name + '1'):,}) †", lambda b: factors(b, name, 1), "PARI", theirs, target)

    product = lambda: python_flint("product", "a.txt", "b.txt")
    padovan = f"(polcoef(lift(r), 0) + polcoef(lift(r), 2)) % {PRIME}"
    far = (10**18, 998244353)
    return [
        Case("product, 10⁶ terms of 20 bits", lambda b: b.library("product", "a.txt", "b.txt"), "python-flint", product, 4),
        Case("the same as an expansion", lambda b: b.library("expansion", "a.txt", "b.txt"), "python-flint", product, 4),
        *streamed("[97,1000]", 10**6, "10⁶"),
        *streamed("[2,3]", 10**5, "10⁵"),
        Case("F(10⁸) of `[2,3]`", lambda b: b.library("term", "[2,3]", 10**8), "PARI", lambda: pari("P = x^3 - x - 1", "Mod(x, P)^(10^8)", padovan), 3),
        Case(
            "F(10¹⁸) mod 998244353, max R = 10⁵ †",
            lambda b: b.process(lambda report: report["count"], "counts", "@dense.poly", "--at", far[0], "--mod", far[1]),
            "python-flint",
            lambda: python_flint("term_mod", "dense.txt", *far),
            10,
        ),
        Case(
            f"period of 24 cyclotomics (degree {degree('periodic1'):,}) †",
            lambda b: period(b, 1),
            "PARI",
            lambda: pari('f = Polrev(readvec("periodic1.txt"))', "poliscycloprod(f)", "r"),
            50,
        ),
        cyclotomic("mixed", "their factors, with a random cofactor", 20),
        cyclotomic("palindromic", "their factors, with a palindromic cofactor", None),
    ]


def agree(work: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        sys.exit(f"the answers differ for {work}: {ours} and {theirs}")


def table(*headings: str) -> None:
    print()
    row(*headings)
    row("---", *["---:"] * (len(headings) - 1))


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def shown(result: Run) -> str:
    return f"{result.seconds * 1000:,.0f} ms, {result.megabytes:,.0f} MiB"


def against_peers(rodset: Build, others: dict[str, Build], only: str) -> None:
    table("Work", "rodset", "Peer", "Ratio", "Target", *others)
    for case in (case for case in cases() if only in case.work):
        theirs = case.theirs()
        results = [case.ours(each) for each in [rodset, *others.values()]]
        for result in results:
            agree(case.work, result.answer, theirs.answer)
        ratios = [theirs.seconds / result.seconds for result in results]
        target = "" if case.target is None else f"{case.target}×" + ("" if ratios[0] >= case.target else ", missed")
        row(case.work, shown(results[0]), f"{case.peer}: {shown(theirs)}", f"**{ratios[0]:.1f}×**", target, *(f"{ratio:.1f}×" for ratio in ratios[1:]))


def against_itself(rodset: Build) -> None:
    table("Work", "First", "Second", "Ratio", "Bound")

    def compare(work: str, first: Run, second: Run, bound: float | None = None) -> None:
        ratio = second.seconds / first.seconds
        row(work, shown(first), shown(second), f"**{ratio:.2f}×**", "" if bound is None else f"{bound}×" + ("" if ratio <= bound else ", missed"))

    # Left to itself, malloc makes the page faults of each turn depend on the turn before.
    turns = run("env", "MALLOC_MMAP_THRESHOLD_=131072", rodset.worker, 1, "overheads", "a.txt", "b.txt")
    bare, product, expansion = (replace(turns, seconds=float(seconds)) for seconds in turns.answer.split())
    compare("the bare FLINT call, then `Poly * Poly`", bare, product, 1.1)
    compare("the bare FLINT call, then `Expansion::by`", bare, expansion, 1.1)
    short, long = search(rodset, 10**6), search(rodset, 10**7)
    agree("the search", short.answer, long.answer)
    compare("2-expansions of `[2,3]` to 10⁶, then 10⁷ †", short, long, 15)
    compare(f"period at degree {degree('periodic1'):,}, then {degree('periodic10'):,} †", period(rodset, 1), period(rodset, 10))
    for name, label in [("mixed", "random"), ("palindromic", "palindromic")]:
        work = f"factors with a {label} cofactor at degree {degree(name + '1'):,}, then {degree(name + '10'):,} †"
        compare(work, factors(rodset, name, 1), factors(rodset, name, 10))


def prepare() -> str:
    """Installs the peers and writes the inputs. Returns python-flint's version."""
    has_venv = subprocess.run([sys.executable, "-c", "import ensurepip"], stderr=subprocess.DEVNULL).returncode == 0
    packages = ["gp:pari-gp", "/usr/bin/time:time"] + ([] if has_venv else ["ensurepip:python3-venv"])
    subprocess.run([ROOT / "scripts" / "setup", *packages], check=True)
    FOLDER.mkdir(parents=True, exist_ok=True)
    if not PYTHON.exists():
        subprocess.run([sys.executable, "-m", "venv", FOLDER / "venv"], check=True)
    subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "python-flint"], check=True)
    return run(PYTHON, ROOT / "benches" / "python_flint.py", "inputs", FOLDER).answer


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stock", action="store_true", help="also time a build whose FLINT is not tuned")
    parser.add_argument("--only", default="", metavar="TEXT", help="run only the comparisons whose name has this text")
    options = parser.parse_args()
    version, rodset = prepare(), build(is_stock=False)
    others = {"Two threads": replace(rodset, threads=2)} | ({"Stock FLINT": build(is_stock=True)} if options.stock else {})
    print(f"{run(rodset.tool, '--version').answer}; PARI/GP {run('gp', '--version-short').answer}; python-flint {version}")
    against_peers(rodset, others, options.only)
    if not options.only:
        against_itself(rodset)


if __name__ == "__main__":
    main()
