"""Ways in which a reproduction could pass falsely, or fail for no good reason."""

import errno
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import nbformat
import pytest

from phantomlib.paper.claims import CLAIMS
from phantomlib.paper.record import has_value, recorded_values, same_value
from phantomlib.paper.results import Result, collect, moved_values, outcome
from phantomlib.reproduction.output import MANIFEST, write_folder
from phantomlib.reproduction.report import words_of
from phantomlib.reproduction.sources import chapters

REPRODUCE = ("-m", "phantomlib", "reproduce", "--out")


def write_notebook(path, source, **metadata):
    cell = nbformat.v4.new_code_cell(source, metadata=metadata)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), path)


@pytest.fixture
def small(project):
    """A project with one quick chapter and no claim but ramp-decay, which passes."""
    project.keep_only()
    for module in ("paper/results.py", "reproduction/reproduce.py"):
        with (project.root / "phantomlib" / module).open("a") as source:
            source.write("CLAIMS = {'ramp-decay': CLAIMS['ramp-decay']}\n")

    def chapter(source="", value=1.0, **metadata):
        check = f"from phantomlib.paper.checks import check\ncheck('ramp-decay', {value})\n"
        write_notebook(project.root / "notebooks/01_small.ipynb", check + source, **metadata)

    project.chapter = chapter
    chapter()
    return project


def test_the_stored_chapters_hold_the_values_on_record():
    assert moved_values(collect(nbformat.read(path, as_version=4) for path in chapters())) == []
    assert set(recorded_values()) == {name for name, claim in CLAIMS.items() if has_value(claim)}


@pytest.mark.parametrize(
    ("claim", "recorded", "now", "same"),
    [
        ("table4-N13-selected", "4383.9209", "4383.9211", True),
        ("table4-N13-selected", "4383.9209", "4384", False),
        ("table5-N9-C1", "20", "nan", False),
        ("two-phantom-values", "7.1481, 2.8519", "7.1482, 2.8519", True),
        ("two-phantom-values", "7.1481, 2.8519", "7.1481, 2.8522", False),
        ("two-phantom-values", "7.1481, 2.8519", "7.1481", False),
        ("fig2-ratio", "7.1", "7.11", False),
        ("ramp-decay", "1.00", "0.99", True),
        ("ramp-decay", "1.00", "1.05", False),
        ("table-step", "fits 17 of 54", "suits 17 of 54", True),
        ("table-step", "fits 17 of 54", "fits 18 of 54", False),
        ("table-step", "falls to 8e-10", "falls to 8e-09", False),
        ("table-step", "is 0.5", "is −0.5", False),
    ],
)
def test_what_counts_as_the_same_value(claim, recorded, now, same):
    assert same_value(CLAIMS[claim], recorded, now) == same


def test_a_claim_with_no_value_on_record_fails(monkeypatch):
    monkeypatch.setattr("phantomlib.paper.results.recorded_values", dict)
    (line,) = moved_values([Result(CLAIMS["ramp-decay"], "1.00", "reproduced")])
    assert "ramp-decay: no value is on record" in line


def test_a_cell_that_moves_within_its_verdict_fails(project):
    project.keep_only(6)
    project.edit(
        "phantomlib/paper/checks.py",
        "in ratios.items() if cell.table == number}",
        "in ratios.items() if cell.table == number}\n"
        "    cells = {c: r * (1.5 if c.id == 'table4-N13-selected' else 1) "
        "for c, r in cells.items()}",
    )
    result = project.python(*REPRODUCE, "out")
    assert result.returncode == 1
    (line,) = (line for line in result.stderr.splitlines() if "value moved" in line)
    assert "table4-N13-selected" in line and "6575.88" in line
    assert "chapter 7 is missing" in result.stderr


def test_only_a_deliberate_refresh_renews_a_value(small, root):
    small.chapter(value=1.05)
    notebook, refresh = small.root / "notebooks/01_small.ipynb", root / "tools/refresh.py"
    before = notebook.read_bytes()
    refused = small.python(refresh)
    assert refused.returncode == 1 and "ramp-decay: value moved" in refused.stderr
    assert notebook.read_bytes() == before
    assert "ramp-decay: value moved" in small.python(*REPRODUCE, "out").stderr
    assert small.python(refresh, "--record", notebook).returncode == 0
    assert small.python(*REPRODUCE, "out").returncode == 0


