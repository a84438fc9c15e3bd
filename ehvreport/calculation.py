"""A spec together with the record of each of its cases."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ehvreport.sheet.blocks import Check
from ehvreport.sheet.record import Record
from ehvreport.spec.spec import Spec


@dataclass(frozen=True)
class Calculation:
    """A calculated spec, ready to render. Only `spec` and `passed` are public."""

    spec: Spec
    records: Mapping[str, Record] = field(repr=False)

    @property
    def passed(self) -> bool:
        """Whether every check of every case holds."""
        return all(check.passed for record in self.records.values() for _, check in record.find(Check))
