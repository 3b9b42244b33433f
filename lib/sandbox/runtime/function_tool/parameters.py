"""A function's parameters: the schema that the model sees, and the conversion of what it sends."""

import importlib.util
import inspect
import types
import typing
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

from .failures import ToolError
from .records import ABSENT, Field, Fields
from .shape import Invalid, NeedsPydantic, Schema
from .shapes import shape_of

TOKEN = "cancellation_token"


class Parameters(NamedTuple):
    schema: Schema
    convert: Callable[[dict[str, Any]], dict[str, Any]]


def annotation_of(parameter: inspect.Parameter, namespace: dict[str, Any]) -> Any:
    if parameter.annotation is parameter.empty:
        return type(parameter.default) if type(parameter.default) in (bool, int, float, str) else Any
    holder = types.SimpleNamespace(__annotations__={"hint": parameter.annotation})
    return typing.get_type_hints(holder, namespace, include_extras=True)["hint"]


def field_of(parameter: inspect.Parameter, namespace: dict[str, Any]) -> Field:
    annotation, description = annotation_of(parameter, namespace), parameter.name
    if typing.get_origin(annotation) is Annotated and isinstance(annotation.__metadata__[0], str):
        annotation, description = typing.get_args(annotation)[:2]
    default = ABSENT if parameter.default is parameter.empty else parameter.default
    return Field(parameter.name, annotation, default is ABSENT, default, description)


def tidy(schema: Any, is_names: bool = False) -> Any:
    """Keywords in alphabetical order, and properties in the author's, as Pydantic writes them."""
    if isinstance(schema, list):
        return [tidy(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    if is_names:
        return {name: tidy(value) for name, value in schema.items()}
    return {
        key: value if key == "default" else tidy(value, key == "properties") for key, value in sorted(schema.items())
    }


def with_standard_library(title: str, fields: list[Field]) -> Parameters:
    if any(type(field.default).__name__ == "FieldInfo" for field in fields):
        raise NeedsPydantic("Field")
    record = Fields(fields, shape_of)

    def convert(arguments: dict[str, Any]) -> dict[str, Any]:
        try:
            return record.convert(arguments).value
        except Invalid as invalid:
            raise ValueError(invalid.report(title)) from None

    return Parameters(record.schema, convert)


def read_parameters(name: str, signature: inspect.Signature, namespace: dict[str, Any]) -> Parameters:
    """Pydantic is used only for types that the standard library does not define."""
    fields = [
        field_of(parameter, namespace)
        for parameter in signature.parameters.values()
        if parameter.name != TOKEN and parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    ]
    try:
        schema, convert = with_standard_library(f"{name}args", fields)
    except NeedsPydantic as unknown:
        refusal = ToolError(
            f"a model cannot supply the type {unknown}; use plain types, a dataclass or a Pydantic model"
        )
        if not importlib.util.find_spec("pydantic"):
            raise refusal from None
        from .with_pydantic import PydanticUserError, with_pydantic

        try:
            schema, convert = with_pydantic(f"{name}args", fields)
        except PydanticUserError as error:
            raise ToolError(f"{refusal} ({error.message.splitlines()[0]})") from None
    outline = {"type": "object", "properties": tidy(schema["properties"], True), "required": schema.get("required", [])}
    return Parameters({**outline, "additionalProperties": False}, convert)
