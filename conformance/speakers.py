"""Runs teams whose models are scripted in Python AutoGen.

Standard input is a JSON list of configs. Standard output has, for each, who spoke after the task.
"""

import asyncio
import json
import sys

from autogen_core import ComponentLoader


async def speakers_of(config):
    result = await ComponentLoader.load_component(config).run(task="Go.")
    return [message.source for message in result.messages[1:]]


async def main():
    print(json.dumps([await speakers_of(config) for config in json.loads(sys.stdin.buffer.read())]))


if __name__ == "__main__":
    asyncio.run(main())
