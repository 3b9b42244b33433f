import type { Component } from "../../component";
import { autogenEntry, topLevelFunctions } from "../../kinds/tools/python-tool";
import type { Note } from "../note";
import { envelope } from "./parts";

export interface PythonSource {
  name: string;
  description: string | undefined;
  code: string;
}

/** AutoGen calls whatever follows the first “def ” in the text, so a comment points it at any later function. */
function pointAt(entry: string, code: string): string {
  return autogenEntry(code) === entry ? code : `# The tool is def ${entry}() below.\n${code}`;
}

/** A tool for the function of that name, else one for each public function in the source. */
export function functionTools({ name, description, code }: PythonSource, note: Note): Component[] {
  const defined = topLevelFunctions(code);
  const offered = defined.filter((entry) => !entry.startsWith("_") && entry !== "main");
  const entries = defined.includes(name) ? [name] : offered.length ? offered : defined;
  if (!entries.length) note(`“${name}” defines no top-level function, so it could not become a tool and was left out.`);
  else if (entries[0] !== name) note(`“${name}” became a tool for each of its functions: ${entries.join(", ")}.`);
  return entries.map((entry) =>
    envelope(
      "autogen_core.tools.FunctionTool",
      "tool",
      {
        source_code: pointAt(entry, code),
        name: entry,
        description: description ?? name,
        global_imports: [],
        has_cancellation_support: false,
      },
      { label: name },
    ),
  );
}
