// Runs that a test holds in the middle of a call, to see what becomes of them when something breaks.
import { expect, onTestFinished } from "vitest";
import { assistant, httpTool, model, roundRobin } from "./components";
import { latch, startModelServer } from "./model-server";

export const REPLY = "One two three four.";

/**
 * Ann takes a turn, and then Bob. With `call` "model" Ann is half way through her reply, and with "tool" her tool, which
 * is not safe to repeat, has been asked. That call ends at `finish`.
 */
export async function midway(call: "model" | "tool") {
  const { open: finish, opened } = latch();
  const server = await startModelServer(
    ({ messages }) => {
      if (messages[0].content === "You are Bob.") return "Done.";
      return call === "tool" ? { calls: [["order", { item: "tea" }]] } : { text: REPLY, hold: opened };
    },
    () => opened.then(() => "Ordered."),
  );
  onTestFinished(server.close);
  const team = roundRobin([
    assistant("ann", model(server.url), {
      model_client_stream: true,
      tools: [httpTool(server.port, { timeout: 600 })],
    }),
    assistant("bob", model(server.url), { system_message: "You are Bob." }),
  ]);
  const calls = () => ({ model: server.requests.length, tool: server.toolRequests.length });
  return {
    server,
    team,
    finish,
    calls,
    reached: () => expect.poll(() => calls()[call], { timeout: 30_000 }).toBe(1),
    /** What a run that nothing disturbs says and calls. */
    unbroken: {
      said: ["Go.", call === "tool" ? "Ordered." : REPLY, "Done."],
      calls: { model: 2, tool: call === "tool" ? 1 : 0 },
    },
  };
}

/** Starts such a run, and watches it over one connection. */
export async function startMidway(studio, call: "model" | "tool") {
  const script = await midway(call);
  const session = await studio.session(script.team);
  const id = await studio.run(session, "Go.");
  const seen = [];
  const watching = Promise.allSettled([
    (async () => {
      for await (const event of studio.events(id)) seen.push(event);
    })(),
  ]);
  await script.reached();
  await expect.poll(() => seen.length).toBeGreaterThan(0);
  const holds = () => seen.filter(({ held }) => held !== undefined);
  return {
    ...script,
    session,
    id,
    seen,
    holds,
    streamed: () => seen.flatMap(({ full_message_id, content }) => (full_message_id ? content : [])).join(""),
    toldOfStall: (cause) =>
      expect
        .poll(() => holds()[0], { timeout: 30_000 })
        .toMatchObject({ held: true, text: expect.stringMatching(cause), sseId: undefined }),
    /** It completes, and the watcher has each event once, with one more connection if `resumes`. */
    async expectWhole({ calls = script.unbroken.calls, resumes = false } = {}) {
      await watching;
      const stored = () => seen.filter(({ sseId }) => sseId);
      if (resumes) seen.push(...(await studio.allEvents(id, { "last-event-id": stored().at(-1).sseId })));
      expect(stored()).toEqual(await studio.allEvents(id));
      const { status, result } = await studio.api("GET", `/runs/${id}`);
      const said = result?.messages.map(({ content }) => content).filter((content) => typeof content === "string");
      expect({ status, said, calls: script.calls() }).toEqual({ status: "completed", ...script.unbroken, calls });
    },
  };
}

/** The status and the message of a request that must be refused. */
export async function refusalOf(request: Promise<Response>) {
  const response = await request;
  return [response.status, (await response.json()).error?.message];
}

export const linesOf = ({ output }, pattern) => output.split("\n").filter((line) => pattern.test(line));

/** The exit status after SIGTERM. A process that lingers is killed, as its supervisor would, and has none. */
export async function terminate(service) {
  const timer = setTimeout(() => service.child.kill("SIGKILL"), 10_000);
  await service.stop("SIGTERM");
  clearTimeout(timer);
  return service.child.exitCode;
}
