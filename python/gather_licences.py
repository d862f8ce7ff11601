"""Copies the licence of everything that is linked into the wheel into a folder, with a notice."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NAMES = ("LICENSE", "LICENCE", "COPYING")
BUNDLED = ("flint-*", "gmp-*", "mpfr-*")
NOTICE = """This package links FLINT, GMP and MPFR statically. They are under the GNU LGPL, version 3 or later,
whose text is in this folder with the GPL that it refers to. Their unmodified sources are in the
crates flint-sys and gmp-mpfr-sys, at the versions that name the subfolders.

You may relink the package against your own versions of them. Its whole source is in rodset-source.tar.gz:
unpack it, point Cargo at your copies of those crates with a [patch] section, and run `pip install ./python`.
"""


def output(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, text=True, stdout=subprocess.PIPE).stdout


def linked_crates() -> list[Path]:
    tree = output("cargo", "tree", "--locked", "-p", "rodset-python", "-e", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = output(
        "cargo", "metadata", "--locked", "--format-version", "1", "--filter-platform", "x86_64-unknown-linux-gnu"
    )
    packages = [each for each in json.loads(metadata)["packages"] if each["source"]]
    return [Path(each["manifest_path"]).parent for each in packages if (each["name"], f"v{each['version']}") in linked]


def copy_licences(source: Path, target: Path) -> None:
    for file in source.iterdir():
        if file.is_file() and file.name.upper().startswith(NAMES):
            target.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, target)


def main(folder: Path) -> None:
    copy_licences(ROOT, folder)
    for crate in linked_crates():
        copy_licences(crate, folder / crate.name)
        for library in (path for pattern in BUNDLED for path in crate.glob(pattern) if path.is_dir()):
            copy_licences(library, folder / crate.name / library.name)
    (folder / "NOTICE").write_text(NOTICE)
    output("git", "archive", "--output", str(folder.resolve() / "rodset-source.tar.gz"), "HEAD")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
