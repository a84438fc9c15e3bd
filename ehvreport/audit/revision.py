"""Reads files as they were in a git revision."""

import errno
import os
import subprocess
from pathlib import Path

from ehvreport.spec.files import Reader
from ehvreport.spec.problems import Problem, SpecError


def revision_reader(revision: str, spec: Path) -> Reader:
    def refuse(message: str, remedy: str) -> SpecError:
        return SpecError([Problem(str(spec), message, remedy)])

    def git(*words: str, given: bytes = b"") -> bytes | None:
        try:
            done = subprocess.run(["git", "-C", str(spec.parent), *words], input=given, capture_output=True)
        except OSError:
            raise refuse("--rev needs git, which was not found", "Install git, or compare two files.") from None
        return None if done.returncode else done.stdout

    top = git("rev-parse", "--show-toplevel")
    if top is None:
        raise refuse("the spec is not in a git repository", "Commit it first, or compare two files.")
    commit = git("rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}")
    if commit is None:
        raise refuse(f'the repository has no revision "{revision}"', "Name a commit, branch or tag, such as HEAD.")
    root = Path(os.fsdecode(top.rstrip(b"\r\n"))).resolve()

    def read(path: Path) -> bytes:
        place = path.parent.resolve() / path.name
        if place.is_relative_to(root):
            name = commit.strip() + b":" + os.fsencode(place.relative_to(root).as_posix())
            head, _, content = (git("cat-file", "--batch", "--follow-symlinks", given=name + b"\n") or b"").partition(
                b"\n"
            )
            if head.split()[1:2] == [b"blob"]:
                return content[:-1]
        raise OSError(errno.ENODATA, f"it is not in revision {revision}")

    return read
