"""Runs cells as a Jupyter kernel would: in one namespace, showing the value of each one's last expression."""

import ast
import asyncio
import builtins
import inspect
import itertools
import linecache
import os
import re
import sys
import tempfile
import traceback
import types
from typing import IO

from channel import Message, serve

FLAGS = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
SHELL_LINE = re.compile(r"^([ \t]*)(?:!|%(?=pip ))(.+)$", re.MULTILINE)
# These set up a notebook's page, and there is none.
PAGE_LINE = re.compile(r"^([ \t]*)%(?:matplotlib|config)\b.*$", re.MULTILINE)


class Outputs:
    """What one cell shows, in order. The process's own streams lead into a file, so that its children are heard too."""

    def __init__(self, file: IO[bytes]) -> None:
        self.file = file
        self.shown: list[str] = []
        self.room = 0

    def start(self, limit: int) -> None:
        self.shown, self.room = [], limit
        for descriptor in (1, 2):
            os.dup2(self.file.fileno(), descriptor)

    def add(self, text: str = "") -> None:
        """Adds what has been printed, and then `text`."""
        for stream in (sys.__stdout__, sys.__stderr__):
            stream.flush()
        size = os.fstat(self.file.fileno()).st_size
        self.keep(os.pread(self.file.fileno(), max(self.room, 0), 0).decode(errors="replace"), size)
        self.keep(text[: max(self.room, 0)], len(text))
        self.file.truncate(0)
        self.file.seek(0)

    def keep(self, text: str, size: int) -> None:
        self.shown += [text] if text else []
        self.room -= size

    def end(self, *last: str) -> str:
        self.add()
        note = [f"[{-self.room} characters of output left out]"] if self.room < 0 else []
        return "\n".join([*self.shown, *note, *last])


def parse(source: str, name: str) -> ast.Module:
    """IPython's own lines are looked for only in what is not Python as it stands, where they cannot be in a string."""
    try:
        return ast.parse(source, name)
    except SyntaxError:
        source = SHELL_LINE.sub(lambda line: f"{line[1]}__shell__({line[2]!r})", PAGE_LINE.sub(r"\1pass", source))
    return ast.parse(source, name)


def shell(command: str) -> None:
    """Unlike `os.system`, it has no value to show."""
    os.system(command)


def describe(error: BaseException) -> str:
    """The traceback from the cell's first frame on."""
    frames = error.__traceback__
    while frames and not frames.tb_frame.f_code.co_filename.startswith("<cell "):
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames))


class Notebook:
    def __init__(self, outputs: Outputs) -> None:
        self.module = types.ModuleType("__main__")
        self.outputs = outputs
        self.numbers = itertools.count(1)
        self.loop: asyncio.AbstractEventLoop | None = None

    def install(self) -> None:
        sys.modules["__main__"] = self.module
        sys.path[0] = os.getcwd()
        vars(builtins).update(display=self.display, __shell__=shell)

    def display(self, *values: object) -> None:
        for value in values:
            self.outputs.add(repr(value))

    def evaluate(self, tree: ast.Module | ast.Expression, name: str) -> object:
        code = compile(tree, name, "exec" if isinstance(tree, ast.Module) else "eval", FLAGS)
        value = eval(code, vars(self.module))
        if not code.co_flags & inspect.CO_COROUTINE:
            return value
        self.loop = self.loop or asyncio.new_event_loop()
        return self.loop.run_until_complete(value)

    def run(self, source: str) -> None:
        name = f"<cell {next(self.numbers)}>"
        linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
        tree = parse(source, name)
        shows_value = tree.body and isinstance(tree.body[-1], ast.Expr) and not source.rstrip().endswith(";")
        last = tree.body.pop() if shows_value else None
        self.evaluate(tree, name)
        value = last and self.evaluate(ast.Expression(last.value), name)
        if value is not None:
            self.module._ = value
            self.display(value)
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.show()

    def answer(self, request: Message) -> Message:
        self.outputs.start(request["limit"])
        try:
            self.run(request["code"])
        except BaseException as error:
            return {"output": self.outputs.end(describe(error)[-request["limit"] :]), "failed": True}
        return {"output": self.outputs.end(), "failed": False}


if __name__ == "__main__":
    with tempfile.TemporaryFile(buffering=0) as printed:
        notebook = Notebook(Outputs(printed))
        notebook.install()
        serve(notebook.answer)
