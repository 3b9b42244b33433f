"""Lists, sets, tuples, dictionaries and unions."""

import json
from collections.abc import Callable
from typing import Any

from .scalars import SCALARS
from .shape import Converted, Fit, Invalid, Problem, Schema, Shape, convert_all, missing, refuse

NOTHING = SCALARS[type(None)]


def collection_shape(kind: type, item: Shape) -> Shape:
    name = kind.__name__

    def convert(value: Any) -> Converted:
        if not isinstance(value, list):
            raise refuse(f"{name.replace('frozen', 'frozen_')}_type", f"a valid {name}", value)
        items, fit = convert_all((index, item.convert, each) for index, each in enumerate(value))
        try:
            return Converted(kind(items), fit if kind is list else Fit.LOOSE)
        except TypeError:
            raise Invalid([Problem("set_item_not_hashable", "Set items should be hashable", value)]) from None

    unique = {"uniqueItems": True} if kind in (set, frozenset) else {}
    return Shape(f"{name}[{item.label}]", {"items": item.schema, "type": "array", **unique}, convert)


def tuple_shape(items: list[Shape]) -> Shape:
    def convert(value: Any) -> Converted:
        if not isinstance(value, list):
            raise refuse("tuple_type", "a valid tuple", value)
        if len(value) > len(items):
            message = f"Tuple should have at most {len(items)} items after validation, not {len(value)}"
            raise Invalid([Problem("too_long", message, value)])
        parts = [
            (index, item.convert, value[index]) if index < len(value) else (index, missing(value), None)
            for index, item in enumerate(items)
        ]
        return Converted(tuple(convert_all(parts).value), Fit.LOOSE)

    schema = {"maxItems": len(items), "minItems": len(items), "prefixItems": [item.schema for item in items]}
    return Shape(f"tuple[{', '.join(item.label for item in items)}]", {**schema, "type": "array"}, convert)


def mapping_shape(make: Callable[[Any], Any], key: Shape, item: Shape) -> Shape:
    def convert(value: Any) -> Converted:
        if not isinstance(value, dict):
            raise refuse("dict_type", "a valid dictionary", value)
        flat, fit = convert_all(
            part
            for name, each in value.items()
            for part in ((f"{name}.[key]", key.convert, name), (name, item.convert, each))
        )
        return Converted(make(zip(flat[::2], flat[1::2], strict=True)), fit)

    schema: Schema = {"additionalProperties": item.schema or True, "type": "object"}
    if key.is_named:
        schema["propertyNames"] = key.schema
    elif key.schema.get("type") == "string" and len(key.schema) > 1:
        schema["propertyNames"] = {name: value for name, value in key.schema.items() if name != "type"}
    return Shape(f"dict[{key.label},{item.label}]", schema, convert)


def any_of(members: list[Shape]) -> Schema:
    flat = [each for member in members for each in (member.schema.get("anyOf", [member.schema]))]
    distinct = list({json.dumps(each, sort_keys=True): each for each in flat}.values())
    return distinct[0] if len(distinct) == 1 else {"anyOf": distinct}


def union_shape(members: list[Shape]) -> Shape:
    others = [member for member in members if member is not NOTHING]
    is_optional = len(others) < len(members)

    def convert(value: Any) -> Converted:
        if value is None and is_optional:
            return Converted(None)
        if len(others) == 1:
            return others[0].convert(value)
        fitting, problems = [], []
        for member in others:
            try:
                fitting.append(member.convert(value))
            except Invalid as invalid:
                problems += invalid.under(member.label)
        if not fitting:
            raise Invalid(problems)
        return max(fitting, key=lambda converted: converted.fit)

    label = f"union[{','.join(member.label for member in members)}]"
    is_named = len(others) == 1 and others[0].is_named
    return Shape(label, any_of(others + [NOTHING] * is_optional), convert, is_named)
