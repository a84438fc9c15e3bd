"""What differs between two calculations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ehvreport.audit.stored import Number, Stored
from ehvreport.render.markdown import escaped, table_lines
from ehvreport.spec.spelling import printable

V = TypeVar("V")
ABSENT = "—"
# Results are stored to nine digits. A tie may round the last of them either way on another machine.
_LAST_DIGIT, _NOISE = 3e-8, 1e-10


class Change(NamedTuple):
    what: str
    old: str
    new: str
    percent: str = ""

    def __str__(self) -> str:
        text = f"{self.what}: {self.old} → {self.new}" + (f" ({self.percent})" if self.percent else "")
        return printable(" ".join(text.split()))


@dataclass(frozen=True)
class Changes:
    inputs: list[Change]
    results: list[Change]
    verdicts: list[Change]
    warnings: list[Change]

    def __bool__(self) -> bool:
        return any(self._sections().values())

    def _sections(self) -> dict[str, list[Change]]:
        return {"Inputs": self.inputs, "Results": self.results, "Verdicts": self.verdicts, "Warnings": self.warnings}

    def as_text(self) -> list[str]:
        return [
            line
            for title, changes in self._sections().items()
            if changes
            for line in (f"{title} changed: {len(changes)}", *(f"  {change}" for change in changes))
        ] or ["No differences."]

    def as_markdown(self) -> list[str]:
        lines = []
        for title, changes in self._sections().items():
            header = [title[:-1], "Old", "New", *(["Change"] if changes is self.results else [])]
            rows = [[escaped(printable(cell)) for cell in change[: len(header)]] for change in changes]
            lines += ["", f"### {title} changed: {len(rows)}", "", *table_lines(header, rows)] if rows else []
        return lines[1:] or ["No differences."]


def compare(old: Stored, new: Stored) -> Changes:
    inputs = [*_texts(old.inputs, new.inputs), *_texts(_data_files(old), _data_files(new))]
    warnings = [Change(text, "given", ABSENT) for text in old.warnings if text not in new.warnings]
    warnings += [Change(text, ABSENT, "given") for text in new.warnings if text not in old.warnings]
    return Changes(inputs, _results(old.numbers, new.numbers), _texts(old.verdicts, new.verdicts), warnings)


def _pairs(old: Mapping[str, V], new: Mapping[str, V]) -> Iterator[tuple[str, V | None, V | None]]:
    return ((key, old.get(key), new.get(key)) for key in {**new, **old})


def _texts(old: Mapping[str, str], new: Mapping[str, str]) -> list[Change]:
    return [
        Change(key, before or ABSENT, after or ABSENT) for key, before, after in _pairs(old, new) if before != after
    ]


def _data_files(stored: Stored) -> dict[str, str]:
    """A spec and its includes are compared by what they say, and other files by their content."""
    names = list(stored.files)[1:]
    return {f"file {name}": f"SHA-256 {stored.files[name][:8]}" for name in names if not name.lower().endswith(".toml")}


def _results(old: Mapping[str, Number], new: Mapping[str, Number]) -> list[Change]:
    changed = {key: (before, after) for key, before, after in _pairs(old, new) if not _is_same(before, after)}
    return [
        _number_change(key, *pair)
        for key, pair in changed.items()
        # An interval that moved with its value is no news.
        if not (key.endswith(" end)") and key.rpartition(" (")[0] in changed)
    ]


def _is_same(old: Number | None, new: Number | None) -> bool:
    if not old or not new:
        return False
    return old.unit == new.unit and abs(new.value - old.value) <= _LAST_DIGIT * abs(old.value) + _NOISE * old.scale


def _number_change(key: str, old: Number | None, new: Number | None) -> Change:
    if not old or not new:
        return Change(key, _written(old, 6), _written(new, 6))
    digits = next((digits for digits in (6, 7, 8) if _written(old, digits) != _written(new, digits)), 9)
    percent = ""
    if old.value and old.unit == new.unit:
        share = 100 * (new.value - old.value) / abs(old.value)
        percent = f"{abs(share):.3g} % apart" if isinstance(share, complex) else f"{share:+.3g} %"
    return Change(key, _written(old, digits), _written(new, digits), percent)


def _written(number: Number | None, digits: int) -> str:
    if not number:
        return ABSENT
    real, imag = number.value.real, number.value.imag
    imaginary = f"{'-' if imag < 0 else '+'}j{abs(imag):.{digits}g}" if isinstance(number.value, complex) else ""
    return f"{real:.{digits}g}{imaginary} {number.unit}".strip()
