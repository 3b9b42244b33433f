import { once } from "node:events";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { createMcpServer, listTools } from "@/lib/api/mcp/server";
import { OWNER } from "@/lib/auth/caller";
import { TeamwrightError } from "@/lib/base/errors";
import { resolveAppdir } from "@/lib/studio/locations";
import { openStudio } from "@/lib/studio/studio";
import { EXIT } from "./exit-status";
import { openServedTeam } from "./served-team";
import { untilStopped } from "./until-stopped";

interface McpOptions {
  team?: string;
  input?: Record<string, string>;
  trust?: boolean;
  appdir?: string;
  databaseUri?: string;
}

/** Serves until its client closes standard input, or stops reading. */
export async function mcp({ team, input, ...given }: McpOptions): Promise<number> {
  const options = { ...given, appdir: resolveAppdir(given.appdir), fixedInputs: input };
  const studio = team === undefined ? await openStudio(options) : (await openServedTeam(team, options)).studio;
  if (input && !(await listTools(studio)).length) {
    await studio.close();
    const message = `No team has the inputs that --input gives (${Object.keys(input).join(", ")}); correct the names, or add them to a team's inputs.`;
    throw new TeamwrightError("bad_request", message);
  }
  const ended = Promise.race([once(process.stdin, "end"), untilStopped()]);
  const broken = once(process.stdout, "error").then(() => EXIT.failed);
  const server = serveStdio(() => createMcpServer({ studio, caller: OWNER }));
  const status = await Promise.race([broken, ended.then(() => EXIT.done)]);
  await server.close();
  await studio.close();
  return status;
}
