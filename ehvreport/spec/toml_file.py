"""One parsed TOML file, which can say where a fault in it lies."""

import re
import tomllib
from dataclasses import dataclass
from typing import Any

from ehvreport.spec.decoding import decode
from ehvreport.spec.files import SourceFile
from ehvreport.spec.locate import line_of
from ehvreport.spec.problems import Invalid, KeyPath, Problem, SpecError, dotted

_LONGEST_QUOTE = 160


@dataclass(frozen=True)
class TomlFile:
    source: SourceFile
    text: str
    data: dict[str, Any]

    def problem(self, key: KeyPath, message: str, remedy: str) -> Problem:
        line = line_of(self.text, key)
        return Problem(str(self.source.path), message, remedy, line, dotted(key), _quote(self.text, line))

    def locate(self, fault: Invalid, within: KeyPath = ()) -> Problem:
        return self.problem((*within, *fault.key), fault.message, fault.remedy)


def parse(source: SourceFile) -> TomlFile:
    try:
        text = decode(source.content)
    except Invalid as fault:
        raise SpecError([Problem(str(source.path), fault.message, fault.remedy)]) from None
    try:
        return TomlFile(source, text, tomllib.loads(text))
    except (ValueError, RecursionError) as error:
        place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
        line = int(place[1]) if place and place[1] else text.rstrip().count("\n") + 1
        cause = str(error)[: place.start()] if place else "a value is too large or too deeply nested"
        remedy = 'Write each entry as key = "value", with straight quotes around text and quantities.'
        problem = Problem(str(source.path), f"this is not valid TOML: {cause}", remedy, line, "", _quote(text, line))
        raise SpecError([problem]) from None


def _quote(text: str, line: int | None) -> str:
    quote = text.split("\n")[line - 1].strip() if line else ""
    return quote if len(quote) <= _LONGEST_QUOTE else quote[:_LONGEST_QUOTE] + "…"
