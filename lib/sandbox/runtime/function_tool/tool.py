"""One tool: its module, its function and the calls to it."""

import ast
import functools
import importlib
import inspect
import json
import linecache
import sys
import textwrap
import types
import typing
from typing import Any

from .entry import find_entry
from .parameters import TOKEN, read_parameters
from .results import describe_as_json, describe_result

# Authors often leave these out of `global_imports`.
TYPING_NAMES = ["Annotated", "Any", "Dict", "List", "Literal", "Optional", "Sequence", "Set", "Tuple", "Union"]


@functools.cache
def event_loop() -> Any:
    """One for all calls, because a module may keep a client or a lock that belongs to it."""
    import asyncio

    loop = asyncio.new_event_loop()
    asyncio.set_event_loop(loop)
    return loop


def new_token() -> Any:
    return importlib.import_module("autogen_core").CancellationToken()


def notice_new_packages() -> None:
    importlib.invalidate_caches()
    if getattr(sys.modules.get("typing_extensions"), "IS_STAND_IN", False):
        del sys.modules["typing_extensions"]


def new_module(name: str, source: str) -> types.ModuleType:
    # Dataclasses and Pydantic look a class's module up by name.
    module = sys.modules[name] = types.ModuleType(name)
    vars(module).update({each: getattr(typing, each) for each in TYPING_NAMES})
    if "CancellationToken" in source:
        module.CancellationToken = type(new_token())
    return module


class Tool:
    def __init__(self, definition: dict[str, Any], module_name: str) -> None:
        notice_new_packages()
        source = definition["source"]
        source = textwrap.dedent(source) if source.lstrip("\r\n").startswith((" ", "\t")) else source
        file = f"<{module_name}>"
        linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
        tree = ast.parse(source, "source_code")
        entry = find_entry(tree, definition.get("name"))
        namespace = vars(new_module(module_name, source))
        imports = [node for line in definition["imports"] for node in ast.parse(line, "global_imports").body]
        # An import from __future__ has effect only when it is compiled with the source.
        futures = [node for node in imports if isinstance(node, ast.ImportFrom) and node.module == "__future__"]
        others = ast.Module([node for node in imports if node not in futures], [])
        exec(compile(others, "<global_imports>", "exec"), namespace)
        exec(compile(ast.Module([*futures, *tree.body], []), file, "exec"), namespace)

        self.name = definition.get("name") or entry
        self.function = namespace[entry]
        self.signature = inspect.signature(self.function)
        self.parameters = read_parameters(self.name, self.signature, namespace)

    def call(self, written: str, as_json: bool) -> dict[str, Any]:
        values = self.parameters.convert(json.loads(written))
        if TOKEN in self.signature.parameters:
            values[TOKEN] = new_token()
        by_position = [each for each in self.signature.parameters.values() if each.kind is each.POSITIONAL_ONLY]
        result = self.function(*[values.pop(each.name, each.default) for each in by_position], **values)
        if inspect.isawaitable(result):
            result = event_loop().run_until_complete(result)
        return describe_as_json(result) if as_json else describe_result(result)
