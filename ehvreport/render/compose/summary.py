"""The first page: the overall verdict, then each case's answers, verdicts and warnings."""

from collections.abc import Sequence
from dataclasses import dataclass

from ehvreport.render import document
from ehvreport.render.compose.claims import claims_notice
from ehvreport.render.compose.notices import notice
from ehvreport.render.compose.tables import value_table
from ehvreport.render.document import Notice, Paragraph
from ehvreport.render.inline import Inline, Run, capitalised, joined
from ehvreport.render.writer import Writer
from ehvreport.sheet.blocks import Adoption, Caution, Check, KeyResult, Table
from ehvreport.sheet.record import Record


@dataclass(frozen=True, slots=True)
class Tally:
    checks: int
    failed: int
    warnings: int
    adopted: int
    claims: int
    disputed: int

    @staticmethod
    def of(records: Sequence[Record]) -> "Tally":
        checks = [check.passed for record in records for _, check in record.find(Check)]
        claims = [claim.agrees for record in records for claim in record.claims]
        warnings, adopted = (sum(len(list(record.find(kind))) for record in records) for kind in (Caution, Adoption))
        return Tally(len(checks), checks.count(False), warnings, adopted, len(claims), claims.count(False))

    def verdict(self, writer: Writer) -> Notice:
        text = joined(
            writer.word("summary.counts", checks=self.checks, failed=self.failed, warnings=self.warnings),
            writer.word("summary.claims", count=self.claims, wrong=self.disputed) if self.claims else (),
            writer.word("summary.adopted", count=self.adopted) if self.adopted else (),
        )
        if self.failed or self.disputed:
            return Notice("failed", writer.language.word("summary.failed" if self.failed else "summary.disputed"), text)
        if self.warnings:
            return Notice("warning", writer.language.word("summary.warned"), text)
        return Notice("passed", writer.language.word("summary.passed"), text)


def case_summary(record: Record, writer: Writer) -> list[document.Block]:
    content: list[document.Block] = [
        value_table(part, (), writer) if isinstance(part, Table) else Paragraph(writer.write(part.text))
        for part in record.summary
    ]
    if record.key_results:
        content.append(document.Table((), (), [_key_row(key, writer) for key in record.key_results], [False] * 3))
    if record.claims:
        content.append(claims_notice(record.claims, writer))
    checks = sorted(record.find(Check), key=lambda found: found[1].passed)
    content += [notice(check, writer, step) for step, check in checks]
    return content + [notice(caution, writer, step) for step, caution in record.find(Caution)]


def _key_row(key: KeyResult, writer: Writer) -> list[Inline]:
    qualifier = joined((Run(", "),), writer.write(key.qualifier)) if key.qualifier else ()
    return [
        joined(capitalised(writer.meaning(key.symbol)), qualifier),
        writer.label(key.symbol),
        writer.write(key.value),
    ]
