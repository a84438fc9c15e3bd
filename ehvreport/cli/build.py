from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from ehvreport.calculation import Calculation
from ehvreport.cli.files import replace_files
from ehvreport.cli.fleet import run_fleet
from ehvreport.cli.jobs import Job
from ehvreport.cli.options import REPORTS, Lang, Reports, Specs, Workers
from ehvreport.cli.outcome import Outcome
from ehvreport.render.formats import DEFAULT_FORMATS, FORMATS, Edition
from ehvreport.render.index import Entry, index_page
from ehvreport.render.language import Language
from ehvreport.render.resources import TEMPLATES
from ehvreport.render.terminal import alerts


def build(
    specs: Specs,
    output: Reports = REPORTS,
    formats: Annotated[
        str, typer.Option("--format", metavar="LIST", help=f"Any of {','.join(FORMATS)}, with commas between.")
    ] = ",".join(DEFAULT_FORMATS),
    lang: Lang = None,
    workers: Workers = None,
    watch: Annotated[bool, typer.Option("--watch", help="Build again whenever an input is saved.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 if a check or a claim fails.")] = False,
    templates: Annotated[
        Path | None,
        typer.Option(metavar="DIR", exists=True, file_okay=False, help="Templates or CSS that replace the built-in."),
    ] = None,
) -> None:
    """Calculate each spec and write its report.

    The files are DIR/<spec's stem>.<format>. A folder's subfolders are mirrored, and it gets an index.html.
    A failed check does not stop the build: the report says so.

    Example: ehvreport build line.toml --format pdf --lang uk
    """
    chosen = [name.strip().lower() for name in formats.split(",")]
    if unknown := [name for name in chosen if name not in FORMATS]:
        message = f'"{unknown[0]}" is not a format. Give any of {",".join(FORMATS)}, with no spaces'
        raise typer.BadParameter(message, param_hint="--format")
    if templates and not any((TEMPLATES / path.name).is_file() for path in templates.iterdir()):
        names = ", ".join(sorted(path.name for path in TEMPLATES.iterdir() if path.is_file()))
        raise typer.BadParameter(f"{templates} has no file that replaces one of {names}", param_hint="--templates")
    work = _Build(output, tuple(name for name in FORMATS if name in chosen), lang, strict, templates, watch)
    entries: dict[Path, Entry] = {}

    def note(job: Job, outcome: Outcome) -> None:
        entries[job.path] = outcome.entry or Entry(job.stem.as_posix(), errors=tuple(outcome.messages))

    def write_index(outcome: Outcome) -> None:
        if entries and any(spec.is_dir() for spec in specs):
            with outcome.catching():
                path = output / _index_name({entry.stem.casefold() for entry in entries.values()})
                replace_files({path: index_page(list(entries.values()), Language(lang or "en"), templates).encode()})
                outcome.output.append(str(path))

    if watch:
        from ehvreport.cli.watch import keep_building

        keep_building(specs, work, templates, note, write_index)
    closing = run_fleet(specs, work, workers, note)
    write_index(closing)
    closing.exit()


def _index_name(stems: set[str]) -> str:
    name = "index"
    while name in stems:
        name += "-of-reports"
    return f"{name}.html"


@dataclass(frozen=True)
class _Build:
    """`eagerly` writes each format as soon as it is ready, so that the HTML does not wait for the PDF."""

    output: Path
    formats: tuple[str, ...]
    language: str | None
    strict: bool
    templates: Path | None
    eagerly: bool

    def __call__(self, job: Job, calculation: Calculation, outcome: Outcome) -> None:
        edition = Edition(calculation, self.language, self.templates)
        outcome.messages += alerts(calculation, edition.language, with_failures=True)
        inputs = [file.path for file in calculation.spec.files]
        written: list[Path] = []
        for batch in [(name,) for name in self.formats] if self.eagerly else [self.formats]:
            contents = {}
            for name in batch:
                with outcome.catching():
                    contents[job.report(self.output, name)] = edition.render(name)
            replace_files(contents, spare=inputs)
            written += contents
        outcome.output += map(str, written)
        outcome.entry = Entry.of(job.stem.as_posix(), calculation, [path.suffix[1:] for path in written])
        if self.strict and not calculation.passed:
            outcome.fail()
