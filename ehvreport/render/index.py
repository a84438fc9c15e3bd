"""The index page of a folder of reports."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ehvreport.calculation import Calculation
from ehvreport.render.compose.summary import Tally
from ehvreport.render.language import Language
from ehvreport.render.writer import Writer


@dataclass(frozen=True, slots=True)
class Entry:
    """One spec. `stem` leads from the index to its reports; with no `tally`, it could not be built."""

    stem: str
    title: str = ""
    formats: tuple[str, ...] = ()
    tally: Tally | None = None
    errors: tuple[str, ...] = ()

    @staticmethod
    def of(stem: str, calculation: Calculation, formats: Sequence[str]) -> "Entry":
        return Entry(stem, calculation.spec.report.title, tuple(formats), Tally.of(list(calculation.records.values())))


def index_page(entries: Sequence[Entry], language: Language, overrides: Path | None) -> str:
    from ehvreport.render.pages import fill

    writer = Writer(language)
    rows = [(entry, entry.tally.verdict(writer) if entry.tally else None) for entry in entries]
    kinds = [verdict.kind if verdict else "error" for _, verdict in rows]
    counts = {kind: kinds.count(kind) for kind in ("failed", "warning", "error")}
    summary = writer.word("index.counts", count=len(rows), **counts)
    return fill(
        "index.html.j2",
        overrides,
        rows=rows,
        summary=summary,
        language=language.code,
        word=language.word,
        text=writer.text,
    )
