import type { Component } from "./component";
import { formatJson } from "./files/numbers";
import { pythonString } from "./python-text";

/** A script that runs an exported component on AutoGen. The config is a run of string literals, so no text in it is code. */
export function toPythonScript(exported: Component): string {
  const lines = formatJson(exported).split("\n");
  return `"""Runs a team on AutoGen: python team.py "your task"

Needs: pip install autogen-agentchat==0.7.5 "autogen-ext[openai,http-tool]==0.7.5"
"""

import asyncio
import json
import sys

from autogen_agentchat.ui import Console
from autogen_core import ComponentLoader

CONFIG = json.loads(
${lines.map((line) => `    ${pythonString(line)}`).join("\n")}
)


async def main() -> None:
    team = ComponentLoader.load_component(CONFIG)
    await Console(team.run_stream(task=" ".join(sys.argv[1:]) or input("Task: ")))


if __name__ == "__main__":
    asyncio.run(main())
`;
}
