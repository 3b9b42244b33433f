import { TeamwrightError } from "@/lib/base/errors";
import { openBubblewrap } from "./bubblewrap";
import { openPyodide } from "./pyodide";
import type { Sandbox, SandboxDescription } from "./sandbox";

async function choose(setting: string): Promise<Sandbox> {
  if (setting === "pyodide") return openPyodide("TEAMWRIGHT_SANDBOX chooses it; unset that to use the strongest.");
  if (setting !== "" && setting !== "os") {
    throw new TeamwrightError("bad_request", `TEAMWRIGHT_SANDBOX is “${setting}”; set it to os or pyodide.`);
  }
  const opened = await openBubblewrap();
  if (typeof opened !== "string") return opened;
  if (setting === "os")
    throw new TeamwrightError("unavailable", `TEAMWRIGHT_SANDBOX asks for the OS sandbox. ${opened}`);
  return openPyodide(opened);
}

const chosen = new Map<string, Promise<Sandbox>>();

/** The sandbox that `TEAMWRIGHT_SANDBOX` names, else the strongest that works. The first call starts a probe. */
export function currentSandbox(): Promise<Sandbox> {
  const setting = process.env.TEAMWRIGHT_SANDBOX?.trim() ?? "";
  const sandbox = chosen.get(setting) ?? choose(setting);
  chosen.set(setting, sandbox);
  return sandbox;
}

export async function describeSandbox(): Promise<SandboxDescription> {
  return (await currentSandbox()).description;
}
