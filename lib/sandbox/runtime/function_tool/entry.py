"""Which of a source's functions is the tool."""

import ast

from .failures import ToolError

Function = ast.FunctionDef | ast.AsyncFunctionDef


def is_demonstration(function: Function) -> bool:
    return function.name.startswith("test_") or (function.name == "main" and not function.args.args)


def names_used_by(node: ast.AST) -> set[str]:
    return {inner.id for inner in ast.walk(node) if isinstance(inner, ast.Name)} - {node.name}


def find_entry(tree: ast.Module, name: str | None) -> str:
    """The function of the tool's name, else the first public one that no other definition uses."""
    functions = [node for node in tree.body if isinstance(node, Function)]
    if not functions:
        raise ToolError("its code defines no function; add one with def, outside any class")
    if any(function.name == name for function in functions):
        return name
    users = [node for node in functions if not is_demonstration(node)]
    users += [node for node in tree.body if isinstance(node, ast.ClassDef)]
    used = {used_name for node in users for used_name in names_used_by(node)}
    return min(functions, key=lambda node: (is_demonstration(node), node.name in used, node.name.startswith("_"))).name
