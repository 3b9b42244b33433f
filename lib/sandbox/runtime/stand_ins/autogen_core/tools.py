"""Lets a pasted file end by wrapping its function, as AutoGen's examples do."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass
class FunctionTool:
    func: Callable[..., Any]
    description: str
    name: str | None = None
    global_imports: Sequence[Any] = ()
    strict: bool = False

    def __post_init__(self) -> None:
        self.name = self.name or self.func.__name__
