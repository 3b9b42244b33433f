// Streams a run, then lets a second team go on from its state. Needs OPENAI_API_KEY, or OPENAI_BASE_URL for a local server.
import { loadTeam } from "teamwright";

const file = new URL("team.json", import.meta.url);

const team = await loadTeam(file);
for await (const item of team.stream("Write a haiku about rain.")) {
  if (item.type === "ModelClientStreamingChunkEvent") process.stdout.write(item.content);
  else if (item.type === "TextMessage" && item.source !== "user") process.stdout.write("\n\n");
}
const state = JSON.stringify(team.saveState());
await team.close();

const later = await loadTeam(file);
later.loadState(JSON.parse(state));
const { stop_reason } = await later.run("Now one about snow.", { signal: AbortSignal.timeout(60_000) });
console.log(stop_reason);
await later.close();
