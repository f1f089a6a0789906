"""Point .venv at this folder, which may have been moved or copied. `run.py` calls this.

A .venv names its folder in three places: the path to phantomlib, the head of each script, and
the scripts that activate it. Mending these needs no network, and keeps every installed package.
"""

import os
import re
import shlex
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"

# A script names its Python after #!, or in a line for sh if the path is long or has a space.
SCRIPT_HEAD = re.compile(
    rb"\A#!(/bin/sh\n'''exec' .*/\.venv/bin/python.*\n' '''|.*/\.venv/bin/python[\d.]*)\n"
)
# On Windows, that line stands between a launcher and a ZIP archive.
LAUNCHER_LINE = re.compile(rb'#![^\0\n]*\\(pythonw?\.exe)"?(?=\s+PK\x03\x04)')


def with_new_head(script: bytes, scripts: Path) -> bytes:
    python = shlex.quote(str(scripts / "python"))
    head = f"#!/bin/sh\n'''exec' {python} \"$0\" \"$@\"\n' '''\n"
    return SCRIPT_HEAD.sub(lambda found: os.fsencode(head), script)


def with_new_line(launcher: bytes, scripts: Path) -> bytes:
    def line(found: re.Match[bytes]) -> bytes:
        python = str(scripts / found[1].decode())
        return (f'#!"{python}"' if " " in python else f"#!{python}").encode()

    return LAUNCHER_LINE.sub(line, launcher)


def rewrite(path: Path, content: bytes) -> None:
    """By way of a new file, since uv links a file into every environment that has it."""
    if content != path.read_bytes():
        draft = path.with_name(f"{path.name}.draft")
        draft.write_bytes(content)
        draft.chmod(path.stat().st_mode)
        draft.replace(path)


def renew_activation(activate: Path) -> None:
    """One that names this place already may hold its owner's additions, and is left alone."""
    place = rb"""[="' ]""" + re.escape(os.fsencode(VENV))
    if activate.exists() and not re.search(place, activate.read_bytes()):
        builder = venv.EnvBuilder()
        builder.setup_scripts(builder.ensure_directories(str(VENV)))


def main() -> None:
    if not Path(sys.prefix).samefile(VENV):
        sys.exit("only the Python of this folder's .venv may run this script")
    for note in Path(sysconfig.get_path("purelib")).glob("*phantomlib.pth"):
        rewrite(note, str(ROOT).encode())
    scripts = Path(sysconfig.get_path("scripts"))
    mend = with_new_line if os.name == "nt" else with_new_head
    for path in list(scripts.iterdir()):
        if path.is_file() and not path.is_symlink():
            rewrite(path, mend(path.read_bytes(), scripts))
    renew_activation(scripts / "activate")


if __name__ == "__main__":
    main()
