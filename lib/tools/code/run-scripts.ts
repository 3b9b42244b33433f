import type { CodeBlock } from "@/lib/config/kinds/agents/code-execution";
import { OutsideFolderError, removeScript, scriptName, writeScript } from "./script-file";

export interface Outcome {
  output: string;
  exitCode: number;
}

export type Interpreter = "python" | "bash" | "sh";

/** Somewhere that runs the files of the work folder. */
export interface ScriptHost {
  folder: string;
  /** The folder's path as code sees it. */
  inside: string;
  keepsScripts: boolean;
  run(interpreter: Interpreter, file: string): Promise<Outcome>;
}

const INTERPRETERS = new Map<string, Interpreter>([
  ["python", "python"],
  ["python3", "python"],
  ["py", "python"],
  ["bash", "bash"],
  ["sh", "sh"],
  ["shell", "sh"],
]);

export function interpreterFor(language: string): Interpreter | undefined {
  return INTERPRETERS.get(language.toLowerCase());
}

/** pip's progress would crowd out what the model needs to read. */
function withQuietPip(code: string): string {
  return code.replace(/^pip install(?!.*-qqq)/gm, "$& -qqq");
}

/** Writes each block to a file and runs it, up to the first that fails. Scripts are removed only after the last. */
export async function runScripts(blocks: CodeBlock[], host: ScriptHost): Promise<Outcome> {
  const written: string[] = [];
  let output = "";
  try {
    for (const { code, language } of blocks) {
      const interpreter = interpreterFor(language);
      if (!interpreter) return { output: `${output}\nunknown language ${language.toLowerCase()}`, exitCode: 1 };
      const isPython = interpreter === "python";
      const script = isPython ? code : withQuietPip(code);
      const file = scriptName(script, isPython ? "py" : language.toLowerCase(), host.inside);
      await writeScript(host.folder, file, script);
      written.push(file);
      const outcome = await host.run(interpreter, file);
      output += outcome.output;
      if (outcome.exitCode !== 0) return { output, exitCode: outcome.exitCode };
    }
    return { output, exitCode: 0 };
  } catch (error) {
    if (error instanceof OutsideFolderError) return { output: error.message, exitCode: 1 };
    throw error;
  } finally {
    if (!host.keepsScripts) await Promise.all(written.map((file) => removeScript(host.folder, file)));
  }
}
