"""What every export starts from."""

import re
from dataclasses import dataclass

from ehvreport.render.language import Language
from ehvreport.render.writer import Writer
from ehvreport.sheet.blocks import Caution, Check
from ehvreport.sheet.record import Record
from ehvreport.spec.spec import Spec
from ehvreport.version import __version__


@dataclass(frozen=True)
class Exported:
    """`base_power` is for the programs that work in per unit."""

    spec: Spec
    name: str
    record: Record
    base_power: float

    @property
    def identifier(self) -> str:
        """The case's name in the letters that every program takes."""
        name = re.sub(r"\W+", "_", self.name, flags=re.ASCII).strip("_")
        return name if name[:1].isalpha() else f"case_{name or list(self.spec.cases).index(self.name) + 1}"

    def remarks(self) -> list[str]:
        """Where the numbers come from, and all that speaks against them, a line each."""
        writer = Writer(Language("en"))
        lines = [
            f"ehvreport {__version__}, case {self.name} of {self.spec.path.name}, inputs {self.spec.fingerprint[:16]}",
            *(f"Failed check: {writer.text(c.requirement)}" for _, c in self.record.find(Check) if not c.passed),
            *(f"Warning: {writer.text(caution.text)}" for _, caution in self.record.find(Caution)),
        ]
        return [" ".join(writer.text(line).split()) for line in lines]


def number(value: float) -> str:
    return f"{value + 0:.10g}"
