"""What came of one spec, and how it reaches the terminal."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum

import typer


class Status(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2


@dataclass
class Outcome:
    status: Status = Status.DONE
    output: list[str] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)

    def fail(self) -> None:
        self.status = max(self.status, Status.FAILED)

    def error(self, *causes: object) -> "Outcome":
        self.status = Status.BAD_INPUT
        self.messages += [f"error: {cause}" for cause in causes]
        return self

    def show(self) -> None:
        for line in self.output:
            typer.echo(line)
        for line in self.messages:
            typer.echo(line, err=True)


def finish(outcomes: Iterable[Outcome]) -> None:
    """Shows each outcome as it comes, and exits with the worst status."""
    worst = Status.DONE
    for outcome in outcomes:
        outcome.show()
        worst = max(worst, outcome.status)
    raise typer.Exit(int(worst))
