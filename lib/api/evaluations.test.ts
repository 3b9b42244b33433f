import { expect, test } from "vitest";
import { OWNER } from "@/lib/auth/caller";
import { consentItemId } from "@/lib/config/consent/consent";
import { assistant, component, httpTool, model, person, roundRobin, scripted } from "@/testing/components";
import { evalsWith, lastText, numbered, saying } from "@/testing/evals";
import { latch } from "@/testing/model-server";

const ann = (url) => assistant("ann", model(url));
const echoing = () => evalsWith(ann, lastText);
const addModel = async (studio, url, name) =>
  (await studio.library.save({ name, component: model(url, { model: name }) })).id;

test("the support desk ships a test set, of which only the kettle fails until billing is told of the 30 days", async () => {
  const { studio, send, get, ended } = await echoing();
  await studio.teams.createFromTemplate("support-desk", { keepsScript: true });
  const team = await studio.teams.createFromTemplate("support-desk", { keepsScript: true });
  const { items: sets } = await get(`/teams/${team.id}/test-sets`);
  expect(sets).toMatchObject([{ caseCount: 9 }]);
  const fixed = JSON.parse(
    JSON.stringify(team.component).replace("promise anything.", "promise anything. Refund within 30 days."),
  );
  await studio.teams.save(team.id, { component: fixed, grant: "nothing" });

  const request = { versions: [{ revision: 1 }, {}] };
  expect(await send("POST", `/test-sets/${sets[0].id}/estimate`, request)).toMatchObject({
    cost: 0,
    isScripted: true,
    problems: [],
    review: [],
  });
  const { id, versions, comparison } = await ended(
    (await send("POST", `/test-sets/${sets[0].id}/evaluations`, request)).id,
  );
  expect(versions).toMatchObject([
    { label: "Version 1", passed: 8, isScripted: true },
    { label: "Draft", passed: 9 },
  ]);
  expect(comparison).toEqual({ better: 1, worse: 0, pValue: 1 });
  expect(await get(`/evaluations/${id}/cases?filter=better`)).toMatchObject({
    total: 1,
    items: [{ task: "The kettle came 45 days ago. Refund it.", verdicts: [["fail"], ["pass"]] }],
  });
});

test("a refund endpoint gets no request unless its tool is made live", async () => {
  const refund = (port) => ({ ...httpTool(port, { name: "refund" }), teamwright: { approval: true } });
  const {
    add,
    send,
    evaluate,
    get,
    setId,
    model: server,
  } = await evalsWith(
    (url, { port }) =>
      assistant("ann", model(url), { tools: [refund(port), component("teamwright.tools.Remember", "tool")] }),
    () => ({ calls: [["refund", { item: "kettle" }]] }),
  );
  const approvals = [{ approve: true }];
  await add(
    { ...saying("Refund it.", "Sent"), stubs: [{ tool: "refund", result: "Sent." }], approvals },
    saying("Again."),
  );
  expect((await send("POST", `/test-sets/${setId}/estimate`, { liveTools: ["remember"] })).tools).toMatchObject([
    { name: "refund", canBeLive: true, isLive: false },
    { name: "remember", canBeLive: false, isLive: false },
  ]);
  const { versions, stubbedTools } = await evaluate({ repeats: 2 });
  expect(versions[0].passed).toBe(1);
  expect(stubbedTools).toContainEqual({ name: "refund", source: "stub" });
  expect([server.requests.length, server.toolRequests.length]).toEqual([4, 0]);
  expect((await get("/sessions")).items).toHaveLength(1);

  await evaluate({ liveTools: ["refund"] });
  expect(server.toolRequests.length).toBeGreaterThan(0);
});

test("a result stays as it was after its set is deleted, and an overruling counts beside the original", async () => {
  const { add, send, get, evaluate, setId, teamId, origin } = await echoing();
  await add(saying("Yes"), saying("No", "Maybe"), {
    task: "Odd",
    checks: [{ type: "unknown", name: "bleu", source: "" }],
  });
  const { id, counts, versions } = await evaluate();
  expect(counts).toEqual({ all: 3, worse: 0, better: 0, failing: 1, errors: 1 });
  expect(versions).toMatchObject([{ cases: 3, passed: 1, errors: 1 }]);
  await send("DELETE", `/test-sets/${setId}`);

  const path = `/evaluations/${id}/tries/1/0/0`;
  const overruled = await send("PATCH", path, { verdict: "pass", note: "Close enough." });
  expect(overruled).toMatchObject({
    case: { task: "No" },
    verdict: "pass",
    result: { verdict: "fail" },
    overruling: { by: "owner" },
  });
  expect(await get(`/runs/${overruled.runs[0].id}`)).toMatchObject({ source: "eval", status: "completed" });
  expect(await get(`/evaluations/${id}`)).toMatchObject({ overruledTries: 1, versions: [{ passed: 2 }] });
  const report = async (format) => (await fetch(`${origin}/api/evaluations/${id}/report?format=${format}`)).text();
  for (const format of ["html", "csv"]) expect(await report(format)).toContain("to “pass” by owner. Close enough.");
  expect(await report("junit")).toMatch(/tests="3" failures="0" errors="1"/);
  await send("PATCH", path, { verdict: null });
  expect((await get(`/teams/${teamId}/evaluations`)).items).toMatchObject([
    { setName: "Tickets", versions: [{ passed: 1 }] },
  ]);
  expect((await get(`/evaluations/${id}/tries/1/1/0`)).status).toBe(404);
});

