"""What the host is told about an exception."""

import errno
import socket
import traceback
from collections.abc import Iterator
from typing import Any

NO_NETWORK = {errno.ENETUNREACH, errno.ECONNREFUSED, errno.EADDRNOTAVAIL}


class ToolError(Exception):
    """A fault in a tool's definition, in words for its author."""


def chain(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def cause_of(error: BaseException) -> str | None:
    """The limit of the sandbox that the code may have met."""
    if isinstance(error, MemoryError):
        return "memory"
    if isinstance(error, ModuleNotFoundError):
        return "module"
    for link in chain(error):
        if isinstance(link, socket.gaierror) or (isinstance(link, OSError) and link.errno in NO_NETWORK):
            return "network"
    return None


def text_of(error: BaseException) -> str:
    if type(error).__name__ in ("ExceptionGroup", "BaseExceptionGroup"):
        return "\n".join(text_of(inner) for inner in error.exceptions)
    if isinstance(error, SystemExit):
        return f"The tool called exit({error.code!r}) instead of returning a value."
    return str(error).strip() if isinstance(error, Exception) else type(error).__name__


def located(error: BaseException) -> str:
    if isinstance(error, ToolError):
        return str(error)
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename.startswith("<tool_")]
    return f"{type(error).__name__}: {text_of(error)}" + (f" (line {lines[-1]})" if lines else "")


def describe_failure(error: BaseException, loading: bool) -> dict[str, Any]:
    """A call's error is its text alone, as in AutoGen. One met while loading also has its type and line."""
    return {"error": located(error) if loading else text_of(error), "cause": cause_of(error)}
