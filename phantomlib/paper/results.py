"""The verdicts of a run, and the two files that hold them as data."""

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from phantomlib.paper.checks import METADATA_KEY
from phantomlib.paper.claims import AS_WE_READ_IT, CLAIMS, Cell, Claim
from phantomlib.paper.record import has_value, recorded_values, same_value
from phantomlib.paper.rules import RULES

NOT_CHECKED = "not checked"
OURS = "Our own results"
VERDICTS = ("reproduced", "improved", "corrected", "differs", NOT_CHECKED)
_PLURALS = {"differs": "differ", AS_WE_READ_IT: "hold as we read them"}
# How a run reports a verdict or a value that moved. Any other problem is a guard's or a chapter's.
_ABOUT_A_CLAIM = re.compile(r"^claim \S+: |, code cell \d+: our text was written for another")


@dataclass(frozen=True)
class Result:
    claim: Claim
    recomputed: str = ""
    verdict: str = NOT_CHECKED
    latex: dict[str, str] = field(default_factory=dict)  # a formula as printed, corrected, derived

    @property
    def drifted(self) -> bool:
        return self.verdict != self.claim.verdict

    @property
    def in_words(self) -> str:
        return self.claim.in_words(self.verdict)


def collect(notebooks: Iterable[Any]) -> list[Result]:
    """One result for each claim in the register, from the outputs of executed notebooks."""
    records: dict[str, dict[str, Any]] = {}
    for notebook in notebooks:
        for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
            records |= output.get("metadata", {}).get(METADATA_KEY, {})
    return [Result(claim, **records.get(name, {})) for name, claim in CLAIMS.items()]


def _has_moved(result: Result, recorded: dict[str, str]) -> bool:
    claim = result.claim
    if result.verdict == NOT_CHECKED or not has_value(claim):
        return False
    return claim.id not in recorded or not same_value(claim, recorded[claim.id], result.recomputed)


def moved_values(results: Iterable[Result]) -> list[str]:
    """A line for each checked claim whose recomputed value is not the one on record."""
    recorded = recorded_values()
    moved = {r.claim.id: r.recomputed for r in results if _has_moved(r, recorded)}
    return [
        f"claim {name}: value moved from '{recorded[name]}' to '{now}'"
        if name in recorded
        else f"claim {name}: no value is on record, now '{now}'"
        for name, now in moved.items()
    ]


def outcome(results: Sequence[Result], problems: Sequence[str]) -> tuple[str, str]:
    """Two sentences: how the paper's claims fared in a run, and then how our additions did."""
    recorded = recorded_values()
    paper, ours = ([r for r in results if r.claim.source == side] for side in ("paper", "ours"))

    def faults(side: list[Result]) -> str:
        unchecked = sum(r.verdict == NOT_CHECKED for r in side)
        changed = sum(r.drifted or _has_moved(r, recorded) for r in side) - unchecked
        counts = {"came out otherwise than on record": changed, "could not be checked": unchecked}
        return ", and ".join(f"{n} of {len(side)} {what}" for what, n in counts.items() if n)

    def sentence(side: list[Result]) -> str:
        return faults(side) or f"all {len(side)} got their recorded verdicts"

    additions = sentence(ours)
    if not all(map(_ABOUT_A_CLAIM.search, problems)):
        joint = "and" if faults(ours) else "but"
        additions += f", {joint} another check of our own text or code failed"
    return f"The paper's claims: {sentence(paper)}.", f"Our additions: {additions}."


def group_of(claim: Claim) -> str:
    if isinstance(claim, Cell):
        return "Table entries"
    return OURS if claim.source == "ours" else "Formulas, vectors and statements"


def tally(results: Iterable[Result]) -> str:
    """Such as "44 reproduced, 9 improved". What rests on our reading is counted apart."""
    counts = Counter(result.in_words for result in results)
    return ", ".join(
        f"{count} {verdict if count == 1 else _PLURALS.get(verdict, verdict)}"
        for verdict in (VERDICTS[0], AS_WE_READ_IT, *VERDICTS[1:])
        if (count := counts[verdict])
    )


def summary(results: Iterable[Result]) -> list[str]:
    """A line for each group of claims, such as "Table entries (72): 44 reproduced, ..."."""
    groups: dict[str, list[Result]] = {"Table entries": []}
    for result in results:
        groups.setdefault(group_of(result.claim), []).append(result)
    lines = []
    for group, members in groups.items():
        line = f"{group} ({len(members)}): {tally(members)}"
        lines.append(line.replace("reproduced", "as stated") if group == OURS else line)
    return lines


def tables_csv(results: Iterable[Result]) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    labels = ["table", "function", "phantoms", "nodes", "column", "printed"]
    writer.writerow([*labels, "recomputed", "verdict"])
    for result in results:
        if isinstance(result.claim, Cell):
            writer.writerow(
                [
                    *(getattr(result.claim, label) for label in labels),
                    result.recomputed,
                    result.verdict,
                ]
            )
    return buffer.getvalue()


def claims_json(results: Iterable[Result]) -> str:
    entries, recorded = [], recorded_values()
    for result in results:
        claim = result.claim
        entry = {
            key: getattr(claim, key) for key in ("id", "source", "place", "statement", "printed")
        }
        entry |= {
            "recomputed": result.recomputed,
            "verdict": result.verdict,
            "recorded_verdict": claim.verdict,
            "rule": RULES[claim.rule].description,
        }
        entry |= {"corrected": claim.corrected, "explanation": claim.why, "chapter": claim.chapter}
        entry |= {"recorded_value": recorded.get(claim.id, "")}
        entries.append(entry | {"reading": claim.reading, "test": claim.test})
    return json.dumps(entries, indent=2, ensure_ascii=False) + "\n"
