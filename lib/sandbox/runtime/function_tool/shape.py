"""What a type annotation means for JSON: a schema, and a conversion as lenient as Pydantic's."""

from collections.abc import Callable, Iterable
from enum import IntEnum
from typing import Any, NamedTuple

Schema = dict[str, Any]
LONGEST_INPUT = 50


class Fit(IntEnum):
    """How much a value had to change. A union takes the member that fits best."""

    LOOSE = 0
    CLOSE = 1
    EXACT = 2


class Converted(NamedTuple):
    value: Any
    fit: Fit = Fit.EXACT


class Shape(NamedTuple):
    # Names a union's member in an error.
    label: str
    schema: Schema
    convert: Callable[[Any], Converted]
    # A class with a title of its own, which the field that holds it does not overwrite.
    is_named: bool = False


ShapeOf = Callable[[Any], Shape]


class NeedsPydantic(Exception):
    """The annotation is not one of the standard library's."""


class Problem(NamedTuple):
    code: str
    message: str
    value: Any
    path: tuple[object, ...] = ()

    def __str__(self) -> str:
        shown = repr(self.value)
        if len(shown) > LONGEST_INPUT:
            shown = f"{shown[:25]}...{shown[-24:]}"
        facts = f"type={self.code}, input_value={shown}, input_type={type(self.value).__name__}"
        return f"{'.'.join(map(str, self.path))}\n  {self.message} [{facts}]"


class Invalid(Exception):
    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems

    def under(self, step: object) -> list[Problem]:
        return [problem._replace(path=(step, *problem.path)) for problem in self.problems]

    def report(self, title: str) -> str:
        count = len(self.problems)
        return "\n".join([f"{count} validation error{'s' * (count != 1)} for {title}", *map(str, self.problems)])


def refuse(code: str, wanted: str, value: Any) -> Invalid:
    return Invalid([Problem(code, f"Input should be {wanted}", value)])


def missing(holder: Any) -> Callable[[Any], Converted]:
    def convert(_: Any) -> Converted:
        raise Invalid([Problem("missing", "Field required", holder)])

    return convert


def convert_all(parts: Iterable[tuple[object, Callable[[Any], Converted], Any]]) -> Converted:
    """Converts each (place, conversion, value) into a list, or reports the problems of them all."""
    done, problems = [], []
    for place, convert, value in parts:
        try:
            done.append(convert(value))
        except Invalid as invalid:
            problems += invalid.under(place)
    if problems:
        raise Invalid(problems)
    return Converted([each.value for each in done], min((each.fit for each in done), default=Fit.EXACT))
