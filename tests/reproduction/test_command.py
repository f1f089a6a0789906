"""`phantomlib reproduce` and `phantomlib notebooks`, run as a user runs them."""

import csv
import json
import os
import re
import signal
import subprocess
import sys
import time
from collections import Counter

import nbformat
import psutil
import pytest

from phantomlib.paper.claims import CLAIMS
from phantomlib.paper.prose import text_of
from phantomlib.reproduction.output import check_folder, write_folder
from phantomlib.reproduction.sources import all_notebooks, chapters

COMMAND = [sys.executable, "-m", "phantomlib"]


def run(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, **options
    )


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def reproduction(tmp_path_factory, root):
    """One full run, into an awkward path, by a user whose own python3 kernel is broken."""
    home = tmp_path_factory.mktemp("home")
    (home / "kernels/python3").mkdir(parents=True)
    spec = {"argv": ["false"], "display_name": "another", "language": "python"}
    (home / "kernels/python3/kernel.json").write_text(json.dumps(spec))
    out = home / "résultats de l'été"
    out.mkdir()
    (out / "notes.txt").write_text("mine")
    before = contents(root / "notebooks")
    result = run("reproduce", "--out", out, cwd=home, env=os.environ | {"JUPYTER_PATH": str(home)})
    assert (result.returncode, result.stderr) == (0, "")
    assert contents(root / "notebooks") == before
    return out, result.stdout


def dead_links(folder):
    return [
        link
        for path in folder.rglob("*.ipynb")
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", text_of(nbformat.read(path, 4)))
        if not (path.parent / link).is_file()
    ]


def test_the_folder_and_the_summary(reproduction):
    out, printed = reproduction
    assert "44 reproduced, 9 improved, 19 differ\n" in printed
    assert "25 reproduced, 4 hold as we read them, 9 corrected, 1 differs\n" in printed
    assert (out / "notes.txt").read_text() == "mine"
    assert dead_links(out) == []
    for path in chapters():
        assert path.name in printed
        cells = nbformat.read(out / "notebooks" / path.name, as_version=4).cells
        assert all(cell.execution_count for cell in cells if cell.cell_type == "code")
    for n in range(1, 5):
        assert (out / f"figures/fig{n}.png").read_bytes().startswith(b"\x89PNG")
        assert "<svg" in (out / f"figures/fig{n}.svg").read_text(encoding="utf-8")


def test_tables_csv(reproduction):
    lines = (reproduction[0] / "tables.csv").read_text().splitlines()
    assert lines[0] == "table,function,phantoms,nodes,column,printed,recomputed,verdict"
    rows = list(csv.DictReader(lines))
    assert Counter(row["verdict"] for row in rows) == {
        "reproduced": 44,
        "improved": 9,
        "differs": 19,
    }
    for row in rows:
        close = abs(float(row["recomputed"]) / float(row["printed"]) - 1) <= 0.05
        assert close == (row["verdict"] == "reproduced")


def test_claims_json(reproduction):
    claims = json.loads((reproduction[0] / "claims.json").read_text(encoding="utf-8"))
    assert [claim["id"] for claim in claims] == list(CLAIMS)
    assert all(
        c["printed"] and c["recomputed"] and c["verdict"] == c["recorded_verdict"] for c in claims
    )
    assert {claim["source"] for claim in claims} == {"paper", "ours"}
    assert [claim["verdict"] for claim in claims if claim["reading"]] == 4 * ["reproduced"]
    assert [claim["test"] for claim in claims] == [claim.test for claim in CLAIMS.values()]


def test_the_report_stands_alone(reproduction, browser, tmp_path):
    alone = tmp_path / "report.html"
    alone.write_bytes((reproduction[0] / "report.html").read_bytes())
    page = browser.new_page(viewport={"width": 375, "height": 700})
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(alone.as_uri())
    assert requests == [alone.as_uri()]
    assert "44 reproduced" in page.inner_text("#verdict")
    assert page.locator(".claims tbody tr").count() == len(CLAIMS)
    assert CLAIMS["table5-N9-C1"].why in page.inner_text("#table5-N9-C1")
    assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)")
    assert page.locator("figure img").count() == 4
    for claim in CLAIMS.values():
        if claim.rule == "formula":
            assert page.locator(f"#{claim.id} .formula").count() == 2 + bool(claim.corrected)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_no_link_of_the_report_is_dead(reproduction):
    out = reproduction[0]
    report = re.sub(r"<!--.*?-->", "", (out / "report.html").read_text(encoding="utf-8"))
    links = set(re.findall(r'<a href="([^"#]*)#?([^"]*)"', report))
    assert {("tables.csv", ""), ("claims.json", "")} < links
    for name, fragment in links:
        text = (out / name).read_text(encoding="utf-8") if name else report
        assert not fragment or f'id="{fragment}"' in text, (name, fragment)


def test_a_second_run_gives_the_same_bytes(reproduction):
    out = reproduction[0]
    first = {name: (out / name).read_bytes() for name in ("tables.csv", "claims.json")}
    (out / "tables.csv").unlink()
    assert run("reproduce", "--out", out).returncode == 0
    assert first == {name: (out / name).read_bytes() for name in first}


