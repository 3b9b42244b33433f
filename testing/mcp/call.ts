import { dirname } from "node:path";
import { onTestFinished } from "vitest";
import { resolveDefaults } from "@/lib/config/resolve";
import { LiveEffects } from "@/lib/runtime/live-effects";
import { SessionWorkspace } from "@/lib/runtime/workspace";
import { Credentials } from "@/lib/security/credentials";
import { OutboundGuard } from "@/lib/security/outbound/guard";
import { temporaryFile } from "../files";

/** Lists and calls a component's tools as the engine does, by their own names. Arguments are JSON text. */
export function toolsOf(component, { environment = {}, signIns } = {}) {
  const home = dirname(temporaryFile(""));
  const workspace = new SessionWorkspace({ appdir: home, home });
  onTestFinished(() => workspace.end());
  const credentials = new Credentials({ environment, stored: new Map(), consent: "trusted" });
  const guard = new OutboundGuard({ resolve: async () => ["127.0.0.1"] });
  const live = new LiveEffects({ credentials, workspace, guard, signIns });
  const { signal } = new AbortController();
  const [place, notices] = [{ key: "tool", agent: "ann", tool: resolveDefaults(component) }, []];
  const notify = (text) => notices.push(text);
  return {
    notices,
    list: () => live.listTools(place, signal, notify),
    call: (name, writtenArguments = "{}") =>
      live.callTool({ ...place, name, arguments: JSON.parse(writtenArguments), writtenArguments }, signal, notify),
  };
}
