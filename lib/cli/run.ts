import { sameJson } from "@/lib/base/json";
import { lacksLimit } from "@/lib/config/ceiling";
import { diagnose, isError } from "@/lib/config/validate/diagnostics";
import { readInputs, typedInputs } from "@/lib/engine/inputs";
import { openLocalRuntime } from "@/lib/local/local-runtime";
import { pinnedTeam } from "@/lib/local/stored";
import { Team } from "@/lib/local/team";
import { plain, writeStyled } from "@/lib/local/terminal";
import { resolveAppdir } from "@/lib/studio/locations";
import { coloursFor } from "./colours";
import { EXIT } from "./exit-status";
import { formatDiagnostic, readTeamFile } from "./files";
import { readStateFile, writeStateFile } from "./state-file";
import { TerminalInput } from "./terminal-input";
import { Transcript } from "./transcript";
import { UsageSummary } from "./usage-summary";

interface RunOptions {
  team?: string;
  task?: string;
  input?: Record<string, string>;
  state?: string;
  json?: boolean;
  trust?: boolean;
  appdir?: string;
}

/** A failed run leaves the state file as it was. Ctrl-C writes the state of the last completed turn. */
export async function run(file: string, { task, state, json, trust = false, ...options }: RunOptions): Promise<number> {
  const { component } = await readTeamFile(file, options.team);
  const diagnostics = diagnose(component);
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  if (diagnostics.some(isError)) return EXIT.invalid;
  const saved = state === undefined ? undefined : await readStateFile(state);
  const inputs = typedInputs(component, options.input ?? {});
  // Wrong inputs are refused before anything is installed or started. A state brings its own.
  if (saved === undefined) readInputs(component, inputs);

  const appdir = resolveAppdir(options.appdir);
  const resolved = await pinnedTeam(component, appdir);
  const [input, transcript, summary, interrupt] = [
    new TerminalInput(),
    new Transcript(),
    new UsageSummary(),
    new AbortController(),
  ];
  const runtime = await openLocalRuntime(resolved, {
    appdir,
    trust,
    lacksLimit: lacksLimit(component),
    askHuman: (call) => input.ask(call),
    onNotice: (text) => console.error(text),
    onUsage: (client, usage) => summary.add(client, usage),
  });
  const team = new Team(resolved, runtime, { isRunOnce: state === undefined, inputs });
  if (saved !== undefined) team.loadState(saved);
  const before = team.saveState();

  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => interrupt.abort());
  const printTally = async (): Promise<unknown> =>
    json || writeStyled(process.stderr, `${coloursFor(process.stderr).dim(plain(await summary.describe(appdir)))}\n`);
  try {
    const result = await team.run(task, {
      signal: interrupt.signal,
      onMessage: (message) => json || transcript.add(message),
    });
    // The result has been paid for, so it is printed even if the state cannot be written.
    if (json) console.log(JSON.stringify(result));
    else if (result.stop_reason) console.log(`Stopped: ${result.stop_reason}`);
    if (state) await writeStateFile(state, team.saveState());
    await printTally();
    return EXIT.done;
  } catch (error) {
    transcript.end();
    if (!interrupt.signal.aborted) throw error;
    const isKept = state && !sameJson(before, team.saveState());
    if (isKept) await writeStateFile(state, team.saveState());
    console.error(
      isKept ? `Stopped. The turns so far are in ${state}; run again without --task to go on.` : "Stopped.",
    );
    await printTally();
    return EXIT.failed;
  } finally {
    await team.close();
  }
}
