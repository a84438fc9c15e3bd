"""The first page as lines for a terminal."""

from collections.abc import Iterator, Sequence

from ehvreport.calculation import Calculation
from ehvreport.render import document
from ehvreport.render.compose.case import case_title
from ehvreport.render.compose.notices import notice
from ehvreport.render.compose.summary import Tally, case_summary
from ehvreport.render.inline import as_text
from ehvreport.render.language import Language
from ehvreport.render.writer import Writer
from ehvreport.sheet.blocks import Caution, Check


def summary_lines(calculation: Calculation, language: Language) -> list[str]:
    """Key results and verdicts. Warnings are left to `alerts`."""
    writer, spec = Writer(language), calculation.spec
    lines = [f"{spec.path}: {_notice(Tally.of(list(calculation.records.values())).verdict(writer))}"]
    for name, record in calculation.records.items():
        lines += ["", writer.text(case_title(name, spec.cases[name]))]
        lines += [f"  {line}".rstrip() for block in case_summary(record, writer) for line in _lines(block)]
    return [*lines, ""]


def alerts(calculation: Calculation, language: Language, *, with_failures: bool = False) -> list[str]:
    writer, lines = Writer(language), []
    for name, record in calculation.records.items():
        found: list[tuple[int, Check | Caution]] = [
            (step, check) for step, check in record.find(Check) if with_failures and not check.passed
        ]
        found += record.find(Caution)
        for step, block in found:
            kind, text = "warning" if isinstance(block, Caution) else "failed", notice(block, writer, step).text
            lines.append(f"{kind}: {calculation.spec.path}: case.{writer.text(name)}: {as_text(text)}")
        for claim in record.claims:
            if not claim.agrees:
                text = writer.word("claims.disputed", result=claim.result, claimed=claim.text, computed=claim.computed)
                lines.append(f"failed: {calculation.spec.path}: case.{writer.text(name)}: {as_text(text)}")
    return lines


def _notice(block: document.Notice) -> str:
    return f"{block.label} {as_text(block.text)}"


def _lines(block: document.Block) -> Iterator[str]:
    if isinstance(block, document.Paragraph):
        yield as_text(block.text)
    elif isinstance(block, document.Notice) and block.kind != "warning":
        yield _notice(block)
    elif isinstance(block, document.Table):
        yield from aligned(
            [[as_text(cell) for cell in row] for row in (block.header, *block.rows) if row], block.numeric
        )


def aligned(rows: Sequence[Sequence[str]], numeric: Sequence[bool]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, widths, numeric, strict=True)
        yield "  ".join(cell.rjust(width) if right else cell.ljust(width) for cell, width, right in cells).rstrip()
