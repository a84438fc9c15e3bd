from pathlib import Path
from typing import Annotated

import typer

from ehvreport.api import calculate, load
from ehvreport.cli.files import OutputError, replace_files
from ehvreport.cli.options import Lang, Specs
from ehvreport.cli.outcome import Outcome, finish
from ehvreport.render.errors import RenderError
from ehvreport.render.formats import DEFAULT_FORMATS, FORMATS, Edition
from ehvreport.render.terminal import alerts
from ehvreport.spec.problems import SpecError


def build(
    specs: Specs,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="Where to write.")] = Path("reports"),
    formats: Annotated[
        str, typer.Option("--format", metavar="LIST", help=f"Any of {','.join(FORMATS)}, with commas between.")
    ] = ",".join(DEFAULT_FORMATS),
    lang: Lang = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 if a check fails.")] = False,
) -> None:
    """Calculate each spec and write its report.

    The files are DIR/<spec's stem>.<format>. A failed check does not stop the build: the report says so.

    Example: ehvreport build line.toml --format pdf --lang uk
    """
    chosen = list(dict.fromkeys(name.strip().lower() for name in formats.split(",")))
    if unknown := [name for name in chosen if name not in FORMATS]:
        raise typer.BadParameter(f'"{unknown[0]}" is not one of {", ".join(FORMATS)}', param_hint="--format")
    finish(_build(spec, output, chosen, lang, strict) for spec in specs)


def _build(path: Path, output: Path, formats: list[str], language: str | None, strict: bool) -> Outcome:
    try:
        edition = Edition(calculate(load(path)), language)
    except SpecError as error:
        return Outcome().error(*error.problems)
    outcome = Outcome(messages=alerts(edition.calculation, edition.language, with_failures=True))
    contents = {}
    for name in formats:
        try:
            contents[output / f"{path.stem}.{name}"] = edition.render(name)
        except RenderError as error:
            outcome.error(error)
    try:
        replace_files(contents)
    except OutputError as error:
        return outcome.error(error)
    outcome.output += map(str, contents)
    if strict and not edition.calculation.passed:
        outcome.fail()
    return outcome
