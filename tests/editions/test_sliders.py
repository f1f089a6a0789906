"""The sliders in a real browser, in a book and in JupyterLab, against the library's own values."""

import base64
import json
import os
import re
import secrets
import subprocess
import sys
import time
from importlib.metadata import version

import nbformat
import numpy as np
import pytest
import sympy as sp
from playwright.sync_api import expect

from phantomlib import error_ratio, hermite_phantoms, optimal_phantoms, phantom_series
from phantomlib.nodes import pose
from phantomlib.plots import sliders
from phantomlib.plots.sliders.page import bokeh_scripts, standalone
from phantomlib.plots.sliders.stills import alternating_peaks
from phantomlib.reproduction.execution import execute

x = sp.Symbol("x", real=True)
ONE_TO_NINE = 1 + 4 * x / sp.pi
NAMES = ["series", "nodes", "hunt"]
LAPTOP = {"viewport": {"width": 1280, "height": 1000}}
PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True, "is_mobile": True}


def notebook(*names):
    calls = [f"from phantomlib.plots import sliders\nsliders.{name}()" for name in names]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells = [nbformat.v4.new_code_cell(call) for call in calls]
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})


class Board:
    """A board as its reader sees and handles it."""

    def __init__(self, page, index):
        self.page, self.box = page, page.locator(".phantomlib-board").nth(index)
        self.status = self.box.get_by_role("status")
        expect(self.box.locator("canvas").first).to_be_attached(timeout=60_000)

    def slider(self, label):
        return self.box.get_by_role("slider", name=label)

    def values(self):
        texts = self.box.locator(".readout:visible").all_text_contents()
        return [float(text.replace("−", "-")) for text in texts]

    def figures(self):
        text = self.status.text_content().replace("−", "-").replace(",", "")
        return [float(figure) for figure in re.findall(r"\d[\d.e-]*", text)]

    def drag(self, target, right, down, touch):
        target.evaluate("node => node.scrollIntoView({block: 'center', behavior: 'instant'})")
        target.hover(trial=True)  # waits until it has stopped moving
        box = target.bounding_box()
        start = np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])
        path = np.linspace(start, start + [right, down], 5).tolist()
        if touch:
            device = self.page.context.new_cdp_session(self.page)
            for kind, (left, top) in zip(["touchStart", *4 * ["touchMove"]], path, strict=True):
                event = {"type": kind, "touchPoints": [{"x": left, "y": top}]}
                device.send("Input.dispatchTouchEvent", event)
            device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        else:
            self.page.mouse.move(*path[0])
            self.page.mouse.down()
            self.page.mouse.move(*path[-1], steps=4)
            self.page.mouse.up()
        self.page.wait_for_timeout(300)
        return box


def check_series(board):
    alpha, smoothness, degree = board.values()
    points = np.linspace(0, 2 * np.pi, 20001)
    series = phantom_series(x - sp.pi, int(degree), alpha / (2 * np.pi), int(smoothness))
    error = np.abs(series(points) - (points - np.pi)).max()
    assert board.figures() == [float(f"{error:.2g}"), 3.1]


def check_nodes(board):
    nodes, count, smoothness = map(int, board.values())
    values = hermite_phantoms(x, nodes, count, smoothness)
    error, ratio = board.figures()
    assert error == float(f"{pose(x, nodes, count).max_error(values) / (2 * np.pi):.2g}")
    assert ratio == pytest.approx(error_ratio(x, nodes, values), abs=0.051 if ratio < 1e4 else 0.51)


def check_hunt(board, values=None):
    values = np.array(board.values()) if values is None else values
    ratio = error_ratio(ONE_TO_NINE, 9, values)
    best = error_ratio(ONE_TO_NINE, 9, optimal_phantoms(ONE_TO_NINE, 9, values.size))
    marks = alternating_peaks(pose(ONE_TO_NINE, 9, values.size), values)
    assert board.figures() == [round(ratio, 1), round(best, 1), marks.size, values.size + 1]


CHECKS = {"series": check_series, "nodes": check_nodes, "hunt": check_hunt}


def work_the_sliders(board, check, touch):
    """By keyboard, and by mouse or finger."""
    first = board.box.get_by_role("slider").first
    for move in (lambda: first.press("ArrowUp"), lambda: board.drag(first, 45, 0, touch)):
        before, picture = board.values(), board.box.locator(".chart").last.screenshot()
        move()
        assert board.values()[0] > before[0] and board.values()[1:] == before[1:]
        check(board)
        assert board.box.locator(".chart").last.screenshot() != picture


def drag_in_the_picture(board, touch):
    grip, before = board.box.locator(".grip").nth(1), board.values()
    box = board.drag(grip, 0, 20, touch)
    assert board.values()[0] == before[0] and board.values()[1] < before[1] - 1
    assert grip.bounding_box()["y"] == pytest.approx(box["y"] + 20, abs=1)  # under the pointer
    check_hunt(board)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """A notebook with the three boards, as `make refresh` stores it."""
    path = tmp_path_factory.mktemp("source") / "index.ipynb"
    nbformat.write(notebook(*NAMES), path)
    (run,) = execute([path], lambda line: None)
    assert not run.failure
    run.notebook.cells.insert(0, nbformat.v4.new_markdown_cell("# Sliders"))
    nbformat.write(run.notebook, path)
    return path


