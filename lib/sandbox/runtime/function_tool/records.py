"""Types with named fields: a function's parameters, dataclasses, typed dictionaries and named tuples."""

import contextlib
import copy
import dataclasses
import datetime
import decimal
import enum
import inspect
import json
import pathlib
import typing
import uuid
from typing import Any, NamedTuple

from .shape import Converted, Fit, Schema, Shape, ShapeOf, convert_all, missing, refuse
from .times import duration_text

ABSENT = object()


class Field(NamedTuple):
    name: str
    annotation: Any
    is_required: bool
    default: Any = ABSENT
    description: str | None = None


def as_json(value: Any) -> Any:
    if isinstance(value, enum.Enum):
        return value.value
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat().replace("+00:00", "Z")
    if isinstance(value, datetime.timedelta):
        return duration_text(value)
    if isinstance(value, pathlib.PurePath | uuid.UUID | decimal.Decimal):
        return str(value)
    if isinstance(value, set | frozenset):
        return sorted(value)
    return value.decode() if isinstance(value, bytes) else dataclasses.asdict(value)


def property_of(field: Field, shape: Shape) -> Schema:
    if shape.is_named and "anyOf" not in shape.schema:
        return shape.schema
    schema = dict(shape.schema)
    if not shape.is_named:
        schema["title"] = field.name.title().replace("_", " ").strip()
    if field.description is not None:
        schema["description"] = field.description
    if field.default is not ABSENT:
        # A default that JSON cannot hold still applies; the model is just not shown it.
        with contextlib.suppress(TypeError, ValueError):
            schema["default"] = json.loads(json.dumps(field.default, default=as_json, allow_nan=False))
    return schema


class Fields:
    """Converts an object's known keys and drops the others."""

    def __init__(self, fields: list[Field], shape_of: ShapeOf) -> None:
        self.fields = [(field, shape_of(field.annotation)) for field in fields]
        required = [field.name for field in fields if field.is_required]
        properties = {field.name: property_of(field, shape) for field, shape in self.fields}
        self.schema: Schema = {
            "properties": properties,
            "type": "object",
            **({"required": required} if required else {}),
        }

    def convert(self, value: Any) -> Converted:
        if not isinstance(value, dict):
            raise refuse("dict_type", "a valid dictionary", value)
        parts = [
            (field.name, shape.convert if field.name in value else missing(value), value.get(field.name))
            for field, shape in self.fields
            if field.name in value or field.is_required
        ]
        values, fit = convert_all(parts)
        # As in Pydantic, a call that changes a default list does not change it for the next.
        defaults = {
            field.name: copy.deepcopy(field.default)
            for field, _ in self.fields
            if type(field.default) in (list, dict, set)
        }
        return Converted(defaults | dict(zip([name for name, _, _ in parts], values, strict=True)), fit)


def is_named_tuple(kind: type) -> bool:
    return issubclass(kind, tuple) and hasattr(kind, "_fields")


def is_record(kind: type) -> bool:
    return dataclasses.is_dataclass(kind) or hasattr(kind, "__required_keys__") or is_named_tuple(kind)


def fields_of(kind: type) -> list[Field]:
    hints = typing.get_type_hints(kind, include_extras=True)
    if is_named_tuple(kind):
        defaults = kind._field_defaults
        return [
            Field(name, hints.get(name, Any), name not in defaults, defaults.get(name, ABSENT)) for name in kind._fields
        ]
    if not dataclasses.is_dataclass(kind):
        return [Field(name, hint, name in kind.__required_keys__) for name, hint in hints.items()]
    return [
        Field(each.name, hints[each.name], each.default_factory is dataclasses.MISSING)
        if each.default is dataclasses.MISSING
        else Field(each.name, hints[each.name], False, each.default)
        for each in dataclasses.fields(kind)
        if each.init
    ]


def record_shape(kind: type, shape_of: ShapeOf) -> Shape:
    fields = Fields(fields_of(kind), shape_of)
    names = list(fields.schema["properties"])
    if is_named_tuple(kind):
        items = list(fields.schema["properties"].values())
        least = len(fields.schema.get("required", []))
        schema = {"maxItems": len(items), "minItems": least, "prefixItems": items, "type": "array"}
    else:
        schema = {**fields.schema, "title": kind.__name__}
        # A dataclass with no docstring is given its signature as one.
        if kind.__doc__ and not kind.__doc__.startswith(f"{kind.__name__}("):
            schema["description"] = inspect.cleandoc(kind.__doc__)

    def convert(value: Any) -> Converted:
        if is_named_tuple(kind) and isinstance(value, list) and len(value) <= len(names):
            value = dict(zip(names, value, strict=False))
        values, fit = fields.convert(value)
        return Converted(kind(**values), fit if issubclass(kind, dict) else Fit.LOOSE)

    return Shape(kind.__name__, schema, convert, is_named=True)
