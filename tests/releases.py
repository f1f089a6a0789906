"""The released versions, unpacked from this checkout's history, and a way to ask them things."""

import io
import os
import pickle
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

# Each release, oldest first, and how many notebooks it has.
RELEASES = {
    "216d8af": 20,
    "4c568ba": 24,
    "81171cb": 26,
    "58530da": 26,
    "2d62fa6": 28,
    "3694bb2": 28,
}


def unpack(commit, parent):
    """The released tree, in a folder named by its commit. A ZIP has no history, but CI must."""
    command = ["git", "archive", "--format=zip", commit]
    done = shutil.which("git") and subprocess.run(command, cwd=ROOT, capture_output=True)
    if not done or done.returncode:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up(f"this needs git, and a clone that holds the commit {commit}")
    zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(parent / commit)
    return parent / commit


def made_by(release, expression, imports=""):
    """The value of an expression under the code in that folder, by way of a pickle."""
    code = (
        "import pickle, sys, numpy, phantomlib; assert phantomlib.__file__.startswith(sys.argv[1])"
        f"\n{imports}\nsys.stdout.buffer.write(pickle.dumps({expression}))"
    )
    environment = os.environ | {"PYTHONPATH": str(release)}
    command = [sys.executable, "-c", code, release]
    return pickle.loads(subprocess.check_output(command, cwd=release, env=environment))
