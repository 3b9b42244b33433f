import type { Json } from "@/lib/base/json";
import { pythonJson } from "@/lib/base/python-text";
import type { Component } from "../component";
import { formatJson } from "../parse/numbers";
import { fileOfModule, modulesOf, type PythonModules } from "../python-modules";
import { allComponents } from "../walk";
import { toWarnings } from "./export-warnings";
import { ignoredSettings } from "./ignored-settings";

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

/**
 * JSON that can be read and edited inside a raw Python string. No text can end that string: Python pairs a backslash
 * with the next character as JSON does, and JSON never has three bare quotes in a row. Unseen characters are escaped.
 */
function embedded(value: Json): string {
  return formatJson(value).replace(/(?![ \n])[\p{C}\p{Z}]/gu, (unseen) => pythonJson(unseen).slice(1, -1));
}

/** The script may be run by someone who never saw the export's warnings, so it repeats those that change what it does. */
function warningLines(exported: Component): string {
  const warnings = toWarnings(ignoredSettings(exported));
  if (!warnings.length) return "";
  return `# The team behaves otherwise here than in Teamwright.
WARNINGS = json.loads(r"""
${embedded(warnings)}
""")
for warning in WARNINGS:
    print("Warning:", warning, file=sys.stderr)

`;
}

/** As files, the team's modules are found by its tools and by the processes of its executors. */
function moduleSetUp(modules: PythonModules): string {
  const files = Object.fromEntries([...modules.keys()].map((name) => [name, fileOfModule(name, modules)]));
  return `
MODULES = tempfile.TemporaryDirectory()
for name, file in ${pythonJson(files)}.items():
    path = pathlib.Path(MODULES.name, file)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(CONFIG["teamwright"]["modules"][name], encoding="utf-8")
sys.path.insert(0, MODULES.name)
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [MODULES.name, os.environ.get("PYTHONPATH")]))
`;
}

/** A script that runs an exported component on AutoGen. */
export function toPythonScript(exported: Component): string {
  const modules = modulesOf(exported);
  return `"""Runs a team on AutoGen: python team.py "your task"

Needs: pip install autogen-agentchat==0.7.5 "autogen-ext[${extrasFor(exported)}]==0.7.5"
"""

import asyncio
import json
${modules.size ? "import os\nimport pathlib\nimport sys\nimport tempfile" : "import sys"}

from autogen_agentchat.ui import Console
from autogen_core import ComponentLoader

${warningLines(exported)}CONFIG = json.loads(r"""
${embedded(exported)}
""")
${modules.size ? moduleSetUp(modules) : ""}

async def main() -> None:
    team = ComponentLoader.load_component(CONFIG)
    await Console(team.run_stream(task=" ".join(sys.argv[1:]) or input("Task: ")))


if __name__ == "__main__":
    asyncio.run(main())
`;
}
