"""The text catalogues: templates/text/<language>/<scope>.toml."""

import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Any

from ehvreport.render.resources import TEMPLATES


class MissingTextError(LookupError):
    pass


@dataclass(frozen=True)
class Language:
    code: str

    def text(self, scope: str, key: str) -> str:
        """The scope's own entry, or else the common one."""
        return str(self._entry(scope, key))

    def symbol(self, scope: str, name: str) -> tuple[str, str]:
        """A symbol's markup and its meaning."""
        markup, meaning = self._entry(scope, f"symbols.{name}")
        return markup, meaning

    def word(self, key: str) -> str:
        return self.text("common", key)

    def _entry(self, scope: str, key: str) -> Any:
        found = entries(self.code, scope).get(key) or entries(self.code, "common").get(key)
        if found is None:
            raise MissingTextError(f"{self.code}/{scope}.toml has no {key}")
        return found


@cache
def entries(language: str, scope: str) -> dict[str, Any]:
    with (TEMPLATES / "text" / language / f"{scope}.toml").open("rb") as file:
        return _flat(tomllib.load(file), "")


def _flat(table: dict[str, Any], prefix: str) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in table.items():
        flat |= _flat(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return flat
