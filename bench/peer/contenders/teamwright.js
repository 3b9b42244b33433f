import { randomUUID } from "node:crypto";
import { spawnServer } from "../server-process.js";
import { readEvents } from "../sse.js";
import { TASK, teamFor } from "../team.js";
import { Transcript } from "../transcript.js";

async function run({ api, call }, sessionId) {
  const transcript = new Transcript();
  const { id } = await api(`/sessions/${sessionId}/runs`, { task: TASK });
  let last;
  await readEvents(await call(`/api/runs/${id}/events`), (data) => {
    last = JSON.parse(data);
    transcript.add(last);
  });
  if (last.status !== "completed") throw new Error(`A run did not complete: ${JSON.stringify(last)}`);
  return transcript;
}

export const teamwright = {
  label: "Teamwright",
  isStudio: true,
  earlierStarts: 1,
  async start(folder, { nodeFlags, flags = [] }) {
    const token = randomUUID();
    const server = await spawnServer(
      [process.execPath, ...nodeFlags, "bin/teamwright.js", "ui", "--no-open", ...flags, "--appdir", folder, "--port"],
      { env: { TEAMWRIGHT_TOKEN: token }, headers: { authorization: `Bearer ${token}` } },
    );
    async function addTeam(work) {
      const team = await server.api("/teams", { component: teamFor(work), trust: true });
      return async () => {
        const session = await server.api("/sessions", { teamId: team.id });
        return () => run(server, session.id);
      };
    }
    return { ...server, addTeam };
  },
};
