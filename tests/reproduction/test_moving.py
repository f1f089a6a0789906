"""tools/run.py mends a .venv that was moved, copied or made by uv."""

import hashlib
import io
import os
import runpy
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs sh and links")
NAMES = ["paper", "Zoë O'Neil/my paper"]
REPORT = "import phantomlib, students_own; print(ascii(phantomlib.__file__))\n"


class Folder:
    """A stand-in for the project, whose task `refresh` says which library it finds."""

    def __init__(self, path):
        self.path, self.venv = path, path / ".venv"
        self.scripts = self.venv / ("Scripts" if os.name == "nt" else "bin")
        self.library = ascii(str(path / "phantomlib.py"))

    def fill(self, root):
        (self.path / "tools").mkdir(parents=True)
        for name in ("tools/run.py", "tools/resettle.py", "Makefile"):
            shutil.copy(root / name, self.path / name)
        for name in ("pyproject.toml", "constraints.txt", "phantomlib.py"):
            (self.path / name).touch()
        (self.path / "tools/refresh.py").write_text(REPORT)
        return self

    @property
    def packages(self):
        return next(self.venv.rglob("site-packages"))

    def install_as_release_1_0_did(self):
        venv.create(self.venv, symlinks=os.name != "nt")
        (self.packages / "pip").mkdir()  # which cannot run, so nothing is installed again
        (self.packages / "students_own.py").touch()
        line, python = str(self.path), self.scripts / "python"
        line = line if line.isascii() else f"import sys; sys.path.append({line!a})\n"
        (self.packages / "_editable_impl_phantomlib.pth").write_text(line)
        (self.venv / ".installed-core").write_text(hashlib.sha256().hexdigest())
        head = f"#!{python}\n"
        if " " in str(python):
            head = f"#!/bin/sh\n'''exec' \"{python}\" \"$0\" \"$@\"\n' '''\n"
        (self.scripts / "phantomlib").write_text(head + REPORT, encoding="utf-8")
        (self.scripts / "phantomlib").chmod(0o755)
        return self

    def says(self, *command):
        output = subprocess.check_output(command, cwd=self.path, text=True, errors="replace")
        return output.splitlines()[-1]

    def task(self):
        """Started by the Python of .venv itself, which Windows would not let it replace."""
        return self.says(self.scripts / "python", "tools/run.py", "refresh")

    def contents(self):
        return {path: path.read_bytes() for path in self.venv.rglob("*") if path.is_file()}

    def assert_at_home(self):
        assert self.task() == self.library
        if os.name != "nt":
            assert self.says(self.scripts / "phantomlib") == self.library
            assert self.says("sh", "-c", ". .venv/bin/activate; phantomlib") == self.library


@pytest.fixture
def original(root, tmp_path):
    return Folder(tmp_path / "Downloads").fill(root).install_as_release_1_0_did()


def test_a_folder_is_moved_again_and_again(original, tmp_path):
    folder = original
    for name in reversed(NAMES):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        folder = Folder(folder.path.rename(tmp_path / name))
        folder.assert_at_home()


@pytest.mark.parametrize(("old", "new"), [NAMES, NAMES[::-1]])
def test_a_copy_uses_its_own_library_and_leaves_the_original_alone(root, tmp_path, old, new):
    original = Folder(tmp_path / old).fill(root).install_as_release_1_0_did()
    before = original.contents()
    Folder(shutil.copytree(original.path, tmp_path / new, symlinks=True)).assert_at_home()
    assert original.contents() == before


@posix_only
@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_make_mends_a_moved_folder(original, tmp_path):
    moved = Folder(original.path.rename(tmp_path / "Zoë's paper"))
    assert moved.says("env", "-u", "MAKEFLAGS", "make", "-s", "refresh") == moved.library


def test_a_folder_that_stays_keeps_the_readers_edits(original):
    edited = {
        original.scripts / "activate": (original.scripts / "activate").read_bytes() + b"# mine\n",
        original.scripts / "mine": b"#!/usr/bin/env python\n",
    }
    for path, content in edited.items():
        path.write_bytes(content)
    original.assert_at_home()
    assert edited.items() <= original.contents().items()


@posix_only
def test_a_copy_lets_go_of_a_venv_that_is_a_link(original, tmp_path, monkeypatch):
    original.venv.symlink_to(original.venv.rename(tmp_path / "elsewhere"))
    copy = Folder(shutil.copytree(original.path, tmp_path / "copy", symlinks=True))
    before = original.contents()
    monkeypatch.setattr(venv, "create", lambda path, **options: path.mkdir())
    for folder in (original, copy):
        runpy.run_path(str(folder.path / "tools/run.py"))["make_venv"]()
    assert original.venv.is_symlink() and not copy.venv.is_symlink()
    assert before and original.contents() == before


@pytest.mark.parametrize("old", [r"C:\a\python.exe", r'"C:\Zoë b\python.exe"'])
def test_a_launcher_for_windows_gets_the_new_python(root, old):
    """A mock of what pip writes: a program, a line that names Python, and an archive."""
    mend = runpy.run_path(str(root / "tools/resettle.py"))["with_new_line"]
    program, archive = b"MZ\0#!\0python.exe\0", io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("__main__.py", REPORT)
    launcher = program + f"#!{old}\n".encode() + archive.getvalue()
    line = f'#!"{Path("Ирина O", "python.exe")}"\n'.encode()
    assert mend(launcher, Path("Ирина O")) == program + line + archive.getvalue()
    assert mend(program, Path("b")) == program


@pytest.mark.slow
@pytest.mark.parametrize("has_ensurepip", [True, False])
def test_a_venv_of_uvs_gets_pip(root, tmp_path, monkeypatch, has_ensurepip):
    """Both ways are real, and uv asks the package index. Only our own install is left out."""
    uv = Path(pytest.importorskip("uv").find_uv_bin())
    folder = Folder(tmp_path / NAMES[1]).fill(root)
    subprocess.run([uv, "venv", "--quiet", "--python", sys.executable, folder.venv], check=True)
    (folder.venv / ".installed-core").write_text(hashlib.sha256().hexdigest())  # as after uv sync
    if not has_ensurepip:
        (folder.packages / "debian.pth").write_text("import sys; sys.modules['ensurepip'] = None")
        monkeypatch.setenv("PATH", str(uv.parent), prepend=os.pathsep)
    script, installs = runpy.run_path(str(folder.path / "tools/run.py")), []

    def run(*words):
        if "--editable" in words:
            installs.append(folder.says(script["PYTHON"], "-m", "pip", "--version"))
        else:
            script["run"](*words)

    script["install"].__globals__["run"] = run
    script["install"]([])
    script["install"]([])
    assert len(installs) == 1 and installs[0].startswith("pip ")
