import { diagnose, isError } from "@/lib/config/diagnostics";
import { TeamwrightError } from "@/lib/config/errors";
import type { JsonObject } from "@/lib/config/json";
import { resolveDefaults } from "@/lib/config/resolve";
import { Runner } from "@/lib/engine/runner";
import { directEffects } from "@/lib/runs/direct-effects";
import { World } from "@/lib/runs/world";
import { resolveAppdir } from "@/lib/studio/locations";
import { EXIT } from "./exit-status";
import { formatDiagnostic, readTeamFile } from "./files";
import { credentialsForRun } from "./run-credentials";
import { RunFolder } from "./run-folder";
import { guardForRun } from "./run-guard";
import { knowledgeForRun } from "./run-knowledge";
import { readStateFile, writeStateFile } from "./state-file";
import { TerminalInput } from "./terminal-input";
import { Transcript } from "./transcript";

interface RunOptions {
  team?: string;
  task?: string;
  state?: string;
  json?: boolean;
  trust?: boolean;
  appdir?: string;
}

/** A failed run leaves the state file as it was. Ctrl-C writes the state of the last completed turn. */
export async function run(file: string, options: RunOptions): Promise<number> {
  const { component } = await readTeamFile(file, options.team);
  const diagnostics = diagnose(component);
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  if (diagnostics.some(isError)) return EXIT.invalid;

  const team = resolveDefaults(component);
  const appdir = resolveAppdir(options.appdir);
  const credentials = await credentialsForRun(team, { appdir, trust: options.trust ?? false });
  const runner = new Runner(team);
  const saved = options.state === undefined ? undefined : await readStateFile(options.state);
  if (saved !== undefined) runner.loadState(saved);

  const [input, transcript, interrupt] = [new TerminalInput(), new Transcript(), new AbortController()];
  const [folder, knowledge] = [new RunFolder(appdir), knowledgeForRun(appdir)];
  for (const name of ["SIGINT", "SIGTERM"])
    process.once(name, () => interrupt.abort(new TeamwrightError("run_failed", "\nStopped.")));
  const effects = directEffects(
    new World({ credentials, workspace: folder.workspace, guard: guardForRun(appdir), knowledge }),
    {
      askHuman: (call) => input.ask(call),
      onMessage: (message) => options.json || transcript.add(message),
      onNotice: (text) => console.error(text),
      onFiles: (files) => folder.save(files),
    },
  );
  let checkpoint: JsonObject | undefined;
  const onTurn = (): void => {
    if (options.state) checkpoint = runner.saveState();
  };
  try {
    const result = await runner.run({ task: options.task, effects, signal: interrupt.signal, onTurn });
    if (options.state) await writeStateFile(options.state, runner.saveState());
    if (options.json) console.log(JSON.stringify(result));
    else if (result.stop_reason) console.log(`Stopped: ${result.stop_reason}`);
    return EXIT.done;
  } catch (error) {
    if (options.state && checkpoint && interrupt.signal.aborted) await writeStateFile(options.state, checkpoint);
    throw error;
  } finally {
    await Promise.all([folder.close(), knowledge.close()]);
  }
}
