"""Python AutoGen behind Teamwright's command line: `oracle.py run FILE [--task TEXT] [--state FILE] [--json] [--trust]`.

`oracle.py warm` imports AutoGen once, then answers each JSON line {args, stdin, timeout} with {exit, stdout, stderr}.
"""

import argparse
import asyncio
import contextlib
import importlib
import json
import os
import signal
import sys
import tempfile
import traceback
from pathlib import Path

from autogen_agentchat.base import ChatAgent, Team
from autogen_core import ComponentLoader
from pydantic_core import to_json

DONE, FAILED, INVALID = 0, 1, 2


async def load(file, state):
    runner = ComponentLoader.load_component(json.loads(file.read_text()))
    if not isinstance(runner, (ChatAgent, Team)):
        raise TypeError("The file holds neither a team nor an agent.")
    await runner.save_state()  # A team checks its graph and max_turns only on first use.
    if state and state.exists():
        await runner.load_state(json.loads(state.read_text()))
    return runner


async def run(options, output):
    status = INVALID
    try:
        runner = await load(options.file, options.state)
        status = FAILED
        # Streamed, as Studio runs it: a lone agent's run() leaves some events out.
        *_, result = [item async for item in runner.run_stream(task=options.task)]
        if options.state:
            options.state.write_bytes(to_json(await runner.save_state()))
    except Exception:  # noqa: BLE001 - whatever AutoGen raises becomes an exit status
        traceback.print_exc()
        return status
    messages = [message.dump() for message in result.messages]
    print(to_json({"messages": messages, "stop_reason": result.stop_reason}).decode(), file=output, flush=True)
    return DONE


def main(args):
    parser = argparse.ArgumentParser()
    parser.add_argument("command", choices=["run"])
    parser.add_argument("file", type=Path)
    parser.add_argument("--task")
    parser.add_argument("--state", type=Path)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--trust", action="store_true")
    options, output = parser.parse_args(args), sys.stdout
    with contextlib.redirect_stdout(sys.stderr):  # Input prompts and tools' prints are not the result.
        return asyncio.run(run(options, output))


def forked(args, stdin, timeout):
    """Runs main() in a child process, so that no step sees what another left behind."""
    with contextlib.ExitStack() as stack:
        files = [stack.enter_context(tempfile.TemporaryFile("w+", encoding="utf-8")) for _ in range(3)]
        files[0].write(stdin)
        files[0].seek(0)
        if (child := os.fork()) == 0:
            try:
                signal.alarm(timeout)
                sys.stdin, sys.stdout, sys.stderr = files
                status = main(args)
                sys.stderr.flush()
                os._exit(status)
            finally:
                os._exit(INVALID)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        for file in files:
            file.seek(0)
        return {
            "exit": "timed out" if status == -signal.SIGALRM else status,
            "stdout": files[1].read(),
            "stderr": files[2].read(),
        }


def warm():
    for module in (
        "autogen_agentchat.teams",
        "autogen_ext.models.openai",
        "autogen_ext.tools.http",
        "openai.resources",
    ):
        importlib.import_module(module)
    for line in sys.stdin:
        print(json.dumps(forked(**json.loads(line))), flush=True)


if __name__ == "__main__":
    sys.exit(warm() if sys.argv[1:] == ["warm"] else main(sys.argv[1:]))
