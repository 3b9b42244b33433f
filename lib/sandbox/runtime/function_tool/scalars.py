"""Types that hold one value."""

import contextlib
import decimal
import enum
import inspect
import pathlib
import re
import uuid
from collections.abc import Callable, Sequence
from typing import Any

from .shape import Converted, Fit, Invalid, Problem, Schema, Shape, refuse

JSON_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean", type(None): "null", list: "array"}
TRUTHS = dict.fromkeys(["1", "on", "t", "true", "y", "yes"], True) | dict.fromkeys(
    ["0", "off", "f", "false", "n", "no"], False
)


def to_none(value: Any) -> Converted:
    if value is not None:
        raise refuse("none_required", "None", value)
    return Converted(None)


def to_str(value: Any) -> Converted:
    if not isinstance(value, str):
        raise refuse("string_type", "a valid string", value)
    return Converted(value)


def to_bool(value: Any) -> Converted:
    if isinstance(value, bool):
        return Converted(value)
    if isinstance(value, str) and value.lower() in TRUTHS:
        return Converted(TRUTHS[value.lower()], Fit.LOOSE)
    if value in (0, 1):
        return Converted(bool(value), Fit.LOOSE)
    if isinstance(value, str | int) or (isinstance(value, float) and value.is_integer()):
        raise refuse("bool_parsing", "a valid boolean, unable to interpret input", value)
    raise refuse("bool_type", "a valid boolean", value)


def to_int(value: Any) -> Converted:
    if isinstance(value, str):
        if whole := re.fullmatch(r"\s*([+-]?\d+(?:_\d+)*)(?:\.0+)?\s*", value, re.ASCII):
            return Converted(int(whole[1]), Fit.LOOSE)
        raise refuse("int_parsing", "a valid integer, unable to parse string as an integer", value)
    if not isinstance(value, int | float):
        raise refuse("int_type", "a valid integer", value)
    if isinstance(value, float) and not value.is_integer():
        raise refuse("int_from_float", "a valid integer, got a number with a fractional part", value)
    return Converted(int(value), Fit.EXACT if type(value) is int else Fit.LOOSE)


def to_float(value: Any) -> Converted:
    if not isinstance(value, str | int | float):
        raise refuse("float_type", "a valid number", value)
    try:
        return Converted(float(value), {float: Fit.EXACT, int: Fit.CLOSE}.get(type(value), Fit.LOOSE))
    except (ValueError, OverflowError):
        raise refuse("float_parsing", "a valid number, unable to parse string as a number", value) from None


def to_decimal(value: Any) -> decimal.Decimal:
    number = decimal.Decimal(str(value))
    if not number.is_finite():
        raise ValueError(value)
    return number


def parsed(label: str, schema: Schema, wanted: str, parse: Callable[[Any], Any]) -> Shape:
    """A type that JSON lacks, made by a function that raises for what it cannot read."""

    def convert(value: Any) -> Converted:
        try:
            return Converted(parse(value), Fit.LOOSE)
        except (ValueError, TypeError, AttributeError, ArithmeticError, OSError):
            raise refuse(f"{label}_parsing", wanted, value) from None

    return Shape(label, schema, convert)


def text_of_format(name: str) -> Schema:
    return {"format": name, "type": "string"}


ANYTHING = Shape("any", {}, Converted)

SCALARS: dict[Any, Shape] = {
    Any: ANYTHING,
    object: ANYTHING,
    type(None): Shape("none", {"type": "null"}, to_none),
    str: Shape("str", {"type": "string"}, to_str),
    bool: Shape("bool", {"type": "boolean"}, to_bool),
    int: Shape("int", {"type": "integer"}, to_int),
    float: Shape("float", {"type": "number"}, to_float),
    bytes: parsed("bytes", text_of_format("binary"), "a valid bytes", str.encode),
    pathlib.Path: parsed("path", text_of_format("path"), "a valid path", pathlib.Path),
    uuid.UUID: parsed("uuid", text_of_format("uuid"), "a valid UUID", uuid.UUID),
    decimal.Decimal: parsed(
        "decimal", {"anyOf": [{"type": "number"}, {"type": "string"}]}, "a valid decimal", to_decimal
    ),
}


def choices_schema(values: Sequence[Any]) -> Schema:
    kinds = {JSON_TYPES.get(type(value)) for value in values}
    return {"enum": list(values), **({"type": kinds.pop()} if len(kinds) == 1 and None not in kinds else {})}


def not_among(code: str, values: Sequence[Any], value: Any) -> Invalid:
    *others, last = map(repr, values)
    return Invalid([Problem(code, f"Input should be {', '.join(others)}{' or ' * bool(others)}{last}", value)])


def literal_shape(choices: Sequence[Any]) -> Shape:
    values = [choice.value if isinstance(choice, enum.Enum) else choice for choice in choices]
    schema = choices_schema(values)
    if len(values) == 1:
        schema["const"] = schema.pop("enum")[0]

    def convert(value: Any) -> Converted:
        equal = [
            (type(each) is type(value), choice) for each, choice in zip(values, choices, strict=True) if each == value
        ]
        if not equal:
            raise not_among("literal_error", choices, value)
        is_exact, choice = max(equal, key=lambda pair: pair[0])
        return Converted(choice, Fit.EXACT if is_exact else Fit.LOOSE)

    return Shape(f"literal[{','.join(map(repr, choices))}]", schema, convert)


def enum_shape(kind: type[enum.Enum]) -> Shape:
    values = [member.value for member in kind]
    schema = {**choices_schema(values), "title": kind.__name__}
    # Python 3.10 gives every enumeration this docstring.
    if kind.__doc__ and kind.__doc__ != "An enumeration.":
        schema["description"] = inspect.cleandoc(kind.__doc__)
    read = to_int if issubclass(kind, int) else to_float if issubclass(kind, float) else Converted

    def convert(value: Any) -> Converted:
        with contextlib.suppress(Invalid, ValueError):
            return Converted(kind(read(value).value), Fit.LOOSE)
        raise not_among("enum", values, value)

    return Shape(kind.__name__, schema, convert, is_named=True)
