"""A spec together with the record of each of its cases."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ehvreport.sheet.record import Record
from ehvreport.spec.spec import Spec


@dataclass(frozen=True)
class Calculation:
    """A calculated spec, ready to render. Only `spec` and `passed` are public."""

    spec: Spec
    records: Mapping[str, Record] = field(repr=False)

    @property
    def passed(self) -> bool:
        """Whether every check holds and every claim agrees."""
        return all(record.passed for record in self.records.values())
