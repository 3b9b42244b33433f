import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { roundRobin } from "./components";
import { startModelServer } from "./model-server";
import { runTeam } from "./run-team";
import { seeingModel, site, surfing, webSurfer } from "./surfers";
import { startWebServer } from "./web-server";

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A site of `pages`, and a team whose one surfer takes a turn for each of `steps(origin)` in real Chromium. */
export async function surferOn(pages, steps, { config, vision } = {}) {
  const server = await startWebServer(site(pages));
  const script = typeof steps === "function" ? steps(server.origin) : steps;
  const model = await startModelServer(surfing(script));
  onTestFinished(model.close);
  const surfer = webSurfer(seeingModel(model.url, vision), server.origin, config);
  return { server, surfer, requests: model.requests, team: roundRobin([surfer], { max_turns: script.length }) };
}

/** Runs that team. `said` has the text of each of the surfer's messages. */
export async function surf(pages, steps, { config, vision, ...options } = {}) {
  const setting = await surferOn(pages, steps, { config, vision });
  const run = await runTeam(setting.team, { task: "Go.", appdir: temporaryFolder(), ...options });
  return { ...setting, ...run, said: run.messages.slice(1).map(({ content }) => [content].flat()[0]) };
}
