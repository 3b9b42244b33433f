import { currentSandbox } from "@/lib/sandbox/choose";
import { runScript } from "@/lib/sandbox/run-script";
import { INSIDE } from "@/lib/sandbox/sandbox";
import { providePackages } from "../python/packages";
import type { Executor, ExecutorContext } from "./executor";
import type { Outcome, ScriptHost } from "./run-scripts";

export const TIMED_OUT: Outcome = { output: "\nTimeout", exitCode: 124 };

/** Only the packages that the executor lists are installed: a name that a model made up could be anyone's. */
export const sandboxed: Omit<Executor, "run"> = {
  async prepare(context) {
    await currentSandbox();
    const shortfall = await providePackages(context);
    if (shortfall) context.onNotice(`The code executor goes on without some packages. ${shortfall.message}`);
  },
  remedyFor: (name) =>
    `add "teamwright": {"packages": ["${name}"]} to the code executor; if it is listed there already, it cannot be installed in this sandbox`,
};

/** Runs each script in a sandbox of its own. As in AutoGen, errors come before output, and a timeout loses both. */
export function sandboxHost({ confinement, signal }: ExecutorContext, timeoutSeconds: number): ScriptHost {
  return {
    folder: confinement.folder,
    inside: INSIDE.work,
    keepsScripts: false,
    async run(interpreter, file) {
      const language = interpreter === "python" ? "python" : "shell";
      const { kind, reason = "" } = (await currentSandbox()).description;
      if (language === "shell" && kind === "pyodide") {
        const output = `Shell blocks cannot run here, because the sandbox is Pyodide, which has no shell; write this step in Python. ${reason}\n`;
        return { output, exitCode: 127 };
      }
      const result = await runScript({ language, file }, confinement, { timeoutSeconds, signal });
      return result.timedOut ? TIMED_OUT : { output: result.stderr + result.stdout, exitCode: result.exitCode };
    },
  };
}
