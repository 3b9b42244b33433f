"""Loads configs in Python AutoGen without running them.

Standard input is a JSON object of names and config texts. Standard output has each name with its error, or null.
"""

import asyncio
import contextlib
import json
import sys

from autogen_agentchat.base import Team
from autogen_core import ComponentLoader


async def error_of(text):
    try:
        component = ComponentLoader.load_component(json.loads(text))
        if isinstance(component, Team):
            await component.save_state()  # A team checks its graph and max_turns only on first use.
    except Exception as error:  # noqa: BLE001 - whatever AutoGen raises is the answer
        return f"{type(error).__name__}: {error}"
    return None


async def main():
    texts = json.loads(sys.stdin.buffer.read())
    with contextlib.redirect_stdout(sys.stderr):  # Loading a function tool runs its source, which may print.
        errors = {name: await error_of(text) for name, text in texts.items()}
    print(json.dumps(errors))


if __name__ == "__main__":
    asyncio.run(main())
