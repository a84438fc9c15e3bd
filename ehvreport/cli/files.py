"""Writes output so that a reader sees the old file or the new one, and never a part."""

import errno
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

_REMEDIES = {
    errno.ENOSPC: "Free some space, or choose another place.",
    errno.EDQUOT: "Free some space, or choose another place.",
    errno.EACCES: "Close the file if it is open in a viewer, or choose a place where you may write.",
}


class OutputError(Exception):
    pass


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "a file is in the way of its folder" if error.errno in (errno.EEXIST, errno.ENOTDIR) else error.strerror
        remedy = _REMEDIES.get(error.errno or 0, "Choose another place.")
        raise OutputError(f"{path}: cannot be written: {cause}\n  {remedy}") from error


def replace_files(contents: Mapping[Path, bytes], spare: Sequence[Path] = ()) -> None:
    """All are written beside their places first, so a full disk replaces none of them. `spare` are the inputs."""
    drafts = {path: path.parent / f".ehvreport-{os.getpid()}-{i}.tmp" for i, path in enumerate(contents)}
    try:
        for path, content in contents.items():
            with _writing(path):
                if path.exists() and (not path.is_file() or any(map(path.samefile, spare))):
                    raise OutputError(f"{path}: cannot be written: it is an input, or no file\n  Choose another place.")
                path.parent.mkdir(parents=True, exist_ok=True)
                drafts[path].write_bytes(content)
        for path, draft in list(drafts.items()):
            with _writing(path):
                draft.replace(path)
            del drafts[path]
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def create_files(contents: Mapping[Path, bytes]) -> None:
    """Writes all, or none if one exists."""
    for path in contents:
        if os.path.lexists(path):
            raise OutputError(f"{path}: it exists already, and is left as it is\n  Choose another name.")
    replace_files(contents)
