import { fileURLToPath } from "node:url";
import { spawnServer } from "../server-process.js";
import { readEvents } from "../sse.js";
import { Transcript } from "../transcript.js";

const PROGRAM = fileURLToPath(new URL("bare-client-process.js", import.meta.url));

async function run({ call }, work) {
  const transcript = new Transcript();
  await readEvents(await call("/run", work), (data) => transcript.add(JSON.parse(data)));
  return transcript;
}

export const bareClient = {
  label: "Bare client",
  isStudio: false,
  earlierStarts: 0,
  async start() {
    const server = await spawnServer([process.execPath, PROGRAM]);
    return { ...server, addTeam: async (work) => async () => () => run(server, work) };
  },
};
