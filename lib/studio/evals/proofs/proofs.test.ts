import { expect, onTestFinished, test } from "vitest";
import * as operations from "@/lib/api/operations";
import { perform } from "@/lib/api/perform";
import { OWNER } from "@/lib/auth/caller";
import { setAt } from "@/lib/base/json";
import { assistant, httpTool, model, person, roundRobin } from "@/testing/components";
import { latch, startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { pythonTool } from "@/testing/python-tools";

const NO_REFUND = [{ type: "tool", name: "refund", not: true }];
const FIX = { type: "agents", edits: [{ agent: "billing", instructions: "Be kind. Help. Refund within 30 days." }] };
const PATIENT = { timeout: 30_000, interval: 20 };

/** It looks the order up, refunds it if `refunds` says so, and then answers. */
const billingScript =
  (refunds) =>
  ({ messages }) => {
    const [last, before] = messages.toReversed();
    if (last.role === "user")
      return last.content === "Refund it" ? { calls: [["find", { item: "kettle" }]] } : "Hello.";
    if (before.tool_calls[0].function.name === "refund") return "Refunded.";
    return !messages[0].content.includes("30 days") && refunds() ? { calls: [["refund", { item: "kettle" }]] } : "No.";
  };

async function desk(script = billingScript(() => true), makeTeam = (billing) => billing) {
  const server = await startModelServer(script);
  onTestFinished(server.close);
  const tools = ["find", "refund"].map((name) => httpTool(server.port, { name, path: `/${name}` }));
  const billing = assistant("billing", model(server.url), {
    system_message: "Be kind. Help.",
    tools,
    max_tool_iterations: 4,
  });
  const handle = await studioWith(makeTeam(billing));
  const ask = (name, input, caller = OWNER) =>
    perform({ ...operations }[name], () => input, { studio: handle.studio, caller, source: "api" });
  async function ended({ id }) {
    await expect.poll(async () => (await ask("getProof", { id })).status, PATIENT).toMatch(/completed|stopped/);
    return ask("getProof", { id });
  }
  const say = async (task) => (await handle.until(await handle.start(task), "completed")).id;
  const prove = async (id, asked) => ended(await ask("startProof", { id, checks: NO_REFUND, change: FIX, ...asked }));
  const count = async (table) => (await handle.query(`select id from ${table}`)).length;
  return Object.assign(handle, { server, ask, ended, say, prove, count });
}

const letters = ({ groups }) => groups.map(({ forks }) => forks.map(({ verdict }) => verdict?.[0] ?? ".").join(""));

test("a proof of a session counts both sides, calls no endpoint, lists nothing, and is applied beside other edits", async () => {
  const { studio, server, ask, say, prove, count, teamId, sessionId } = await desk();
  await say("Hi");
  const id = await say("Refund it");
  server.toolRequests.length = 0;
  const { steps, mistake } = await ask("getDiagnosis", { id, checks: NO_REFUND });
  expect(steps.map(({ kind }) => kind)).toEqual(["user", "message", "user", "tool", "tool", "message"]);
  expect(mistake).toEqual({ step: 4, check: "Does not call refund" });

  const proof = await prove(id, { step: 4 });
  expect(letters(proof)).toEqual(["fffff", "ppppp"]);
  expect(proof.headline).toBe("The change helps in this conversation");
  expect(proof.fix.differences).toMatchObject([{ text: expect.stringContaining("Instructions changed") }]);
  expect(server.toolRequests).toEqual([]);
  expect((await ask("listSessions", {})).items).toHaveLength(1);
  expect(await count("teams")).toBe(1);

  const late = await prove(id, { step: 5, repeats: 1 });
  expect(late.sentence).toContain("The forks keep step 4, which already fails");

  const instructions = ["config", "system_message"];
  const edited = setAt((await studio.teams.get(teamId)).component, instructions, "Be brief. Help.");
  await studio.teams.save(teamId, { component: edited, grant: "nothing", origin: "edited" });
  const applied = await Promise.allSettled([1, 2].map(() => ask("applyProof", proof)));
  expect(applied.map(({ value }) => value)).toContainEqual({ revision: 3, previousRevision: 2 });
  expect(await ask("applyProof", proof)).toEqual({ revision: 3, previousRevision: 2 });
  expect((await studio.teams.get(teamId)).component).toEqual(
    setAt(edited, instructions, "Be brief. Help. Refund within 30 days."),
  );
  expect((await studio.teams.atRevision(teamId, 2)).component).toEqual(edited);
  expect(letters(await prove(id, { step: 4, repeats: 1, change: { type: "draft" } }))).toEqual(["f", "p"]);

  await ask("deleteEvaluation", proof);
  await expect.poll(() => count("sessions"), PATIENT).toBe(5);
  await ask("deleteSession", { id: sessionId });
  await expect(ask("getProof", late)).rejects.toThrow("may have been deleted");
});

test("a search with a flaky model names the step, goes on after a restart, and calls no endpoint", async () => {
  let decisions = 0;
  let hold: Promise<void> | undefined;
  const script = billingScript(() => decisions++ % 12 === 0);
  const handle = await desk(async (body) => {
    await hold;
    return script(body);
  });
  const id = await handle.say("Refund it");
  handle.server.toolRequests.length = 0;
  const held = latch();
  hold = held.opened;
  const started = await handle.ask("startSearch", { id, checks: NO_REFUND, repeats: 8 });
  await expect.poll(() => handle.server.requests.length, PATIENT).toBeGreaterThan(3);
  await handle.restart(held.open);
  const search = await handle.ended(started);
  expect(search).toMatchObject({ headline: "It went wrong at step 2", found: { first: 2, last: 2 } });
  expect(letters(search).slice(0, 2).join("")).toContain("f");
  expect(handle.server.toolRequests).toEqual([]);
  expect(await handle.count("sessions")).toBe(33);
});

test("a search that is stopped says so, and names no step", async () => {
  const script = billingScript(() => true);
  const held = latch();
  onTestFinished(held.open);
  const { ask, say, ended, server } = await desk((body, count) =>
    count > 3 ? held.opened.then(() => "Late.") : script(body),
  );
  const started = await ask("startSearch", { id: await say("Refund it"), checks: NO_REFUND });
  await expect.poll(() => server.requests.length, PATIENT).toBeGreaterThan(3);
  await ask("stopEvaluation", started);
  const sentence = expect.stringContaining("It was stopped with 20 forks to go");
  expect(await ended(started)).toMatchObject({ status: "stopped", found: null, sentence });
});

test("the forks of a try finish its case's later turns, and go with its result", async () => {
  const { ask, ended, count, teamId, server, restart } = await desk(undefined, (billing) =>
    roundRobin([billing, person()], { max_turns: 3 }),
  );
  const set = await ask("createTestSet", { id: teamId, name: "Tickets" });
  await ask("addCases", { ...set, cases: [{ task: "Hi", turns: ["Hi", "Hi", "Refund it"], checks: NO_REFUND }] });
  const result = await ask("startEvaluation", { id: set.id });
  await expect.poll(async () => (await ask("getEvaluation", result)).status, PATIENT).toBe("completed");
  const { runs, verdict } = await ask("getTry", { id: result.id, case: 0, version: 0, repeat: 0 });
  expect(verdict).toBe("fail");
  const { id } = runs.at(-1);
  const { steps, mistake } = await ask("getDiagnosis", { id });
  for (const step of [1, 3, mistake.step])
    expect(letters(await ended(await ask("startProof", { id, step, change: FIX, repeats: 1 })))).toEqual(["f", "p"]);

  const change = { type: "message", content: "Thanks" };
  const step = steps.findLastIndex(({ kind }) => kind === "user");
  const reworded = await ended(await ask("startProof", { id, step, change, repeats: 1 }));
  expect(letters(reworded)).toEqual(["f", "p"]);
  await expect(ask("applyProof", reworded)).rejects.toThrow("cannot be applied to the team");
  expect(server.toolRequests).toEqual([]);

  await ask("deleteEvaluation", result);
  await expect.poll(() => ask("getProof", reworded).catch(({ code }) => code), PATIENT).toBe("not_found");
  await restart();
  await expect.poll(() => count("evaluations"), PATIENT).toBe(0);
  expect(await count("sessions")).toBe(1);
});

test("the team's own model judges a proof's rubric if no other is chosen", async () => {
  const { say, prove, server } = await desk();
  await prove(await say("Refund it"), { checks: [{ type: "rubric", text: "Kind" }], step: 2, repeats: 1 });
  expect(server.requests.filter((request) => JSON.stringify(request).includes("<rubric"))).toHaveLength(2);
});

test("a request that cannot show anything, or whose caller may not make it, is refused with the reason", async () => {
  const { ask, say, count } = await desk();
  const id = await say("Refund it");
  const asked = { id, checks: NO_REFUND, step: 2, change: FIX };
  for (const [wrong, reason] of [
    [{ checks: [] }, "Without a check"],
    [{ step: 9 }, "no step 9"],
    [{ change: { type: "draft" } }, "change something first"],
    [{ change: { type: "agents", edits: [{ agent: "nobody", instructions: "" }] } }, "no agent nobody"],
  ])
    await expect(ask("startProof", { ...asked, ...wrong })).rejects.toThrow(reason);
  for (const lacking of ["evals.run", "runs.start", "sessions.read", "teams.write"]) {
    const caller = { id: "key", permissions: OWNER.permissions.filter((one) => one !== lacking) };
    await expect(ask("startProof", asked, caller)).rejects.toThrow("may not");
  }
  expect(await count("evaluations")).toBe(0);
});

test("a function check that a program sends with a proof or a search is reviewed, even on a team that the user built", async () => {
  const { ask, say, query, teamId } = await desk();
  await query(`update teams set consent = '"all"' where id = '${teamId}'`);
  const id = await say("Refund it");
  const tool = {
    ...pythonTool("def check(answer: str) -> bool:\n    return True\n"),
    teamwright: { grants: { network: true } },
  };
  const checks = [{ type: "function", function: tool }];
  for (const name of ["startProof", "startSearch"])
    await expect(ask(name, { id, checks, step: 2, change: FIX, allow: [] })).rejects.toThrow("use the network");
});

test("a fork in an earlier run has the results that the later runs recorded", async () => {
  const { server, say, prove } = await desk();
  await say("Hi");
  const id = await say("Refund it");
  const resultsSent = () => server.requests.flatMap(({ messages }) => messages).filter(({ role }) => role === "tool");
  const real = new Set(resultsSent().map(({ content }) => content));
  server.requests.length = 0;
  expect(letters(await prove(id, { step: 1, repeats: 1 }))).toEqual(["f", "p"]);
  expect(new Set(resultsSent().map(({ content }) => content))).toEqual(real);
});
