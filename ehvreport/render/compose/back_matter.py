"""The symbols, the references, and what the report was made from."""

from dataclasses import replace

from ehvreport.render.compose.case import REFERENCES_ID
from ehvreport.render.document import Block, Items, Paragraph, Section, Table
from ehvreport.render.inline import Inline, as_text, capitalised
from ehvreport.render.writer import Writer
from ehvreport.sheet.text import Text
from ehvreport.spec.spec import Spec
from ehvreport.version import __version__

_SHORT_DIGEST = 16


def back_matter(spec: Spec, references: list[Text], writer: Writer) -> list[Section]:
    works = Items([writer.write(work) for work in references], REFERENCES_ID)
    cited = [Section(REFERENCES_ID, writer.word("headings.references"), [works])] if references else []
    return [_symbols(writer), *cited, _provenance(spec, writer)]


def _symbols(writer: Writer) -> Section:
    rows: dict[tuple[str, str], list[Inline]] = {}
    for sym in list(writer.symbols.values()):
        sign, meaning = writer.label(replace(sym, label="")), capitalised(writer.meaning(sym))
        rows.setdefault((as_text(sign), as_text(meaning)), [sign, meaning, writer.unit(sym.unit)])
    ordered = [rows[key] for key in sorted(rows, key=lambda key: (key[0].casefold(), key))]
    header = [writer.word(f"columns.{name}") for name in ("symbol", "meaning", "unit")]
    return Section("symbols", writer.word("headings.symbols"), [Table((), header, ordered, [False] * 3, (14, 73, 13))])


def _provenance(spec: Spec, writer: Writer) -> Section:
    files = [[writer.write(file.name), writer.write(file.digest[:_SHORT_DIGEST])] for file in spec.files]
    content: list[Block] = [
        Paragraph(writer.word("about.digits")),
        Paragraph(writer.word("about.tool", version=__version__)),
        Paragraph(writer.word("about.fingerprint", fingerprint=spec.fingerprint), "lead"),
        Table((), [writer.word("columns.file"), writer.word("columns.digest")], files, [False] * 2),
    ]
    return Section("about", writer.word("headings.about"), content)
