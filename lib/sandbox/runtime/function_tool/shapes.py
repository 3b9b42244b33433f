"""From an annotation to its shape."""

import collections
import enum
import functools
import types
import typing
from collections import abc
from typing import Annotated, Any, Literal

from .containers import collection_shape, mapping_shape, tuple_shape, union_shape
from .records import is_record, record_shape
from .scalars import ANYTHING, SCALARS, enum_shape, literal_shape
from .shape import NeedsPydantic, Shape
from .times import TIMES

PLAIN = SCALARS | TIMES
COLLECTIONS = {
    **{kind: kind for kind in (list, tuple, set, frozenset, collections.deque)},
    **dict.fromkeys((abc.Sequence, abc.MutableSequence, abc.Iterable, abc.Collection), list),
    abc.Set: frozenset,
    abc.MutableSet: set,
}
MAPPINGS = {dict: dict, abc.Mapping: dict, abc.MutableMapping: dict, collections.OrderedDict: collections.OrderedDict}
MARKERS = ("Required", "NotRequired", "ReadOnly", "Final")


def class_shape(kind: type, within: tuple[type, ...]) -> Shape:
    if hasattr(kind, "__pydantic_fields__") or hasattr(kind, "__get_pydantic_core_schema__"):
        raise NeedsPydantic(kind.__name__)
    if issubclass(kind, enum.Enum):
        return enum_shape(kind)
    if not is_record(kind):
        raise NeedsPydantic(kind.__name__)
    if kind in within:
        # A schema with no references cannot repeat itself, but the conversion can.
        schema = {"title": kind.__name__, "type": "object"}
        return Shape(kind.__name__, schema, lambda value: shape_of(kind).convert(value), is_named=True)
    return record_shape(kind, functools.partial(shape_of, within=(*within, kind)))


def shape_of(annotation: Any, within: tuple[type, ...] = ()) -> Shape:
    """`within` holds the classes whose fields are being described. Raises NeedsPydantic for a type of a library."""
    inner = functools.partial(shape_of, within=within)
    origin = typing.get_origin(annotation) or annotation or type(None)
    arguments = typing.get_args(annotation)
    if origin is Annotated and all(isinstance(extra, str) for extra in arguments[1:]):
        return inner(arguments[0])
    if arguments and getattr(origin, "_name", None) in MARKERS:
        return inner(arguments[0])
    if origin is Literal:
        return literal_shape(arguments)
    if origin in (typing.Union, types.UnionType):
        return union_shape([inner(member) for member in arguments])
    if origin is tuple and arguments and arguments[-1] is not ...:
        return tuple_shape([inner(item) for item in arguments])
    if origin in COLLECTIONS:
        return collection_shape(COLLECTIONS[origin], inner(arguments[0]) if arguments else ANYTHING)
    if origin in MAPPINGS:
        return mapping_shape(MAPPINGS[origin], *map(inner, arguments or (Any, Any)))
    if origin in PLAIN:
        return PLAIN[origin]
    if isinstance(origin, typing.NewType):
        return inner(origin.__supertype__)
    if isinstance(origin, typing.TypeVar):
        return inner(origin.__bound__ or Any)
    if type(origin).__name__ == "TypeAliasType":
        return ANYTHING if origin in within else shape_of(origin.__value__, (*within, origin))
    if isinstance(origin, type) and origin is not Annotated:
        return class_shape(origin, within)
    raise NeedsPydantic(annotation)
