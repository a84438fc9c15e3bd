"""What came of one spec, and how it reaches the terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import IntEnum

import typer

from ehvreport.cli.files import OutputError
from ehvreport.render.errors import RenderError
from ehvreport.render.index import Entry
from ehvreport.spec.problems import SpecError


class Status(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2


@dataclass
class Outcome:
    """`entry` is the spec's row in a folder's index."""

    status: Status = Status.DONE
    output: list[str] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)
    is_skipped: bool = False
    entry: Entry | None = None

    def fail(self) -> None:
        self.status = max(self.status, Status.FAILED)

    def error(self, *causes: object) -> "Outcome":
        self.status = Status.BAD_INPUT
        self.messages += [f"error: {cause}" for cause in causes]
        return self

    @contextmanager
    def catching(self) -> Iterator["Outcome"]:
        """Turns what the user can mend into messages."""
        try:
            yield self
        except SpecError as error:
            self.error(*error.problems)
        except (RenderError, OutputError) as error:
            self.error(error)

    def show(self) -> None:
        for stream, lines in ((sys.stdout, self.output), (sys.stderr, self.messages)):
            if lines:
                print("\n".join(lines), file=stream, flush=True)

    def exit(self) -> None:
        self.show()
        raise typer.Exit(int(self.status))