@pytest.fixture(scope="module")
def book(root, stored, tmp_path_factory):
    out = tmp_path_factory.mktemp("book")
    sphinx = [sys.executable, "-B", "-m", "sphinx", "-q", "-W", "-c", root / "book"]
    subprocess.run([*sphinx, stored.parent, out / "html"], check=True)
    return out / "html" / "index.html"


@pytest.fixture
def visit(book, browser):
    contexts, faults = [], []

    def open_board(name, device=LAPTOP):
        contexts.append(browser.new_context(offline=True, **device))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("requestfailed", lambda request: faults.append(request.url))
        page.goto(book.as_uri())
        return Board(page, NAMES.index(name))

    yield open_board
    for context in contexts:
        context.close()
    assert not faults


def test_a_stored_notebook_holds_only_still_pictures_and_passes_nbval(stored):
    for name, cell in zip(NAMES, nbformat.read(stored, as_version=4).cells[1:], strict=True):
        (output,) = cell.outputs
        assert set(output.data) == {"image/png", "text/plain"}
        assert base64.b64decode(output.data["image/png"]).startswith(b"\x89PNG")
        assert output.metadata[sliders.KEY] == name
    nbval = ["-m", "pytest", "--nbval", "--nbval-current-env", "-p", "no:cacheprovider", stored]
    subprocess.run([sys.executable, *nbval], check=True)


def test_even_all_three_boards_hold_under_two_megabytes(book):
    assert book.stat().st_size < 2e6


def test_without_scripts_the_picture_stays(book, browser):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(book.as_uri())
        expect(page.locator(".phantomlib-board img:visible")).to_have_count(3)


@pytest.mark.parametrize("device", [LAPTOP, PHONE], ids=["laptop", "phone"])
@pytest.mark.parametrize("name", NAMES)
def test_a_board_in_the_book(visit, name, device):
    board = visit(name, device)
    expect(board.box.locator("img")).to_be_hidden()
    work_the_sliders(board, CHECKS[name], touch=device is PHONE)
    if name == "hunt":
        drag_in_the_picture(board, touch=device is PHONE)
    assert board.box.evaluate("box => box.scrollWidth <= box.clientWidth")


@pytest.mark.parametrize("name", ["series", "nodes"])
def test_the_values_at_every_corner_and_between(visit, name):
    board, random = visit(name), np.random.default_rng(1)
    for shares in [*np.ndindex(2, 2, 2), *random.random((12, 3))]:
        for slider, share in zip(board.box.get_by_role("slider").all(), shares, strict=True):
            low, high, step = (float(slider.get_attribute(key)) for key in ("min", "max", "step"))
            slider.fill(f"{low + step * round(share * (high - low) / step):g}")
        CHECKS[name](board)


@pytest.mark.parametrize("count", [2, 4])
def test_the_alternance_forms_at_the_optimum(visit, count):
    board, best = visit("hunt"), optimal_phantoms(ONE_TO_NINE, 9, count)
    board.box.get_by_label("phantoms p").select_option(str(count))
    check_hunt(board)
    assert board.figures()[2] <= count
    board.box.get_by_role("button", name="Jump to the optimum").press("Enter")
    for reach in ("whole", "± 0.02"):  # a slider's step must not round the optimum
        board.box.get_by_label("slider range").select_option(reach)
        check_hunt(board, best)
        assert board.figures()[2] == count + 1
    for offsets in np.random.default_rng(count).normal(0, 0.003, (8, count)):
        for j, value in enumerate(best + offsets, 1):
            board.slider(f"phantom {j}").fill(f"{round(value, 4):g}")
        check_hunt(board)


def test_a_narrow_range_gears_the_drag_down_and_moves_on_at_its_end(visit):
    board = visit("hunt")
    board.box.get_by_label("slider range").select_option("± 0.02")
    for _ in range(2):
        board.slider("phantom 1").press("End")
    assert board.values() == [6.34, 3.7]
    board.drag(board.box.locator(".grip").first, 0, -30, touch=False)
    assert 6.34 < board.values()[0] < 6.36
    board.box.get_by_role("button", name="Start again").click()
    assert board.values() == [6.3, 3.7]


def another_bokeh():
    """The installed BokehJS under another version number, as a page of the reader's loads it."""
    scripts = [path.read_text(encoding="utf-8") for path in bokeh_scripts()]
    return "\n".join(scripts).replace(f'"{version("bokeh")}"', '"3.0.99"')