test("one idempotency key starts one evaluation, and an empty set starts none", async () => {
  const { add, startSet, ended, model: server } = await echoing();
  expect((await startSet()).error.message).toContain("no cases");
  await add(saying("One"));
  const key = { "idempotency-key": "click" };
  const [first, second] = await Promise.all([startSet({}, key), startSet({}, key)]);
  expect(second.id).toBe(first.id);
  expect((await startSet({ repeats: 2 }, key)).status).toBe(409);
  await ended(first.id);
  expect(server.requests).toHaveLength(1);
});

test("another Library model is a version, and the estimate rests on earlier tries of the same model", async () => {
  const {
    studio,
    add,
    send,
    evaluate,
    setId,
    model: server,
  } = await evalsWith(ann, (body) => (body.model === "worse" ? "No idea." : lastText(body)));
  await add(...numbered(6));
  const versions = [{}, { modelId: await addModel(studio, server.url, "worse") }];
  const estimate = () => send("POST", `/test-sets/${setId}/estimate`, { versions, repeats: 2 });
  expect(await estimate()).toMatchObject({
    totalTries: 24,
    cost: null,
    basis: expect.stringMatching(/the length of the instructions.*no price/),
  });
  const result = await evaluate({ versions });
  expect(result.comparison).toEqual({ better: 0, worse: 6, pValue: 0.03125 });
  expect(result.versions[1].label).toBe("Draft on worse");
  expect(await estimate()).toMatchObject({ cost: null, tokens: 24 * 18 });
});

test("a team that has never run is estimated from its texts and its model's price", async () => {
  const { add, send, setId } = await evalsWith((url) =>
    assistant("ann", model(url, { model: "gpt-4o" }), { system_message: "word".repeat(1000) }),
  );
  await add(saying("word".repeat(200)), { ...saying("word".repeat(200)), turns: ["More", "More"] });
  const { tokens, cost } = await send("POST", `/test-sets/${setId}/estimate`, {});
  expect(tokens).toBe(4 * (1500 + 300));
  expect(cost).toBeCloseTo((4 * (1500 * 2.5 + 300 * 10)) / 1e6, 6);
});

test("turns answer the team's questions, and a simulated user and a judge are runs that count as spent", async () => {
  const script = (body) =>
    body.model === "team"
      ? `Heard ${lastText(body)}`
      : body.model === "judge" && lastText(body).includes("<rubric")
        ? '{"pass": true, "reason": "Polite."}'
        : "Order 4417";
  const {
    studio,
    add,
    evaluate,
    get,
    model: server,
  } = await evalsWith(
    (url) => roundRobin([assistant("ann", model(url, { model: "team" })), person()], { max_turns: 5 }),
    script,
  );
  const checks = [
    { type: "holds", text: "4417" },
    { type: "rubric", text: "Is polite" },
  ];
  await add({ task: "Hello", turns: ["My kettle"], simulatedUser: { goal: "Get a refund", maxTurns: 1 }, checks });
  const { id, tokens } = await evaluate({ judgeModelId: await addModel(studio, server.url, "judge") });
  const { result, runs } = await get(`/evaluations/${id}/tries/0/0/0`);
  expect(result).toMatchObject({ verdict: "pass", answer: "Heard Order 4417", tokens: 3 * 18 });
  expect(runs.map(({ role }) => role)).toEqual(["team", "agent", "agent"]);
  expect(tokens).toBe(5 * 18);
});

test("with no judge chosen, the team's own model judges, as it does for the command", async () => {
  const script = (body) => (lastText(body).includes("<rubric") ? '{"pass": true, "reason": "Polite."}' : "Hi");
  const { add, evaluate, send, setId, get } = await evalsWith(
    (url) => roundRobin([assistant("bob", scripted("Hello")), assistant("ann", model(url, { model: "team" }))]),
    script,
  );
  await add({ task: "Hello", checks: [{ type: "rubric", text: "Is polite" }] });
  expect(await send("POST", `/test-sets/${setId}/estimate`, {})).toMatchObject({ needsJudge: true, ownJudge: "team" });
  const { id } = await evaluate();
  expect((await get(`/evaluations/${id}/tries/0/0/0`)).result).toMatchObject({ verdict: "pass" });
});

