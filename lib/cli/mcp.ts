import { once } from "node:events";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { createMcpServer } from "@/lib/api/mcp/server";
import { OWNER } from "@/lib/auth/caller";
import { resolveAppdir } from "@/lib/studio/locations";
import { openStudio } from "@/lib/studio/studio";
import { EXIT } from "./exit-status";
import { openServedTeam } from "./served-team";
import { untilStopped } from "./until-stopped";

interface McpOptions {
  team?: string;
  trust?: boolean;
  appdir?: string;
  databaseUri?: string;
}

/** Serves until its client closes standard input, or stops reading. */
export async function mcp({ team, ...given }: McpOptions): Promise<number> {
  const options = { ...given, appdir: resolveAppdir(given.appdir) };
  const studio = team === undefined ? await openStudio(options) : (await openServedTeam(team, options)).studio;
  const ended = Promise.race([once(process.stdin, "end"), untilStopped()]);
  const broken = once(process.stdout, "error").then(() => EXIT.failed);
  const server = serveStdio(() => createMcpServer({ studio, caller: OWNER }));
  const status = await Promise.race([broken, ended.then(() => EXIT.done)]);
  await server.close();
  await studio.close();
  return status;
}