@pytest.mark.parametrize(("order", "status"), [(1, 0), (2, 1)])
def test_a_figure_that_the_report_lacks_fails_the_run(small, order, status):
    small.edit(
        "phantomlib/paper/claims.toml",
        "[ramp-decay]\n",
        f'[ramp-decay]\nexplanation = "We measure the order {order}."\n',
    )
    small.chapter("from phantomlib.paper.prose import quote\nquote('the order 1', page='report')")
    result = small.python(*REPRODUCE, "out")
    assert result.returncode == status
    assert ("['the order 1'], and the report says otherwise" in result.stderr) == bool(status)
    assert ("FAILED" in (small.root / "out/report.html").read_text("utf-8")) == bool(status)


def test_a_failed_guard_of_ours_hides_no_claim_of_the_paper(small):
    write_notebook(
        small.root / "notebooks/01_small.ipynb",
        "from phantomlib.paper.checks import check, confirm\n"
        "confirm(False, 'two is odd')\nconfirm(False, 'six is prime')\ncheck('ramp-decay', 1.0)",
    )
    result = small.python(*REPRODUCE, "out")
    report = words_of((small.root / "out/report.html").read_text("utf-8"))
    assert result.returncode == 1
    for said in (result.stdout + result.stderr, report):
        parts = ["The paper's claims: all 1 got", "another check of our own", "FAILED"]
        assert sorted(parts, key=said.index) == parts
        assert "assumes that two is odd" in said and "assumes that six is prime" in said
        assert "changed an input" not in said


def test_the_outcome_keeps_the_paper_apart_from_our_additions():
    stored = collect(nbformat.read(path, as_version=4) for path in chapters())

    def after(name, *others, **changes):
        results = [replace(r, **changes) if r.claim.id == name else r for r in stored]
        sentences = outcome(results, [f"claim {name}: moved", *others])
        return " ".join(re.sub(r"(all|of) \d+", r"\1 N", s) for s in sentences)

    assert after("samples-with-noise", verdict="not checked") == (
        "The paper's claims: all N got their recorded verdicts. "
        "Our additions: 1 of N could not be checked."
    )
    assert after("table4-N13-selected", recomputed="5000") == (
        "The paper's claims: 1 of N came out otherwise than on record. "
        "Our additions: all N got their recorded verdicts."
    )
    assert after("samples-with-noise", "chapter 7 is missing", verdict="not checked").endswith(
        "1 of N could not be checked, and another check of our own text or code failed."
    )


@pytest.mark.parametrize("guard", ["", "confirm(False, 'two is odd')", "1 / 0"])
def test_a_failed_claim_of_the_paper_hides_no_failure_of_ours(small, guard):
    small.chapter(f"from phantomlib.paper.checks import confirm\n{guard}", value=2.0)
    result = small.python(*REPRODUCE, "out")
    assert "The paper's claims: 1 of 1 came out otherwise" in result.stdout
    assert ("but another check of our own" in result.stdout) == bool(guard)
    assert "chapter FAILED" in (small.root / "out/evidence/01_small.html").read_text("utf-8")


def test_the_kernels_run_the_copy_that_was_started(small, root):
    small.chapter(
        f"import phantomlib; assert phantomlib.__file__.startswith({str(small.root)!r})",
    )
    result = small.python(*REPRODUCE, "out", PYTHONPATH=str(root))  # the other copy
    assert (result.returncode, result.stderr) == (0, "")


def test_no_setting_reaches_the_kernels(small, tmp_path):
    startup = tmp_path / "ipython/profile_default/startup/start.py"
    startup.parent.mkdir(parents=True)
    startup.write_text("meddled = True")
    small.chapter(
        "import matplotlib, sys\n"
        "if 'meddled' in dir() or sys.warnoptions or 'inline' not in matplotlib.get_backend():\n"
        "    raise RuntimeError\n"
        "assert False, 'asserts are on'",
        tags=["skip-execution", "raises-exception"],
    )
    settings = {
        "PYTHONOPTIMIZE": "2",
        "PYTHONSTARTUP": str(startup),
        "PYTHONWARNINGS": "error",
        "IPYTHONDIR": str(tmp_path / "ipython"),
        "MPLBACKEND": "no such backend",
    }
    result = small.python("-O", *REPRODUCE, "out", **settings)
    assert result.returncode == 1
    assert "AssertionError: asserts are on" in result.stderr


