"""Do one of the project's tasks in .venv, and first install there what it needs.

`make TASK` calls this. Without make, as on Windows, write: py tools/run.py TASK
After book, pdf or site, SOLUTIONS=no leaves out the worked solutions.
"""

import argparse
import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

REPRODUCE = "-m phantomlib reproduce --out build/reproduction"
PRINT = "tools/build_pdf.py"
PYTEST = "-m pytest --numprocesses 2 --dist loadfile"
RELEASE_TESTS = (
    "tests/test_released.py tests/test_released_names.py "
    "tests/function/test_expressions_against_releases.py "
    "tests/samples/test_files_against_releases.py"
)

# JupyterLab shows nothing above its root, and the notebooks link to pages of the book.
LAB_FOLDERS = "--ServerApp.root_dir=. --FileContentsManager.preferred_dir=notebooks"

# For each task: the extras that it needs, and the arguments of each Python that it starts.
TASKS = {
    "reproduce": ("", [REPRODUCE]),
    "lab": ("lab", [f"-m jupyterlab {LAB_FOLDERS}"]),
    "book": ("book", ["tools/build_book.py build/book"]),
    "pdf": ("pdf", [f"{PRINT} build/findings.pdf --article", f"{PRINT} build/book.pdf"]),
    "site": ("book pdf", [REPRODUCE, "tools/build_site.py build/site"]),
    "test": ("test", [f"{PYTEST} --nbval --nbval-current-env --only=quick"]),
    "test-slow": ("lab book pdf test dev", ["tools/install_browser.py", f"{PYTEST} --only=slow"]),
    "test-releases": ("test", [f"{PYTEST} {RELEASE_TESTS}"]),
    "test-wheels": ("dev", ["tools/check_wheels.py"]),
    "test-oldest": ("", ["tools/try_oldest.py build/oldest"]),
    "test-conda": ("", ["tools/try_route.py conda"]),
    "test-newest": ("", ["tools/try_route.py newest"]),
    "lint": ("dev pdf", ["-m ruff check .", "-m ruff format --check .", "-m mypy"]),
    "refresh": ("", ["tools/refresh.py"]),
    "benchmark": ("benchmark dev test", ["-m benchmarks"]),
}
SETTINGS = {
    "lab": {"JUPYTER_PREFER_ENV_PATH": "1"},  # our kernel, and not one of the user's
    "test": {"OPENBLAS_NUM_THREADS": "1"},  # there is a worker on each core already
    "test-slow": {"OPENBLAS_NUM_THREADS": "1"},
    "test-releases": {"OPENBLAS_NUM_THREADS": "1"},
}
EDITIONS = {"SOLUTIONS=yes": [], "SOLUTIONS=no": ["--without-solutions"]}


def run(*arguments: str, **settings: str) -> None:
    print("python", *arguments, flush=True)
    if status := subprocess.call([PYTHON, *arguments], cwd=ROOT, env=os.environ | settings):
        sys.exit(status)


def has_python() -> bool:
    """On Windows, python.exe outlives the Python that it leads to, which pyvenv.cfg names."""
    settings = VENV / "pyvenv.cfg"
    if not (PYTHON.exists() and settings.exists()):
        return False
    homes = re.findall(r"^home *= *(.+)", settings.read_text("utf-8", "replace"), re.MULTILINE)
    return os.name != "nt" or all(map(os.path.isdir, homes))


def installed(pattern: str) -> list[Path]:
    folders = [VENV / "Lib/site-packages", *VENV.glob("lib/*/site-packages")]
    return [path for folder in folders for path in folder.glob(pattern)]


def in_ascii(path: str) -> str:
    """The line of a .pth file that leads to this path."""
    return path if path.isascii() else f"import sys; sys.path.append({path!a})"


def spell_path_in_ascii() -> None:
    """Pip notes the checkout's path in UTF-8, but Python 3.11 reads it in Windows' code page.

    In a folder such as Zoë it then finds nothing, or does not even start (cpython#77102).
    """
    for note in installed("*phantomlib.pth"):
        if not (path := note.read_text(encoding="utf-8").strip()).isascii():
            note.unlink()  # uv may have linked it into other environments
            note.write_text(in_ascii(path), encoding="ascii")


def serves_another_folder() -> bool:
    lines = [note.read_text(encoding="utf-8").strip() for note in installed("*phantomlib.pth")]
    return any(in_ascii(line) != in_ascii(str(ROOT)) for line in lines)


def make_venv() -> None:
    """A .venv that works is never cleared: it may hold the reader's packages, or be running."""
    if VENV.resolve() != VENV and (serves_another_folder() or not has_python()):
        VENV.unlink()  # only a link, and what it leads to is not ours to change
    if not has_python():
        venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")


def follow_the_folder() -> None:
    stamp = VENV / ".folder"
    spell_path_in_ascii()  # an earlier install may keep Python from starting
    if serves_another_folder() or not stamp.exists() or stamp.read_bytes() != bytes(ROOT):
        run("tools/resettle.py")
        spell_path_in_ascii()
        stamp.write_bytes(bytes(ROOT))


def add_pip() -> None:
    """A .venv of uv's has none. `uv sync` takes it out again, and our extras with it."""
    for stamp in VENV.glob(".installed-*"):
        stamp.unlink()
    probe = subprocess.run([PYTHON, "-c", "import ensurepip"], capture_output=True)
    if probe.returncode and (uv := shutil.which("uv")):  # Debian's Python may lack it
        subprocess.call([uv, "pip", "install", "--python", PYTHON, "pip"])
    else:
        run("-m", "ensurepip", "--default-pip")


def install(extras: list[str]) -> None:
    """Pip runs only if an extra is new to .venv, or the requirements have changed."""
    make_venv()
    follow_the_folder()
    if not installed("pip"):
        add_pip()
    listed = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest = hashlib.sha256(listed).hexdigest()
    stamps = [VENV / f".installed-{name}" for name in ("core", *extras)]
    if all(stamp.exists() and stamp.read_text() == digest for stamp in stamps):
        return
    project = f".[{','.join(extras)}]" if extras else "."
    options = "--quiet --disable-pip-version-check --prefer-binary --constraint constraints.txt"
    run("-m", "pip", "install", *options.split(), "--editable", project)
    spell_path_in_ascii()
    for stamp in stamps:
        stamp.write_text(digest)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=TASKS)
    parser.add_argument("flags", nargs=argparse.REMAINDER, help="for the task's last command")
    options = parser.parse_args()
    if sys.version_info < (3, 11):  # noqa: UP036, since any Python may start this script
        sys.exit("Python 3.11 or newer is needed")
    flags = options.flags
    if options.task in ("book", "pdf", "site"):
        if wrong := [flag for flag in flags if flag not in EDITIONS and not flag.startswith("-")]:
            parser.error(f"write {' or '.join(EDITIONS)}, not {wrong[0]}")
        flags = [word for flag in flags for word in EDITIONS.get(flag, [flag])]
    # Ctrl-C reaches the command as well, which may want to ask or to tidy up first.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    extras, (*first, last) = TASKS[options.task]
    install(extras.split())
    for command in first:
        run(*command.split())
    run(*last.split(), *flags, **SETTINGS.get(options.task, {}))


if __name__ == "__main__":
    main()
