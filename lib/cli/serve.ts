import { routesOf } from "@/lib/api/routes";
import { withoutTeamChanges } from "@/lib/auth/caller";
import { TeamwrightError } from "@/lib/base/errors";
import { loadAccessToken } from "@/lib/security/token";
import { Gate } from "@/lib/server/gate";
import { type Address, apiHandler, startListener } from "@/lib/server/listener";
import { resolveAppdir } from "@/lib/studio/locations";
import { EXIT } from "./exit-status";
import { openServedTeam } from "./served-team";
import { untilStopped } from "./until-stopped";

interface ServeOptions extends Address {
  team: string;
  input?: Record<string, string>;
  auth: boolean;
  trust?: boolean;
  appdir?: string;
}

const REMEDY =
  "send the token that `teamwright serve` printed as “Authorization: Bearer”, or start it with --no-auth for callers on this machine that send none";

export async function serve(options: ServeOptions): Promise<number> {
  const { host, publicUrl, auth } = options;
  if (!auth && (publicUrl || !/^(localhost|127(\.\d+){3}|::1)$/.test(host)))
    throw new TeamwrightError(
      "bad_request",
      "--no-auth would let other machines run the team; leave out --host and --public-url, or keep the token.",
    );
  const appdir = resolveAppdir(options.appdir);
  const stopped = untilStopped();
  const { port, origin, answerWith, close } = await startListener(options);
  const { studio, refresh } = await openServedTeam(options.team, {
    ...options,
    appdir,
    fixedInputs: options.input,
    ownAddress: { port, publicUrl },
  });

  const token = auth ? loadAccessToken(appdir) : undefined;
  const gate = new Gate({ studio, token, host, publicUrl, remedy: REMEDY });
  const api = apiHandler(studio, routesOf("serve"));
  answerWith(async (request, response) => {
    const requester = await gate.admit(request, response);
    if (!requester) return;
    await refresh();
    await api(request, response, { ...requester, caller: withoutTeamChanges(requester.caller) });
  });

  const [team] = await studio.directory.list();
  console.log(`Serving “${team?.model}” at ${origin}

  OpenAI   ${origin}/v1
  MCP      ${origin}/mcp
  REST     ${origin}/api/openapi.json, with team id ${team?.id}
  Predict  ${origin}/predict/TASK

${token ? `Send “Authorization: Bearer ${token}”.` : "Any program on this machine may call it."} Ctrl-C stops it.`);
  await stopped;
  close();
  await studio.close();
  return EXIT.done;
}
