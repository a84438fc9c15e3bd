import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ehvreport.api import calculate
from ehvreport.cli.outcome import Outcome
from ehvreport.spec.files import Reader, from_disk
from ehvreport.spec.loader import load_spec
from ehvreport.studies.registry import CASE_MODELS


class Style(StrEnum):
    text = "text"
    md = "md"


def diff(
    files: Annotated[
        list[Path], typer.Argument(metavar="OLD NEW | SPEC", help="Specs or JSON results files.", show_default=False)
    ],
    rev: Annotated[str | None, typer.Option("--rev", metavar="REV", help="Take the old spec from git.")] = None,
    style: Annotated[
        Style, typer.Option("--format", case_sensitive=False, help="md is for a pull request.")
    ] = Style.text,
) -> None:
    """List the inputs, results and verdicts that changed.

    With --rev, the spec and all that it reads come from that git revision, and are compared with the present ones.
    The exit status is 1 if anything differs.

    Example: ehvreport diff --rev HEAD line.toml
    """
    from ehvreport.audit.changes import compare
    from ehvreport.audit.revision import revision_reader
    from ehvreport.audit.stored import Stored

    def side(path: Path, reader: Reader) -> Stored:
        if path.suffix.lower() == ".json":
            return Stored.read(path, reader)
        return Stored.of(calculate(load_spec(path, CASE_MODELS, reader)))

    if len(files) != (2 if rev is None else 1):
        raise typer.BadParameter("give two files, or --rev and one file")
    for path in files:
        if os.path.isdir(path) or path.suffix.lower() in (".md", ".html", ".pdf", ".docx"):  # noqa: PTH112
            raise typer.BadParameter(f"{path} is neither a spec nor a JSON results file")
    outcome, sides = Outcome(), []
    with outcome.catching():
        sides.append(side(files[0], from_disk if rev is None else revision_reader(rev, files[0])))
    if outcome.status and rev:
        outcome.messages.append(f"The above concerns revision {rev}.")
    with outcome.catching():
        sides.append(side(files[-1], from_disk))
    if len(sides) == 2:
        changes = compare(*sides)
        outcome.output += changes.as_markdown() if style == Style.md else changes.as_text()
        if changes:
            outcome.fail()
    outcome.exit()
