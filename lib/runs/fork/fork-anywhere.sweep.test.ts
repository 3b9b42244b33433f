import { describe, expect, test } from "vitest";
import { editableText } from "@/lib/protocol/message-edit";
import { isChatMessage } from "@/lib/protocol/messages";
import { comparable, everyTeam, replyTo, resultFor } from "@/testing/every-team";
import { contents, forkOf, playOut, serve } from "@/testing/forking";
import { studioWith } from "@/testing/open-studio";

const count = (events, type) => events.filter(({ event }) => event.type === type).length;
const speakers = ({ result }) => result.messages.map(({ source, type }) => `${source} ${type}`);

describe.each(Object.keys(everyTeam({})))("in a %s team", { timeout: 180_000 }, (kind) => {
  async function original() {
    const server = await serve(replyTo, resultFor);
    const session = await studioWith(everyTeam(server)[kind]);
    const run = await playOut(session, await session.start("Go."));
    expect(run.outcome.error).toBeNull();
    expect(new Set(run.result.messages.map(({ source }) => source))).toContain("kit");
    expect(count(run.events, "ToolCallFinished")).toBeGreaterThan(1);
    async function fork(eventId, change = {}) {
      server.requests.length = server.toolRequests.length = 0;
      const forked = await forkOf(session, run.id, { eventId, ...change });
      expect(forked.outcome.error, `at ${eventId}`).toBeNull();
      return forked;
    }
    return { server, session, run, fork, messages: run.events.filter(({ event }) => event.source) };
  }

  test("a fork at any event has the same events so far, makes only the later calls and ends the same", async () => {
    const { server, session, run, fork } = await original();
    for (const { seq } of run.events.slice(0, -1)) {
      const forked = await fork(seq);
      const later = run.events.filter((item) => item.seq > seq);
      expect(forked.events.slice(0, seq)).toEqual(run.events.slice(0, seq));
      expect(comparable(forked.result), `at ${seq}`).toEqual(comparable(run.result));
      expect(server.requests).toHaveLength(count(later, "ModelCallFinished"));
      expect(server.toolRequests).toHaveLength(count(later, "ToolCallStarted"));
      expect(forked.usage.calls).toBe(server.requests.length);
      expect(forked.usage.calls + forked.inheritedUsage.calls).toBe(run.usage.calls);
    }
    expect(await playOut(session, run.id)).toEqual(run);
  });

  test("an edited message replaces the old one in the result and in everybody's state", async () => {
    const { session, fork, messages } = await original();
    const editable = messages.filter(({ event }) => isChatMessage(event) || event.type === "ToolCallExecutionEvent");
    for (const { seq, event } of editable) {
      const forked = await fork(seq, { content: "says Edited." });
      expect(editableText(forked.result.messages.find(({ id }) => id === event.id))).toBe("says Edited.");
      const state = JSON.stringify(await session.studio.sessions.state(forked.sessionId));
      expect(state).toContain("says Edited.");
      if (/^(says|ordered|Go\.)/.test(editableText(event))) expect(state).not.toContain(`"${editableText(event)}"`);
    }
  });

  test("new instructions apply to every call after the message, and the run keeps its course", async () => {
    const { server, run, fork, messages } = await original();
    const component = everyTeam(server, "Be thorough.")[kind];
    for (const { seq } of messages) {
      const forked = await fork(seq, { component });
      expect(forked.events.slice(0, seq)).toEqual(run.events.slice(0, seq));
      expect(speakers(forked).toSorted(), `at ${seq}`).toEqual(speakers(run).toSorted());
      expect(forked.result.stop_reason).toBe(run.result.stop_reason);
      expect(server.requests).toHaveLength(count(run.events.slice(seq), "ModelCallFinished"));
      const ofAgents = server.requests.filter(({ model }) => !["selector", "lead"].includes(model));
      for (const request of ofAgents) expect(contents(request)[0]).toBe("Be thorough.");
    }
  });

  test("a team of any other kind can take over, and hears what was said", async () => {
    const { server, run, fork, messages } = await original();
    const { seq, event } = messages.find(({ event }) => event.source === "ann" && isChatMessage(event));
    for (const [other, component] of Object.entries(everyTeam(server)).filter(([name]) => name !== kind)) {
      const forked = await fork(seq, { component, content: "says Edited." });
      expect(forked.events.slice(0, seq - 1)).toEqual(run.events.slice(0, seq - 1));
      expect(forked.result.messages.filter(({ id }) => id === event.id)).toHaveLength(1);
      expect(JSON.stringify(server.requests.map(contents)), other).toContain("says Edited.");
    }
  });
});
