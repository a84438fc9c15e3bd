"""Compares a fresh calculation with its stored Markdown and JSON reports."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from ehvreport.audit.changes import ABSENT, compare
from ehvreport.audit.stored import NewerFormatError, Stored
from ehvreport.calculation import Calculation
from ehvreport.render.formats import Edition
from ehvreport.render.seal import SealedText, unseal
from ehvreport.spec.decoding import decode
from ehvreport.spec.files import from_disk, read_file
from ehvreport.spec.problems import Invalid, SpecError
from ehvreport.spec.spelling import printable

_MOST_DETAILS = 12


@dataclass(frozen=True)
class Finding:
    """`cause` is missing, edited, inputs changed, results changed, or out of date."""

    cause: str
    message: str
    details: Sequence[object] = ()

    def lines(self) -> list[str]:
        rest = [f"and {len(self.details) - _MOST_DETAILS} more"] if len(self.details) > _MOST_DETAILS else []
        return [f"{self.cause}: {self.message}", *(f"  {line}" for line in (*self.details[:_MOST_DETAILS], *rest))]


def verify(calculation: Calculation, json_path: Path, markdown_path: Path) -> list[Finding]:
    """Nothing, if the stored reports are those of this calculation."""
    fresh = Stored.of(calculation)
    findings = [Finding("missing", f"there is no {path}") for path in (json_path, markdown_path) if not path.is_file()]
    stored = None
    if json_path.is_file():
        try:
            stored = Stored.read(json_path)
            findings += _check_results(json_path, stored, fresh)
        except NewerFormatError:
            raise
        except SpecError:
            findings.append(Finding("edited", f"{json_path} is no longer a whole results file"))
    if markdown_path.is_file():
        findings += _check_markdown(markdown_path, calculation, fresh, stored, is_explained=bool(findings))
    return findings


def _check_results(path: Path, stored: Stored, fresh: Stored) -> Iterator[Finding]:
    changes, same_inputs = compare(stored, fresh), stored.fingerprint == fresh.fingerprint
    # A later tool may add results and checks. The old ones must stand, and no new check may fail.
    moved = [c for c in (*changes.results, *changes.verdicts) if c.old != ABSENT or c.new in ("fails", "disagrees")]
    if not stored.is_intact:
        details = [*changes.inputs, *changes.results, *changes.verdicts, *changes.warnings] if same_inputs else []
        yield Finding("edited", f"{path} was altered after it was built", details)
    elif not same_inputs:
        names = [name for name in {**fresh.files, **stored.files} if fresh.files.get(name) != stored.files.get(name)]
        effects = f"results changed: {len(changes.results)}; verdicts changed: {len(changes.verdicts)}"
        reasons = [*changes.inputs, effects if changes else "only comments or spelling: every value is the same"]
        yield Finding("inputs changed", f"{', '.join(names)}, since {path} was built", reasons)
    elif moved:
        message = f"the inputs are the same, but ehvreport {fresh.version} does not get what {stored.version} stored"
        yield Finding("results changed", f"{message} in {path}", [*changes.inputs, *moved])


def _check_markdown(
    path: Path, calculation: Calculation, fresh: Stored, stored: Stored | None, *, is_explained: bool
) -> Iterator[Finding]:
    try:
        old = unseal(decode(read_file(path, path.parent, from_disk).content))
    except Invalid:
        old = None
    if old is None:
        yield Finding("edited", f"{path} has lost the seal on its last line")
        return
    new = unseal(Edition(calculation, old.language).render("md").decode())
    assert new
    same_inputs = old.inputs == new.inputs
    if not old.is_intact:
        yield Finding("edited", f"{path} was altered after it was built", _first_difference(old, new) * same_inputs)
    elif not same_inputs:
        if not stored or stored.fingerprint == fresh.fingerprint:
            yield Finding("inputs changed", f"{path} was built from other inputs")
    elif is_explained or old.text == new.text:
        return
    elif stored and not stored.seal.startswith(old.results) and old.results != new.results:
        yield Finding(
            "out of date", f"{path} is not from the same run as the results file", _first_difference(old, new)
        )
    elif old.version == new.version and _numerals(old) != _numerals(new):
        yield Finding("results changed", f"{path} has other figures than this tool prints", _first_difference(old, new))


def _numerals(report: SealedText) -> list[str]:
    return re.findall(r"\d+", report.text)


def _first_difference(old: SealedText, new: SealedText) -> list[str]:
    for number, (before, after) in enumerate(zip_longest(old.text.split("\n"), new.text.split("\n")), start=1):
        if before != after:
            return [printable(f"line {number} reads: {before or ''}"), f"and should read: {after or ''}"]
    return []
