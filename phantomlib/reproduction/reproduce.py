"""Recompute the paper, and write the evidence."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from phantomlib.paper import results as verdicts
from phantomlib.paper.claims import CLAIMS
from phantomlib.paper.figures import CAPTIONS, figure
from phantomlib.paper.places import evidence_page
from phantomlib.paper.prose import misquoted, quotes
from phantomlib.plots.canvas import render
from phantomlib.reproduction import evidence
from phantomlib.reproduction.execution import execute
from phantomlib.reproduction.output import check_folder, write_folder
from phantomlib.reproduction.report import report_html, words_of
from phantomlib.reproduction.sources import chapters, fingerprint, portable

_FIGURES = {f"figures/fig{n}.{kind}": (n, kind) for n in CAPTIONS for kind in ("png", "svg")}
_SUMMARIES = ("tables.csv", "claims.json", "report.html")


def reproduce(folder: Path, progress: Callable[[str], None]) -> list[str]:
    """Fill the folder, and return the problems found: none if every verdict and value stands."""
    names = {path: f"notebooks/{path.name}" for path in chapters()}
    pages = [evidence_page(path.name) for path in names]
    check_folder(folder, [*names.values(), *pages, evidence.SCRIPT, *_FIGURES, *_SUMMARIES])
    progress(f"Running {len(names)} notebooks")
    sources = fingerprint()
    with ThreadPoolExecutor(1) as pool:  # drawn afterwards, the figures would leave a core idle
        figures = pool.submit(_draw_figures)
        runs = execute(list(names), progress)
    results = verdicts.collect(run.notebook for run in runs)

    problems = [line for run in runs for line in run.failure.splitlines()]
    stopped = {int(run.path.name[:2]) for run in runs if run.failure}  # they explain their own gaps
    problems += [
        f"claim {result.claim.id}: recorded as '{result.claim.verdict}', now '{result.verdict}'"
        for result in results
        if result.drifted
        and (result.verdict != verdicts.NOT_CHECKED or result.claim.chapter not in stopped)
    ]
    problems += verdicts.moved_values(results)
    # A chapter that only sums up, such as 7, leaves no claim unchecked when it is lost.
    expected = range(1, max(claim.chapter for claim in CLAIMS.values()) + 1)
    found = {int(path.name[:2]) for path in names}
    problems += [f"chapter {number} is missing" for number in expected if number not in found]
    if fingerprint() != sources:
        problems.append("the code or the notebooks changed during the run")

    files = {names[run.path]: portable(run.notebook, solutions=False) for run in runs}
    files |= figures.result()
    pictures = {n: files[f"figures/fig{n}.png"] for n in CAPTIONS}
    notebooks = {run.path.name: run.notebook for run in runs}
    files |= evidence.files(notebooks, {run.path.name: run.failure for run in runs})
    report = report_html(results, [], pictures, notebooks)
    for run in runs:
        if lacking := misquoted(words_of(report), quotes(run.notebook, "report")):
            problems.append(
                f"{run.path.name}: the computation gives {lacking}, and the report says otherwise"
            )
    if problems:
        report = report_html(results, problems, pictures, notebooks)
    texts = (verdicts.tables_csv(results), verdicts.claims_json(results), report)
    write_folder(
        folder, files | {name: text.encode() for name, text in zip(_SUMMARIES, texts, strict=True)}
    )
    for line in (*verdicts.outcome(results, problems), *verdicts.summary(results)):
        progress(line)
    return problems


def _draw_figures() -> dict[str, bytes]:
    return {name: render(figure(n), file_format=kind) for name, (n, kind) in _FIGURES.items()}