def test_code_that_changes_during_the_run_fails_it(small):
    small.chapter("import phantomlib; open(phantomlib.__file__, 'a').write('# edited')")
    result = small.python(*REPRODUCE, "out")
    assert result.returncode == 1 and "changed during the run" in result.stderr


def test_a_file_that_git_does_not_know_makes_the_commit_dirty(project):
    git = ["git", "-C", project.root, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        subprocess.run([*git, *step], check=True, capture_output=True)
    ask = ("-B", "-c", "from phantomlib.reproduction.sources import commit; print(commit())")
    clean = project.python(*ask, GIT_DIR="elsewhere").stdout.strip()
    (project.root / "phantomlib/paper/claims_99.toml").touch()
    assert len(clean) == 40 and project.python(*ask).stdout.strip() == f"{clean}-dirty"


@pytest.mark.parametrize("command", [REPRODUCE, ("-m", "phantomlib", "notebooks")])
def test_any_encoding_and_a_closed_pipe(small, command):
    result = small.python(*command, "Звіт", PYTHONIOENCODING="cp1252")
    assert (result.returncode, result.stderr) == (0, "")
    reader, writer = os.pipe()
    os.close(reader)
    closed = subprocess.run(
        [sys.executable, *command, "out"], cwd=small.root, stdout=writer, stderr=writer
    )
    os.close(writer)
    assert closed.returncode == 0
    assert list((small.root / "out").rglob("*.ipynb"))


@pytest.mark.parametrize("locked", ["a", "c", MANIFEST])
@pytest.mark.parametrize("undo_fails", [False, True])
def test_a_file_that_cannot_be_replaced(tmp_path, monkeypatch, locked, undo_fails):
    def contents():
        return {path.name: path.read_bytes() for path in tmp_path.iterdir()}

    def replace(source, target):
        if target.name == locked or (refused and undo_fails):
            refused.append(target)
            raise PermissionError(errno.EACCES, "in use")
        os.replace(source, target)

    write_folder(tmp_path, dict.fromkeys("ac", b"old"))
    before, refused = contents(), []
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", replace)
        with pytest.raises(OSError, match=f"{locked} cannot be replaced"):
            write_folder(tmp_path, dict.fromkeys("abc", b"new"))
    assert undo_fails or contents() == before
    write_folder(tmp_path, dict.fromkeys("abc", b"last"))
    listing = "".join(f"{hashlib.sha256(b'last').hexdigest()}  {name}\n" for name in "abc")
    assert contents() == dict.fromkeys("abc", b"last") | {MANIFEST: listing.encode()}


def test_a_run_that_writes_fewer_files_does_not_disown_the_rest(tmp_path):
    for names in ("ab", "a", "ab"):
        write_folder(tmp_path, dict.fromkeys(names, json.dumps(names).encode()))
    assert len((tmp_path / MANIFEST).read_text().splitlines()) == 2


@pytest.mark.skipif(os.name == "nt" or not shutil.which("make"), reason="needs make and sh")
def test_make_heeds_a_change_of_python(root, tmp_path):
    def remakes(*arguments):
        clean = {"PATH": os.environ["PATH"]}
        plan = subprocess.check_output(["make", "-n", *arguments], cwd=tmp_path, env=clean)
        return b"-m venv" in plan

    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(root / name, tmp_path)
    assert remakes()
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / ".venv"], check=True)
    other = tmp_path / "other"
    other.write_text("#!/bin/sh\necho another Python\n")
    other.chmod(0o755)
    assert not remakes() and not remakes(f"PYTHON={sys.executable}")
    assert remakes(f"PYTHON={other}")


@pytest.mark.slow
def test_a_kernel_whose_port_is_taken_starts_again_and_leaves_no_traceback(tmp_path):
    write_notebook(tmp_path / "one.ipynb", "6 * 7")
    script = """
import pathlib, socket
from phantomlib.reproduction import execution
with socket.create_server(("127.0.0.1", 0)) as server:
    unlucky = execution._manager()
    unlucky.cache_ports, unlucky.shell_port = False, server.getsockname()[1]
    managers = [execution._manager(), unlucky]
    execution._manager = managers.pop
    (run,) = execution.execute([pathlib.Path("one.ipynb")], lambda line: None)
print(len(managers), run.notebook.cells[0].outputs[0].data["text/plain"])
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == ("0 42\n", "")
