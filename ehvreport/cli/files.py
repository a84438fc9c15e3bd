"""Writes output so that a reader sees the old file or the new one, and never a part."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path


class OutputError(Exception):
    pass


def replace_files(contents: Mapping[Path, bytes]) -> None:
    """All are written beside their places first, so a full disk replaces none of them."""
    drafts = {path: path.with_name(f".ehvreport-{os.getpid()}-{i}.tmp") for i, path in enumerate(contents)}
    path = Path()
    try:
        for path, content in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path].write_bytes(content)
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        remedy = "Close the file if it is open, free some space, or choose another folder with -o."
        raise OutputError(f"{path}: cannot be written: {error.strerror}\n  {remedy}") from error
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
