"""Reads a spec and its includes, and reports every fault at once."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from ehvreport.spec.case import Case
from ehvreport.spec.fields import Model
from ehvreport.spec.files import Reader, SourceFile, from_disk, image_type, read_file
from ehvreport.spec.limits import DEEPEST_INCLUDE, MOST_CASES, MOST_FILES
from ehvreport.spec.line import Line, Site
from ehvreport.spec.messages import explain
from ehvreport.spec.problems import Invalid, KeyPath, Problem, SpecError, suggest
from ehvreport.spec.report import Report
from ehvreport.spec.spec import FORMAT, Spec
from ehvreport.spec.spelling import same_name
from ehvreport.spec.toml_file import TomlFile, parse

M = TypeVar("M", bound=Model)
_SHARED_KEYS = ("format", "include", "site", "line")
_MAIN_KEYS = (*_SHARED_KEYS, "report", "case")


class NoCasesError(SpecError):
    """The file has nothing to calculate: it may be one that others include, or no spec at all."""


def load_spec(path: Path, case_models: Mapping[str, type[Case]], reader: Reader = from_disk) -> Spec:
    try:
        source = read_file(path, path.parent, reader)
    except Invalid as fault:
        raise SpecError([Problem(str(path), fault.message, fault.remedy)]) from None
    return _Loader(parse(source), case_models, reader).load()


class _Loader:
    def __init__(self, main: TomlFile, case_models: Mapping[str, type[Case]], reader: Reader) -> None:
        self._main = main
        self._case_models = case_models
        self._reader = reader
        self._problems: list[Problem] = []
        self._files: dict[str, SourceFile] = {}
        self._data: dict[str, SourceFile] = {}
        self._defined_in: dict[KeyPath, TomlFile] = {}
        self._site: Site | None = Site()
        self._lines: dict[str, Line | None] = {}

    def load(self) -> Spec:
        main, tables = self._main, self._tables(self._main, "case")
        if len(tables) > MOST_CASES:
            remedy = f"Keep to {MOST_CASES}, and build a folder of specs."
            raise SpecError([main.problem(("case",), f"the spec has {len(tables)} cases", remedy)])
        self._take_shared(main, ())
        report = self._report()
        cases = {name: self._case(name, table) for name, table in tables.items()}
        problems = sorted(self._problems, key=lambda problem: (problem.file, problem.line or 0))
        if not cases and not problems:
            remedy = 'Add a table like [case.main] with study = "long_line", or start from `ehvreport new`.'
            raise NoCasesError([main.problem((), "the spec has no case to calculate", remedy)])
        if problems or not report or not self._site:
            meant_as_spec = tables or re.search(r"(?im)^\s*(study\s*=|\[+\s*case)", main.text)
            raise (SpecError if meant_as_spec else NoCasesError)(problems)
        lines = {name: line for name, line in self._lines.items() if line}
        valid = {name: case for name, case in cases.items() if case}
        return Spec(main.source.path, report, self._site, lines, valid, main, (*self._files.values(),), self._data)

    def _refuse(self, file: TomlFile, key: KeyPath, message: str, remedy: str) -> None:
        self._problems.append(file.problem(key, message, remedy))

    def _take_shared(self, file: TomlFile, including: tuple[str, ...]) -> None:
        """Takes the site and the lines of a file, after those of the files that it includes."""
        self._files[file.source.name] = file.source
        self._problems += file.faults
        self._check_format(file)
        allowed = _SHARED_KEYS if including else _MAIN_KEYS
        for name in [name for name in file.data if name not in allowed]:
            if name in _MAIN_KEYS:
                self._refuse(file, (name,), "an included file holds only site and lines", "Move this to the spec.")
            else:
                self._refuse(file, (name,), "this key is not known here", suggest(name, allowed, "keys"))
        self._take_includes(file, (*including, file.source.name))
        if "site" in file.data and self._is_new(file, ("site",)):
            self._site = self._validate(Site, file.data["site"], file, ("site",))
        for name, table in self._tables(file, "line").items():
            if self._is_new(file, ("line", name)):
                self._lines[name] = self._validate(Line, table, file, ("line", name))

    def _check_format(self, file: TomlFile) -> None:
        version = file.data.get("format", FORMAT)
        version = int(float(version)) if re.fullmatch(r"[0-9]{1,6}(\.0)?", str(version)) else version
        if type(version) is int and version > FORMAT:
            message = f"the file is in format {version}, and this ehvreport reads up to {FORMAT}"
            raise SpecError([file.problem(("format",), message, "Upgrade ehvreport.")])
        if type(version) is not int or version < 1:
            self._refuse(file, ("format",), "this is not a format number", f"Write format = {FORMAT}, or leave it out.")

    def _take_includes(self, file: TomlFile, chain: tuple[str, ...]) -> None:
        names = file.data.get("include", [])
        for index, name in enumerate(names if isinstance(names, list) else [names]):
            key = ("include", index)
            if not isinstance(name, str):
                self._refuse(file, key, "this must be a file name", 'Write include = ["lines.toml"].')
            elif source := self._read(file, key, name):
                if source.name in chain:
                    circle = " → ".join([*chain, source.name])
                    self._refuse(file, key, f"the includes run in a circle: {circle}", "Remove one of them.")
                elif len(chain) > DEEPEST_INCLUDE or len(self._files) >= MOST_FILES:
                    message = f"includes go more than {DEEPEST_INCLUDE} deep, or to more than {MOST_FILES} files"
                    raise SpecError([file.problem(key, message, "Merge some of the files.")])
                elif source.name not in self._files:
                    try:
                        self._take_shared(parse(source), chain)
                    except SpecError as error:
                        raise SpecError(dict.fromkeys([*self._problems, *error.problems])) from None

    def _read(self, file: TomlFile, key: KeyPath, name: str) -> SourceFile | None:
        # A path typed in Windows is to work everywhere.
        path = Path(os.path.normpath(file.source.path.parent / name.strip().replace("\\", "/")))
        try:
            if re.search(r"[\x00-\x1f]", name):
                raise Invalid("a backslash in double quotes starts an escape", "Write / between folders.")
            return read_file(path, self._main.source.path.parent, self._reader)
        except Invalid as fault:
            self._problems.append(file.locate(fault, key))
            return None

    def _read_data(self, key: KeyPath, name: str) -> SourceFile | None:
        if source := self._read(self._main, key, name):
            self._data[name] = self._files[source.name] = source
        return source

    def _is_new(self, file: TomlFile, key: KeyPath) -> bool:
        first = self._defined_in.setdefault(key, file)
        if first is not file:
            self._refuse(file, key, f"this is defined in {first.source.path} too", "Remove or rename one of the two.")
        return first is file

    def _tables(self, file: TomlFile, kind: str) -> dict[str, Any]:
        tables = file.data.get(kind, {})
        if isinstance(tables, dict) and all(isinstance(table, dict) for table in tables.values()):
            return tables
        self._refuse(file, (kind,), f"each {kind} needs a name", f"Start it with a heading like [{kind}.main].")
        return {}

    def _validate(self, model: type[M], table: object, file: TomlFile, key: KeyPath) -> M | None:
        try:
            return model.model_validate(table)
        except ValidationError as error:
            self._problems += [file.locate(fault, key) for fault in explain(error, model)]
            return None

    def _report(self) -> Report | None:
        report = self._validate(Report, self._main.data.get("report", {}), self._main, ("report",))
        if report and report.logo and (logo := self._read_data(("report", "logo"), report.logo)):
            try:
                image_type(logo.content)
            except Invalid as fault:
                self._problems.append(self._main.locate(fault, ("report", "logo")))
        return report

    def _case(self, name: str, table: dict[str, Any]) -> Case | None:
        key, study = ("case", name), table.get("study")
        if not isinstance(study, str) or not (known := same_name(study, self._case_models)):
            message = "the case names no study" if study is None else f'there is no study "{study}"'
            self._refuse(self._main, (*key, "study"), message, suggest(str(study or ""), self._case_models, "studies"))
            return None
        case = self._validate(self._case_models[known], table, self._main, key)
        if case:
            self._check_references(case, key)
        return case

    def _check_references(self, case: Case, key: KeyPath) -> None:
        for place, name in case.data_files().items():
            self._read_data((*key, *place), name)
        for place, name in case.line_names().items():
            if name not in self._lines:
                self._refuse(
                    self._main, (*key, *place), f'there is no line "{name}"', suggest(name, self._lines, "lines")
                )
        lines = {name: line for name in case.line_names().values() if (line := self._lines.get(name))}
        if self._site and lines.keys() == set(case.line_names().values()):
            self._problems += [self._main.locate(fault, key) for fault in case.faults(lines, self._site)]
