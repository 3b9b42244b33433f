import { loadTeam } from "teamwright";

const team = await loadTeam("examples/greeter.yaml");
const { messages } = await team.run("Say hello.");
const last = messages.at(-1);
if (last?.type === "TextMessage") console.log(last.content);
await team.close();
