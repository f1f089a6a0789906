"""The register of claims, read from printed_tables.csv and the TOML files beside it."""

import csv
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import cast

from phantomlib._released.cells import OldExplanation, OldFields, old_field

AS_WE_READ_IT = "holds as we read it"

_HERE = Path(__file__).parent


def _read(name: str) -> str:
    return (_HERE / name).read_text(encoding="utf-8")


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    """What chapter 11 finds for an entry that differs."""

    story: str  # the one that fits best: "rounded step", "lower peak", "copy", "reading" or "slip"
    reason: str  # that story for this entry, as a clause
    chances: tuple[float, ...]  # that a decoy does as well, under each of the four controls
    grade: str  # "likely" if it passes them all, "possible" if its own, or else "unexplained"

    @property
    def in_full(self) -> str:
        # Readers of claims.json look for "unexplained" in lower case.
        word = self.grade if self.grade == "unexplained" else self.grade.capitalize()
        return (
            f"{word}: {self.reason}. In tables that we filled with random errors, such a guess "
            f"fits as well by luck in {min(self.chances):.0%} to {max(self.chances):.0%} of "
            "trials, depending on how strictly we count."
        )


_IMPROVED = tomllib.loads(_read("improved.toml"))
_DIAGNOSES = {
    name: Diagnosis(**fields | {"chances": tuple(fields["chances"])})
    for name, fields in tomllib.loads(_read("diagnoses.toml")).items()
}


@dataclass(frozen=True, kw_only=True)
class Claim:
    id: str
    place: str  # where it is printed
    statement: str
    printed: str
    rule: str  # a key of rules.RULES
    verdict: str  # the verdict on record, which every run must reach again
    chapter: int
    source: str = "paper"  # or "ours"
    corrected: str = ""
    explanation: str = ""
    test: str = ""  # for a statement: what must be so for it to pass, in words
    reading: str = ""  # if it holds only as we read it: that reading

    def in_words(self, verdict: str) -> str:
        """A verdict as the pages give it. The output files keep the verdict itself."""
        return AS_WE_READ_IT if self.reading and verdict == "reproduced" else verdict

    @property
    def numbers(self) -> list[float]:
        return [float(word) for word in self.printed.split(", ")]

    @property
    def why(self) -> str:
        """The explanation that the report and claims.json give."""
        return self.explanation


@dataclass(frozen=True, kw_only=True)
class Cell(Claim, OldFields):
    """One number in Tables 1-6.

    For an entry that differs, `grade`, `cause`, `finding` and `explanation` give conclusions that
    we have withdrawn, and warn when read. Use `diagnosis` and `why` instead.
    """

    table: int
    function: str
    phantoms: int
    nodes: int
    column: str
    verbatim: str  # to the letter, with a decimal comma where the paper has one
    diagnosis: Diagnosis | None = None  # for an entry that differs
    # To print, compare or hash an entry must not read this, which would warn.
    explanation: str = field(default=cast(str, OldExplanation()), repr=False, compare=False)

    @property
    def ratio(self) -> float:
        return float(self.printed)

    @property
    def why(self) -> str:
        return self.diagnosis.in_full if self.diagnosis else self.explanation


def _cell(row: dict[str, str]) -> Cell:
    table, nodes, column, printed = row["table"], row["nodes"], row["column"], row["printed"]
    name = f"table{table}-N{nodes}-{column}"
    comma = f'Printed with a decimal comma, as "{printed}".' if "," in printed else ""
    return Cell(
        id=name,
        place=f"Table {table}, N = {nodes}, {column}",
        statement=f"Error ratio for {row['function']} with {row['phantoms']} phantom nodes.",
        printed=printed.replace(",", "."),
        rule="selected ratio" if column == "selected" else "ratio",
        verdict=row["verdict"],
        chapter=6,
        table=int(table),
        function=row["function"],
        phantoms=int(row["phantoms"]),
        nodes=int(nodes),
        column=column,
        verbatim=printed,
        diagnosis=_DIAGNOSES.get(name),
        explanation=_IMPROVED.get(name) or old_field(name, "explanation") or comma,
    )


CELLS = [_cell(row) for row in csv.DictReader(_read("printed_tables.csv").splitlines())]
STATEMENTS = [
    Claim(id=name, **fields)
    for file in sorted(path.name for path in _HERE.glob("claims*.toml"))
    for name, fields in tomllib.loads(_read(file)).items()
]
CLAIMS: dict[str, Claim] = {claim.id: claim for claim in [*STATEMENTS, *CELLS]}
if _twice := [claim.id for claim in [*STATEMENTS, *CELLS] if CLAIMS[claim.id] is not claim]:
    raise ValueError(f"the register has more than one claim named {', '.join(_twice)}")
