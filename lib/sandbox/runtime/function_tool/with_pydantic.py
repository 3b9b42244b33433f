"""Parameters whose types only Pydantic can describe."""

import typing
import warnings
from collections.abc import Callable
from typing import Annotated, Any

import pydantic
from pydantic import PydanticUserError
from pydantic.fields import FieldInfo

from .records import ABSENT, Field
from .shape import Schema

__all__ = ["PydanticUserError", "with_pydantic"]


def inline(schema: Any, definitions: Schema, within: tuple[str, ...] = ()) -> Any:
    """Replaces each reference, and what stands beside it, by its target. A model within itself is any object."""
    if isinstance(schema, list):
        return [inline(item, definitions, within) for item in schema]
    if not isinstance(schema, dict):
        return schema
    if not isinstance(schema.get("$ref"), str):
        return {key: inline(value, definitions, within) for key, value in schema.items()}
    name = schema["$ref"].rpartition("/")[2]
    if name in within:
        return {"title": name, "type": "object"}
    return inline(definitions[name], definitions, (*within, name))


def declaration_of(field: Field) -> tuple[Any, Any]:
    if isinstance(field.default, FieldInfo):
        return field.annotation, field.default
    extras = field.annotation.__metadata__ if typing.get_origin(field.annotation) is Annotated else ()
    is_described = any(isinstance(extra, FieldInfo) and extra.description for extra in extras)
    options = {} if is_described else {"description": field.description}
    if field.default is not ABSENT:
        options["default"] = field.default
    return field.annotation, pydantic.Field(**options)


def with_pydantic(title: str, fields: list[Field]) -> tuple[Schema, Callable[[dict[str, Any]], dict[str, Any]]]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model = pydantic.create_model(title, **{field.name: declaration_of(field) for field in fields})
        schema = model.model_json_schema()
    definitions = schema.pop("$defs", {})
    return inline(schema, definitions), lambda arguments: dict(model.model_validate(arguments))