DRAW = """async () => {
    const plot = Bokeh.Plotting.figure();
    plot.line([0, 1], [0, 1]);
    await Bokeh.Plotting.show(plot, document.body.appendChild(document.createElement("div")));
    return [Bokeh.version, Bokeh.documents.length];
}"""


@pytest.mark.parametrize("other_comes", ["first", "later"])
@pytest.mark.parametrize("place", ["notebook", "book"])
def test_a_board_and_another_bokeh_share_a_page(book, browser, tmp_path, place, other_comes):
    path, faults = book, []
    if place == "notebook":
        path = tmp_path / "outputs.html"
        outputs = "".join(standalone(name, b"", name) for name in NAMES)
        path.write_text(f'<!doctype html><meta charset="utf-8">{outputs}', encoding="utf-8")
    with browser.new_context(offline=True, **LAPTOP) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        if other_comes == "first":
            page.add_init_script(f"(function () {{{another_bokeh()}}}).call(window)")
        page.goto(path.as_uri())
        if other_comes == "later":
            page.add_script_tag(content=another_bokeh())
        assert page.evaluate(DRAW) == ["3.0.99", 1]
        work_the_sliders(Board(page, NAMES.index("nodes")), check_nodes, touch=False)
    assert not faults


@pytest.fixture
def lab(tmp_path):
    """The address of a small notebook, in a JupyterLab that shares nothing with the user's."""
    nbformat.write(notebook("hunt", "series", "nodes"), tmp_path / "hunt.ipynb")
    names = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    private = {name: str(tmp_path / name) for name in names} | {"JUPYTER_PREFER_ENV_PATH": "1"}
    token, log = secrets.token_hex(16), tmp_path / "lab.log"
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        f"--IdentityProvider.token={token}",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    with log.open("w") as stream:
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *options],
            cwd=tmp_path,
            env=os.environ | private,
            stdout=stream,
            stderr=stream,
        )
    try:
        deadline = time.monotonic() + 120
        while "is running at" not in log.read_text() or not (
            found := list(tmp_path.glob("JUPYTER_RUNTIME_DIR/jpserver-*-open.html"))
        ):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        record = found[0].with_name(found[0].name.replace("-open.html", ".json"))
        port = json.loads(record.read_text())["port"]
        yield f"http://127.0.0.1:{port}/lab/tree/hunt.ipynb?token={token}"
    finally:
        server.terminate()  # on which it shuts its kernels down
        server.wait(60)


@pytest.mark.parametrize(("platform", "save"), [("Win32", "Control+s"), ("MacIntel", "Meta+s")])
def test_a_slider_keeps_its_own_keys_and_leaves_jupyterlab_the_others(
    lab, browser, tmp_path, platform, save
):
    with browser.new_context(**LAPTOP) as context:
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.add_init_script(
            f"Object.defineProperty(navigator, 'platform', {{value: '{platform}'}})"
        )
        page.goto(lab)
        page.get_by_text(re.compile(r"\| Idle")).wait_for()
        prompts = page.locator(".jp-CodeCell .jp-InputPrompt")
        page.locator(".jp-CodeCell .cm-content").first.click()
        page.keyboard.press("Shift+Enter")
        board = Board(page, 0)
        slider, active = board.slider("phantom 1"), page.locator(".jp-Cell.jp-mod-active")
        slider.click()

        page.keyboard.press(save)
        expect(page.locator(".lm-TabBar-tab.jp-mod-dirty")).to_have_count(0, timeout=30_000)
        assert nbformat.read(tmp_path / "hunt.ipynb", 4).cells[0].outputs

        for control in (slider, board.box.get_by_role("button").first):
            for key in ("b", "d", "d", "m", "ArrowDown", "Shift+ArrowDown"):
                control.press(key)
        before = board.values()[0]
        slider.press("ArrowDown")
        assert board.values()[0] < before
        expect(prompts).to_have_text(["[1]:", "[ ]:", "[ ]:"])
        expect(active).to_contain_text("sliders.hunt()")

        page.keyboard.press("Shift+Enter")
        expect(prompts.first).to_have_text("[2]:", timeout=30_000)
        expect(active).to_contain_text("sliders.series()")


def test_the_boards_in_jupyterlab(lab, browser):
    with browser.new_context(viewport={"width": 1280, "height": 2600}, has_touch=True) as context:
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.goto(lab)
        page.get_by_text(re.compile(r"\| Idle")).wait_for()
        page.locator(".jp-CodeCell .cm-content").first.click()
        for _ in range(3):
            page.keyboard.press("Shift+Enter")
        hunt, series, nodes = (Board(page, index) for index in range(3))
        work_the_sliders(series, check_series, touch=True)
        work_the_sliders(nodes, check_nodes, touch=False)
        work_the_sliders(hunt, check_hunt, touch=False)
        for touch in (False, True):
            drag_in_the_picture(hunt, touch)
        hunt.box.get_by_role("button", name="Jump to the optimum").press("Enter")
        check_hunt(hunt, optimal_phantoms(ONE_TO_NINE, 9, 2))
