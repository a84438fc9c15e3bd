"""Says what pydantic found in an engineer's words."""

from collections.abc import Iterator
from functools import partial
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ehvreport.spec.line import Line, Site
from ehvreport.spec.problems import Invalid, KeyPath, suggest
from ehvreport.spec.report import Report

_TABLE = ("this must be a table", "Write it as { key = value, … }, or under a [heading].")
_LIST = ("this must be a list", "Put the entries in square brackets, like [first, second].")
_TRUTH = ("this must be true or false", "Write one of these two words, in small letters and without quotes.")
_FIXED = {
    "string_type": ("this must be text", "Put it in straight quotes."),
    "int_type": ("this must be a whole number", "Write it without quotes or a decimal point, like 2."),
    "float_type": ("this must be a plain number", "Write it without quotes or a unit, like 1.05."),
    "finite_number": ("this must be a finite number", "Write an ordinary number."),
    "bool_type": _TRUTH,
    "bool_parsing": _TRUTH,
    "model_type": _TABLE,
    "dict_type": _TABLE,
    "tuple_type": _LIST,
    "list_type": _LIST,
}
_HOMES = {
    "above the first heading": {"format", "include"},
    "under [report]": Report.model_fields.keys(),
    "under [site]": Site.model_fields.keys(),
    "under a [line.NAME] heading": Line.model_fields.keys(),
}
_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


def explain(error: ValidationError, model: type[BaseModel]) -> Iterator[Invalid]:
    found = error.errors(include_url=False)
    faults = [_fault(details, model) for details in found]
    meant = {
        (e["loc"][:-1], f.remedy.split('"')[1])
        for e, f in zip(found, faults, strict=True)
        if f.remedy.startswith("Did")
    }
    for details, fault in zip(found, faults, strict=True):
        key = details["loc"]
        # A key that was misspelt is not also missing.
        if details["type"] == "missing" and (key[:-1], key[-1]) in meant:
            continue
        # A list whose entries were all refused is not also too short.
        if (
            details["type"] == "too_short"
            and details["input"]
            and any(e["loc"][: len(key)] == key != e["loc"] for e in found)
        ):
            continue
        yield Invalid(fault.message, fault.remedy, (*key, *fault.key))


def _fault(details: ErrorDetails, model: type[BaseModel]) -> Invalid:
    kind, key, context = details["type"], details["loc"], details.get("ctx", {})
    if isinstance(context.get("error"), Invalid):
        return Invalid(*context["error"].args)
    if kind == "extra_forbidden":
        nearest = partial(suggest, str(key[-1]), _keys(model, key[:-1]), "keys")
        misplaced = None if nearest(cutoff=0.85).startswith("Did") else _misplaced(key, details["input"])
        return Invalid("this key is not known here", misplaced or nearest())
    if kind == "missing":
        return Invalid("this key is missing", f"Add it. {_keys(model, key[:-1]).get(str(key[-1]), '')}".strip())
    if kind == "literal_error":
        choices = context["expected"].replace("'", '"')
        return Invalid(f'"{details["input"]}" is not one of the choices', f"Write {choices}.")
    if kind == "too_short":
        return Invalid("this list is too short", f"Give at least {context['min_length']}.")
    if kind == "too_long":
        return Invalid("this list is too long", f"Give at most {context['max_length']} entries.")
    for bound, words in _BOUNDS.items():
        if bound in context:
            return Invalid(f"{details['input']} is out of range", f"Give a value that is {words} {context[bound]:g}.")
    return Invalid(*_FIXED.get(kind, ("this value cannot be used", "Compare it with the spec reference.")))


def _misplaced(key: KeyPath, value: object) -> str | None:
    """A key belongs to the last heading above it, and a dot in a heading starts a table: newcomers expect neither."""
    if len(key) > 1:
        return None
    if isinstance(value, dict) and value.keys() & {"study", "conductor", "per_km"}:
        return 'A name with a dot in it needs quotes, like [line."L-330.1"].'
    homes = (place for place, keys in _HOMES.items() if key[0] in keys)
    return next((f"It belongs {place}: move it there." for place in homes), None)


def _keys(model: type[BaseModel], table: KeyPath) -> dict[str, str]:
    """The keys of a nested table, each with its help."""
    for part in table:
        fields = {field.alias or name: field for name, field in model.model_fields.items()}
        if part in fields:
            model = next(_models_in(fields[str(part)].annotation), model)
    return {field.alias or name: field.description or "" for name, field in model.model_fields.items()}


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
