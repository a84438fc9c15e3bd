"""The `[report]` table: the title block and the look of the report."""

import datetime
from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator

from ehvreport.spec.fields import Model, key

Language = Literal["en", "ru", "uk"]
LANGUAGES: tuple[Language, ...] = get_args(Language)


def _as_written(value: object) -> object:
    if isinstance(value, datetime.date):
        return value.isoformat()
    return str(value) if type(value) is int else value


# `revision = 2` and `date = 2026-03-01` are natural TOML for what is only ever printed.
Caption = Annotated[str, BeforeValidator(_as_written, json_schema_input_type=str | int)]


class Revision(Model):
    revision: Caption = key("Its number or letter.")
    date: Caption = key("When it was issued.", "")
    description: str = key("What changed.", "")
    author: str = key("Who made it.", "")


class Report(Model):
    title: str = key("The report's title.", "")
    language: Language = key("Language of the report.", "en")
    project: Caption = key("Project name or number.", "")
    document: Caption = key("Document number.", "")
    revision: Caption = key("Revision number or letter.", "")
    date: Caption = key("Date of issue. The clock is never used.", "")
    author: str = key("Who prepared the report.", "")
    checked_by: str = key("Who checked it.", "")
    approved_by: str = key("Who approved it.", "")
    purpose: str = key("A paragraph on what the calculation is for.", "")
    revisions: tuple[Revision, ...] = key("The revision table.", ())
    logo: str = key("A PNG, JPEG or SVG file, relative to the spec.", "")
    paper: Literal["A4", "Letter"] = key("Paper size.", "A4")
