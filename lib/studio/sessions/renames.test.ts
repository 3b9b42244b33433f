import { expect, test } from "vitest";
import { assistant, component, model } from "@/testing/components";
import { contents, playOut, serve } from "@/testing/forking";
import { studioWith } from "@/testing/open-studio";

const handTo = (name) => ({ calls: [[`transfer_to_${name}`, {}]] });

/** A swarm whose second agent has asked the user something. `edit` saves it with other names and instructions. */
async function waitingSwarm(later = (_count) => handTo("user")) {
  const server = await serve((_, count) => [handTo("billing"), handTo("user")][count - 1] ?? later(count));
  const swarm = ({ first = "desk", second = "billing", policy = "Refund." } = {}) =>
    component("autogen_agentchat.teams.Swarm", "team", {
      max_turns: 2,
      participants: [
        assistant(first, model(server.url), { system_message: "Sort.", handoffs: [second] }),
        assistant(second, model(server.url), { system_message: policy, handoffs: ["user"] }),
      ],
    });
  const session = await studioWith(swarm());
  await session.complete("My kettle is cracked.");
  const edit = (changes) =>
    session.studio.teams.save(session.teamId, { component: swarm(changes), grant: "everything" });
  return { ...session, server, edit };
}

test.each([
  { second: "refunds" },
  { second: "refunds", first: "triage" },
  { second: "refunds", policy: "Never refund." },
])("the answer goes to the agent that asked, with all that it knew, after the edit %j", async (changes) => {
  const { studio, sessionId, server, edit, complete } = await waitingSwarm();
  await edit(changes);
  expect(await studio.sessions.teamChange(sessionId)).toEqual({ isEdited: true, afresh: [] });
  expect((await studio.sessions.state(sessionId)).agent_states.SwarmGroupChatManager.current_speaker).toBe("refunds");

  expect((await complete("Order 7.")).messages[1].source).toBe("refunds");
  const [before, after] = server.requests.slice(1, 3).map((request) => contents(request).slice(1));
  expect(after.slice(0, before.length)).toEqual(before);
  expect(after.at(-1)).toBe("Order 7.");
});

test("a rename outlasts a failed run and a second rename", async () => {
  const session = await waitingSwarm((count) => (count === 3 ? { status: 400, text: "Not now." } : handTo("user")));
  await session.edit({ second: "refunds" });
  expect((await playOut(session, await session.start("Order 7."))).status).toBe("failed");
  await session.edit({ second: "returns" });
  expect((await session.complete("Order 7.")).messages[1].source).toBe("returns");
});

test("another agent in the place of one that was removed does not get its memory", async () => {
  const server = await serve();
  const team = (name, system_message) =>
    component("autogen_agentchat.teams.RoundRobinGroupChat", "team", {
      max_turns: 1,
      participants: [assistant(name, model(server.url), { system_message })],
    });
  const { studio, teamId, sessionId, complete } = await studioWith(team("poet", "Rhyme."));
  await complete("One.");
  await studio.teams.save(teamId, { component: team("critic", "Judge.") });
  expect((await studio.sessions.teamChange(sessionId)).afresh).toEqual(["critic"]);
});