def test_a_drift_names_the_notebook_the_cell_and_the_claim(project):
    project.keep_only(5)
    project.edit("phantomlib/paper/claims.toml", 'printed = "6.875"', 'printed = "8.7"')
    result = project.python("-m", "phantomlib", "reproduce", "--out", "out")
    assert result.returncode == 1
    cells = nbformat.read(project.root / "notebooks/05_phantom_nodes.ipynb", as_version=4).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    (number,) = (n for n, source in enumerate(code, 1) if 'check("fig2-ratio"' in source)
    assert f"05_phantom_nodes.ipynb, code cell {number}: our text was written" in result.stderr
    assert "claim fig2-ratio: recorded as 'reproduced', now 'differs'" in result.stderr
    assert "claim sigma: recorded as 'reproduced', now 'not checked'" in result.stderr
    assert "FAILED" in (project.root / "out/report.html").read_text(encoding="utf-8")
    claims = json.loads((project.root / "out/claims.json").read_text(encoding="utf-8"))
    verdicts = {claim["id"]: claim["verdict"] for claim in claims}
    assert (verdicts["fig2-ratio"], verdicts["fig4-ratio"]) == ("differs", "reproduced")
    assert re.search(r"The paper's claims: 1 of \d+ came out otherwise", result.stdout)


def test_a_dying_kernel_is_reported(project):
    project.keep_only(1)
    project.edit("notebooks/01_the_problem.ipynb", "ramp = x - sp.pi", "import os; os._exit(1)")
    result = project.python("-m", "phantomlib", "reproduce", "--out", "out")
    assert result.returncode == 1
    assert "01_the_problem.ipynb, code cell 2" in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["dance"],
        ["reproduce"],
        ["reproduce", "--out", ""],
        ["reproduce", "--out", "file"],
        ["reproduce", "--out", "file/below"],
        ["reproduce", "--out", "."],
        ["notebooks", "file"],
    ],
)
def test_bad_arguments_get_one_line_and_lose_nothing(arguments, tmp_path):
    for name in ("file", "tables.csv"):
        (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    result = run(*arguments, cwd=tmp_path)
    assert result.returncode == 2
    assert len(result.stderr.splitlines()) == 1
    assert contents(tmp_path) == before


def test_a_result_that_was_edited_is_not_replaced(tmp_path):
    write_folder(tmp_path, {"a/b.txt": b"first"})
    write_folder(tmp_path, {"a/b.txt": b"second"})
    (tmp_path / "a/b.txt").write_bytes(b"edited")
    with pytest.raises(FileExistsError, match="a/b.txt"):
        check_folder(tmp_path, ["a/b.txt"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "delay"), [(signal.SIGINT, 0), (signal.SIGINT, 4), (signal.SIGTERM, 2)]
)
def test_an_interrupt_leaves_no_kernel_and_no_result(tmp_path, number, delay):
    out, mark = tmp_path / "out", {"PHANTOMLIB_TEST_RUN": str(tmp_path)}
    process = subprocess.Popen(
        [*COMMAND, "reproduce", "--out", out],
        env=os.environ | mark,
        stderr=subprocess.PIPE,
        text=True,
    )
    while process.poll() is None and not psutil.Process(process.pid).children():
        time.sleep(0.02)
    time.sleep(delay)
    process.send_signal(number)
    assert process.communicate(timeout=120)[1] == "phantomlib: interrupted\n"
    assert process.returncode == 130
    environments = (p.info["environ"] or {} for p in psutil.process_iter(["environ"]))
    assert not any(mark.items() <= environment.items() for environment in environments)
    assert contents(out) == {}


def test_copying_the_notebooks_keeps_edits(tmp_path):
    assert run("notebooks", tmp_path).returncode == 0
    assert len(contents(tmp_path)) == len(all_notebooks())
    assert dead_links(tmp_path) == []
    edited, lost = (tmp_path / path.name for path in chapters()[:2])
    edited.write_text("my work")
    lost.unlink()
    result = run("notebooks", tmp_path)
    assert edited.read_text() == "my work"
    assert lost.exists()
    assert f"Kept your version of {edited}" in result.stdout


def test_chapters_without_solutions_have_no_dead_link(tmp_path):
    command = [*COMMAND, "notebooks", tmp_path, "--without-solutions"]
    subprocess.run(command, check=True)
    assert [path.name for path in sorted(tmp_path.iterdir())] == [p.name for p in chapters()]
    for source in chapters():
        before, after = (nbformat.read(path, 4) for path in (source, tmp_path / source.name))
        nbformat.validate(after)
        for old, new in zip(before.cells[:-1], after.cells[:-1], strict=True):
            assert old == new or "](../" in old.source
        assert "Worked solutions" in text_of(before) and "Worked solutions" not in text_of(after)
    assert dead_links(tmp_path) == []
    assert "Kept" not in subprocess.check_output(command, text=True)
