"""The base of all spec models, and the types of their fields. A quantity becomes a float in SI."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, GetPydanticSchema, WithJsonSchema
from pydantic_core import core_schema

from ehvreport.spec.problems import Invalid
from ehvreport.spec.quantity import Quantity, read_real


class Model(BaseModel):
    """A table of the spec."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, validate_default=True, allow_inf_nan=False)

    def assumed(self, key: str) -> bool:
        """Whether the spec left this key to its default."""
        return key not in self.model_fields_set


def quantity(unit: str, sign: Literal["positive", "not negative", "any"] = "positive", *, most: str = "") -> Any:
    """Annotates a float as a quantity that reports show in `unit`."""

    def validate(value: object) -> Quantity:
        number = read_real(value, unit)
        if (sign == "positive" and number <= 0) or (sign == "not negative" and number < 0):
            bound = "above zero" if sign == "positive" else "zero or more"
            raise Invalid(f'"{value}" is out of range', f"Give a value that is {bound}.")
        if most and abs(number) > read_real(most, unit):
            raise Invalid(f'"{value}" is too large', f"Give at most {most}, and check the unit.")
        return number

    return GetPydanticSchema(
        lambda *_: core_schema.no_info_plain_validator_function(validate),
        WithJsonSchema({"type": "string", "examples": [f"1 {unit}"]}).__get_pydantic_json_schema__,
    )


def key(help: str, default: Any = ..., **constraints: Any) -> Any:
    """A key of a table. Its default is written as a spec would write it."""
    return Field(default, description=help, **constraints)


def on_route(at: float, length: float) -> float:
    """A place to the millimetre, so that the same one in miles and in kilometres is one place."""
    return float(length) if abs(at - length) < 1e-3 else round(at, 3)


Voltage = Annotated[float, quantity("kV")]
RouteLength = Annotated[float, quantity("km", most="20000 km")]
RoutePosition = Annotated[float, quantity("km", "not negative")]
Distance = Annotated[float, quantity("m")]
Offset = Annotated[float, quantity("m", "any")]
Angle = Annotated[float, quantity("deg", "any")]
Count = Annotated[int, Field(strict=True, ge=1)]
Factor = Annotated[float, Field(strict=True, gt=0)]
