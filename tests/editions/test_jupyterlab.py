"""Links to headings, clicked in a real JupyterLab."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time

import pytest

IN_FRONT = ".jp-NotebookPanel:not(.lm-mod-hidden)"
AT_THE_TOP = """([selector, words]) => [...document.querySelectorAll(selector)].some(element => {
    const top = element.getBoundingClientRect().top;
    return element.textContent.includes(words) && top > 50 && top < 200;
})"""


@pytest.fixture(scope="module")
def lab(root, tmp_path_factory):
    """The address of a server of our own, on a copy of the book and its chapters."""
    home = tmp_path_factory.mktemp("lab")
    for name in ("book", "notebooks"):
        shutil.copytree(root / name, home / name)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    settings = {name: str(home / f".{name}") for name in folders} | {"JUPYTER_TOKEN": token}
    flags = f"--no-browser --allow-root --ip=127.0.0.1 --port={port} --ServerApp.port_retries=0"
    offline = [
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    command = [sys.executable, "-m", "jupyterlab", *flags.split(), *offline]
    with subprocess.Popen(command, cwd=home, env=os.environ | settings) as server:
        while server.poll() is None and not list(home.glob(".*/jpserver-*.json")):
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}/lab/tree/{{}}?token={token}"
        server.terminate()


def preview(context, address):
    page = context.new_page()
    page.set_default_timeout(90_000)
    page.goto(address)
    page.locator(".jp-FileEditor").click(button="right")
    page.get_by_text("Show Markdown Preview").click()
    return page


@pytest.fixture(scope="module")
def page(lab, browser):
    """JupyterLab, with the companion in its Markdown preview."""
    with browser.new_context(viewport={"width": 1300, "height": 800}) as context:
        yield preview(context, lab.format("book/companion.md"))


def follow(page, line, words):
    page.locator(".lm-TabBar-tab", has_text="companion.md").last.click()
    page.locator(".jp-MarkdownViewer li", has_text=line).get_by_text(words).first.click()


def wait_for_the_top(page, words, selector="h2"):
    page.wait_for_function(AT_THE_TOP, arg=[f"{IN_FRONT} {selector}", words])


@pytest.mark.parametrize(
    ("line", "words", "heading"),
    [
        ("If the ends of f differ", "Chapter 1", "Measuring the damage"),
        ("With three continuous derivatives", "Chapter 8", "The introduction's example"),
        ("In other orthogonal systems too,", "Chapter 8", "Which systems gain?"),
        ("Table 3. y", "The sine", "The sine: a habit of rounding"),
        ("Table 3. y", "The code", "All 72 entries"),
    ],
)
def test_a_link_of_the_companion_lands_on_its_heading(page, line, words, heading):
    follow(page, line, words)
    wait_for_the_top(page, heading)


def test_under_a_heading_with_a_greek_letter_it_lands_on_the_check(page):
    follow(page, "The multiplier", "Chapter 3")
    wait_for_the_top(page, 'check("sigma"', ".jp-CodeCell")


def test_a_table_in_a_chapter_leads_to_its_code_and_to_the_causes(page):
    for words, heading in [("The code that", "All 72 entries"), ("Coarse", "Coarse readings")]:
        follow(page, "Table 1. y", "Chapter 6")
        table = page.locator(f"{IN_FRONT} .jp-OutputArea-output", has_text="Table 1. y")
        table.get_by_role("link", name=words).click()
        wait_for_the_top(page, heading)


@pytest.mark.parametrize(
    ("term", "words", "selector"),
    [
        ("Kaiser's window.", "Hermite's window, and Kaiser's", "h2"),
        ("Held-out test.", "Judge and blend", "h3"),
        ("Multiplier.", 'check("sigma"', ".jp-CodeCell"),
    ],
)
def test_a_link_of_the_glossary_lands_on_its_section(lab, browser, term, words, selector):
    with browser.new_context(viewport={"width": 1300, "height": 800}) as context:
        page = preview(context, lab.format("book/glossary.md") + "&reset")
        entry = page.locator(".jp-MarkdownViewer p", has=page.get_by_text(term, exact=True))
        entry.get_by_role("link").click()
        wait_for_the_top(page, words, selector)
