"""Makes Pyodide run a file as the `python` command would: blocking, with a working `asyncio.run` and an exit code."""

import asyncio
import errno
import importlib
import os
import socket
import sys
import time
import traceback
import types
from collections.abc import Callable
from typing import Any, NoReturn


class TimerLoop(asyncio.BaseEventLoop):
    """An event loop with timers and no I/O. Pyodide's own cannot block, which `asyncio.run` must."""

    def __init__(self) -> None:
        super().__init__()
        self._selector = self

    def select(self, timeout: float | None) -> list[object]:
        time.sleep(1 if timeout is None else timeout)
        return []

    def run_in_executor(self, executor: object, func: Callable[..., Any], *args: object) -> asyncio.Future[Any]:
        """There are no threads, so the function runs on the loop."""

        async def call() -> Any:
            return func(*args)

        return self.create_task(call())

    def _process_events(self, event_list: list[object]) -> None:
        pass

    def _write_to_self(self) -> None:
        pass


def refusal(code: int, what: str) -> Callable[..., NoReturn]:
    def refuse(*_args: object, **_options: object) -> NoReturn:
        raise OSError(code, f"The Pyodide sandbox has no {what}")

    return refuse


def adapt(sleep: Callable[[float], None]) -> None:
    time.sleep = lambda seconds: sleep(seconds * 1000)
    asyncio._set_running_loop(None)
    asyncio.events._set_event_loop_policy(None)
    asyncio.events._get_event_loop_policy()._loop_factory = TimerLoop
    asyncio.run = asyncio.runners.run
    asyncio.sleep = asyncio.tasks.sleep
    # The host denies these too, but by crashing or by seeming to succeed.
    os.system = refusal(errno.ENOTSUP, "shell")
    socket.getaddrinfo = socket.socket.__init__ = refusal(errno.ENETUNREACH, "network")


def run(file: str, sleep: Callable[[float], None]) -> int:
    adapt(sleep)
    path = os.path.abspath(file)
    sys.argv = [file]
    sys.path[:] = [os.path.dirname(path), *filter(None, sys.path)]
    # Python looked at its path as it started, before the folders on it were mounted.
    importlib.invalidate_caches()
    main = sys.modules["__main__"] = types.ModuleType("__main__")
    main.__file__ = path
    try:
        with open(path, "rb") as source:
            code = compile(source.read(), path, "exec")
        exec(code, vars(main))
    except SystemExit as ending:
        if ending.code is None or isinstance(ending.code, int):
            return ending.code or 0
        print(ending.code, file=sys.stderr)
        return 1
    except BaseException as error:
        traceback.print_exception(error.with_traceback(error.__traceback__.tb_next))
        return 1
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
    return 0
