import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "undici";
import { spawnServer } from "../server-process.js";
import { TASK, teamFor } from "../team.js";
import { Transcript } from "../transcript.js";

export const VENV = resolve(".venv/autogen-studio");
const VERSION = "0.4.3.dev2";
const user_id = "guestuser@gmail.com";

function install() {
  const mark = join(VENV, `installed-${VERSION}`);
  if (existsSync(mark)) return;
  console.error(`Installing AutoGen Studio ${VERSION} into ${VENV}…`);
  execFileSync(process.env.PYTHON ?? "python3", ["-m", "venv", VENV], { stdio: "inherit" });
  // With mcp 2 it dies on an import.
  execFileSync(join(VENV, "bin/pip"), ["install", "-q", `autogenstudio==${VERSION}`, "mcp<2"], { stdio: "inherit" });
  writeFileSync(mark, "");
}

async function run({ api, origin }, session_id, team_config) {
  const transcript = new Transcript();
  const { run_id } = (await api("/runs/", { session_id, user_id })).data;
  const socket = new WebSocket(`${origin.replace("http", "ws")}/api/ws/runs/${run_id}`);
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "start", task: TASK, files: [], team_config }));
  await new Promise((resolve, reject) => {
    socket.addEventListener("close", () => reject(new Error("AutoGen Studio closed a run's socket.")));
    socket.addEventListener("message", (message) => {
      const { type, data } = JSON.parse(message.data);
      if (type === "result") resolve();
      else if (type === "completion" || type === "error") reject(new Error(`A run did not complete: ${message.data}`));
      else if (data) transcript.add(data);
    });
  });
  // Closing the socket any sooner would cancel the run.
  while ((await api(`/runs/${run_id}`)).data.status !== "complete") await sleep(20);
  socket.close();
  return transcript;
}

export const autogenStudio = {
  label: "AutoGen Studio",
  isStudio: true,
  /** Its log of model calls, which a user has from then on, is off until the third start. */
  earlierStarts: 2,
  install,
  async start(folder) {
    // It also writes under the home folder.
    const server = await spawnServer([join(VENV, "bin/autogenstudio"), "ui", "--appdir", folder, "--port"], {
      env: { HOME: folder },
      cwd: folder,
    });
    async function addTeam(work) {
      const component = teamFor(work);
      const team = (await server.api("/teams/", { component, user_id })).data;
      return async () => {
        const session = (await server.api("/sessions/", { team_id: team.id, name: "Bench", user_id })).data;
        return () => run(server, session.id, component);
      };
    }
    return { ...server, addTeam };
  },
};
