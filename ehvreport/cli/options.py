"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class LanguageCode(StrEnum):
    en = "en"
    ru = "ru"
    uk = "uk"


Specs = Annotated[list[Path], typer.Argument(metavar="SPEC...", help="TOML spec files.", show_default=False)]
Lang = Annotated[
    LanguageCode | None,
    typer.Option("--lang", case_sensitive=False, help="Language. Default: the spec's, or English.", show_default=False),
]