test("a budget holds under parallel tries, and what it cuts off is neither a pass nor a failure", async () => {
  const { add, evaluate, model: server } = await echoing();
  await add(...numbered(40));
  const result = await evaluate({ budget: { max_tokens: 12 * 18 } });
  expect(server.requests).toHaveLength(12);
  expect(result).toMatchObject({
    status: "stopped",
    isPartial: true,
    tokens: 12 * 18,
    counts: { failing: 0, errors: 0 },
  });
  expect(result.stopReason).toContain("216 tokens");
  expect(result.versions[0].passed).toBe(result.finishedTries);
});

test("a budget in dollars stops an evaluation on a model that has no price, since it would limit nothing", async () => {
  const { add, evaluate, model: server } = await echoing();
  await add(...numbered(3));
  expect((await evaluate({ budget: { max_cost_usd: 1 } })).stopReason).toContain("set its price");
  expect(server.requests).toHaveLength(1);
});

test("a try whose user has no more to say ends at the team's question, and is checked", async () => {
  const { add, evaluate } = await evalsWith((url) => roundRobin([ann(url), person()], { max_turns: 9 }), lastText);
  await add({ ...saying("Hello", "Bye"), turns: ["Bye"] });
  expect((await evaluate({ repeats: 3 })).versions).toMatchObject([{ passed: 1 }]);
});

/** The first two cases are answered, and the others wait. */
async function halfWay() {
  const held = latch();
  const handle = await evalsWith(ann, (body) => ({
    text: lastText(body),
    hold: /Case [01]$/.test(lastText(body)) ? undefined : held.opened,
  }));
  await handle.add(...numbered(20));
  const { id } = await handle.startSet();
  await expect.poll(() => handle.model.requests.length, { timeout: 20_000 }).toBe(10);
  return { ...handle, id, held };
}

test("Stop ends the tries under way, and leaves them unrun", async () => {
  const { id, send, ended, get, model: server } = await halfWay();
  await send("POST", `/evaluations/${id}/stop`);
  expect(await ended(id)).toMatchObject({
    status: "stopped",
    finishedTries: 2,
    isPartial: true,
    versions: [{ cases: 2, passed: 2 }],
  });
  await expect.poll(() => server.requests.filter(({ isClosed }) => isClosed).length).toBe(10);
  expect((await get(`/evaluations/${id}/cases?offset=2&limit=1`)).items[0].verdicts).toEqual([[null]]);
  expect((await send("PATCH", `/evaluations/${id}/tries/2/0/0`, { verdict: "pass" })).status).toBe(409);
});

test("deleting an evaluation under way removes it with its sessions", async () => {
  const { id, send, get, query } = await halfWay();
  await send("DELETE", `/evaluations/${id}`);
  expect((await get(`/evaluations/${id}`)).status).toBe(404);
  await expect.poll(() => query("select id from evaluations"), { timeout: 20_000 }).toEqual([]);
  expect(await query("select id from sessions where evaluation_id is not null")).toEqual([]);
});

test("deleting the team stops its evaluation, and makes no errors of the rest", async () => {
  const { id, studio, teamId, held, ended } = await halfWay();
  await studio.teams.delete(teamId);
  held.open();
  expect(await ended(id)).toMatchObject({ stopReason: "The team was deleted.", counts: { errors: 0 } });
});

test("a function check from a program is reviewed, even in a team that the user built", async () => {
  const { studio, send, ended } = await echoing();
  const team = await studio.teams.createFromTemplate("support-desk", { keepsScript: true });
  const source_code = "export default function is_short(answer: string) { return answer.length < 80; }";
  const tool = {
    ...component("teamwright.tools.TypeScriptFunction", "tool", { source_code }),
    teamwright: { grants: { network: true } },
  };
  const cases = [
    {
      task: "How long does shipping take?",
      inputs: { customer_id: "C-1" },
      checks: [{ type: "function", function: tool }],
    },
  ];
  const { id } = await send("POST", `/teams/${team.id}/test-sets`, { name: "Code" });
  await studio.testSets.addCases(id, cases, { caller: OWNER, source: "studio" });
  expect((await send("POST", `/test-sets/${id}/estimate`, {})).review).toEqual([]);

  await send("POST", `/test-sets/${id}/cases`, { cases: [...cases, { ...cases[0], inputs: {} }] });
  const { review, missingInputs } = await send("POST", `/test-sets/${id}/estimate`, {});
  expect(missingInputs).toEqual([{ name: "customer_id", cases: 1 }]);
  expect((await send("POST", `/test-sets/${id}/evaluations`, {})).error.code).toBe("consent_required");
  const started = await send("POST", `/test-sets/${id}/evaluations`, { allow: review.map(consentItemId) });
  expect((await ended(started.id)).versions).toMatchObject([{ passed: 2, errors: 1 }]);
});
