"""The commands that help to write a spec."""

import json
from pathlib import Path
from typing import Annotated

import typer

from ehvreport.cli.files import create_files, replace_files
from ehvreport.cli.options import OutputFile
from ehvreport.cli.outcome import Outcome
from ehvreport.render.resources import TEMPLATES
from ehvreport.render.terminal import aligned
from ehvreport.spec.conductor import catalogue
from ehvreport.spec.problems import suggest
from ehvreport.spec.spelling import folded, same_name
from ehvreport.studies.registry import CASE_MODELS, STUDY_NAMES


def new(
    study: Annotated[str, typer.Argument(metavar="STUDY", help=", ".join(STUDY_NAMES), show_default=False)] = "",
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="Default: STUDY.toml")] = None,
) -> None:
    """Write a commented starter spec, which builds as it is.

    An existing file is never overwritten.

    Example: ehvreport new long_line my-line.toml
    """
    name = same_name(study, STUDY_NAMES)
    if name is None:
        fault = f'there is no study "{study}"' if study else "name a study"
        raise typer.BadParameter(f"{fault}. {suggest(study, STUDY_NAMES, 'studies')}")
    path = file or Path(f"{name}.toml")
    path = path / f"{name}.toml" if path.is_dir() else path if path.suffix else path.with_suffix(".toml")
    text, contents = (TEMPLATES / "starters" / f"{name}.toml").read_text(encoding="utf-8"), {}
    if (sample := TEMPLATES / "starters" / f"{name}.csv").exists():
        data = path.with_name(f"{path.stem}-measurements.csv")
        text = text.replace(f'"{sample.name}"', json.dumps(data.name, ensure_ascii=False))
        contents[data] = sample.read_bytes()
    with Outcome().catching() as outcome:
        create_files(contents := {path: text.encode(), **contents})
        outcome.output += map(str, contents)
        outcome.messages.append(
            f"Edit it, then run: ehvreport build {json.dumps(str(path)) if ' ' in str(path) else path}"
        )
    outcome.exit()


def schema(output: OutputFile = None) -> None:
    """Print the JSON Schema of a spec, for an editor's completion and help.

    Example: ehvreport schema -o ehvreport.schema.json, then start a spec with the line #:schema ./ehvreport.schema.json
    """
    from ehvreport.spec.schema import json_schema

    text = json.dumps(json_schema(CASE_MODELS), indent=2)
    with Outcome().catching() as outcome:
        if output:
            replace_files({output: f"{text}\n".encode()})
        outcome.output.append(str(output or text))
    outcome.exit()


def conductors(
    words: Annotated[list[str] | None, typer.Argument(metavar="[TEXT]", help="Part of a name or a family.")] = None,
) -> None:
    """List or search the conductor catalogue.

    Example: ehvreport conductors 400
    """
    text = " ".join(words or ())
    rows = [
        [
            row.name,
            row.family,
            f"{row.diameter * 1e3:g}",
            f"{row.area * 1e6:g}" if row.area else "",
            f"{row.resistance * 1e3:g}",
            row.resistance_kind,
            row.source + ("" if row.confirmed else " (unconfirmed)"),
        ]
        for row in catalogue()
        if any(folded(text) in folded(name) for name in (*row.spellings, row.family))
    ]
    header = ["Name", "Family", "Diameter, mm", "Area, mm²", "Ω/km", "Resistance", "Source"]
    nothing = f'No conductor matches "{text}". {suggest(text, (row.name for row in catalogue()), "conductors")}'
    lines = aligned([header, *rows], [False, False, True, True, True, False, False])
    (Outcome(output=list(lines)) if rows else Outcome(messages=[nothing])).exit()
