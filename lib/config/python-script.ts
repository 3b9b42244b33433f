import type { Component } from "./component";
import { formatJson } from "./files/numbers";
import { pythonString } from "./python-text";
import { allComponents } from "./walk";

/** The extra of autogen-ext that a provider's module needs. */
const EXTRAS: [module: RegExp, extra: string][] = [
  [/\.(models\.openai\.Azure|auth\.azure|tools\.azure)/, "azure"],
  [/\.models\.anthropic/, "anthropic"],
  [/\.models\.ollama/, "ollama"],
  [/\.tools\.http/, "http-tool"],
  [/\.tools\.mcp/, "mcp"],
  [/\.agents\.web_surfer/, "web-surfer"],
  [/\.agents\.file_surfer/, "file-surfer"],
  [/\.agents\.magentic_one/, "magentic-one"],
  [/\.code_executors\.docker\./, "docker"],
  [/\.code_executors\.docker_jupyter/, "docker-jupyter-executor"],
  [/\.code_executors\.jupyter/, "jupyter-executor"],
  [/\.cache_store\.diskcache/, "diskcache"],
  [/\.cache_store\.redis/, "redis"],
  [/\.memory\.chromadb/, "chromadb"],
  [/\.memory\.mem0/, "mem0"],
  [/\.memory\.redis/, "redisvl"],
];

function extrasFor(exported: Component): string {
  const providers = allComponents(exported).map(({ component }) => component.provider);
  const needed = EXTRAS.filter(([module]) => providers.some((provider) => module.test(provider)));
  return ["openai", ...needed.map(([, extra]) => extra)].join(",");
}

/** A script that runs an exported component on AutoGen. The config is a run of string literals, so no text in it is code. */
export function toPythonScript(exported: Component): string {
  const lines = formatJson(exported).split("\n");
  return `"""Runs a team on AutoGen: python team.py "your task"

Needs: pip install autogen-agentchat==0.7.5 "autogen-ext[${extrasFor(exported)}]==0.7.5"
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
