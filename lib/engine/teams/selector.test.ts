import { expect, test } from "vitest";
import { play, runnerOf, standIn, team } from "@/testing/teams";
import { historyText, mentions } from "./selector-text";

const PICKER = "SelectorGroupChatManager";

function selector(fields, participants = ["ann", "bob", "cat"]) {
  return team("SelectorGroupChat", participants, { model_client: standIn(), ...fields });
}

test("the fallback obeys the no-repeat rule", async () => {
  const replies = { [PICKER]: ["ann", "ann", "nobody", "bob or cat"] };
  const { speakers, calls } = await play(selector({ max_turns: 2 }), { task: "Go.", replies });
  expect(speakers).toEqual(["user", "ann", "bob"]);
  const lastTry = calls.findLast((call) => call.agent === PICKER).request.messages;
  expect(lastTry.slice(1).map(({ content }) => content)).toEqual([
    "ann",
    expect.stringMatching(/^Repeated speaker is not allowed,.*\['bob', 'cat'\]/),
    "nobody",
    expect.stringMatching(/^No valid name was mentioned\..*\['bob', 'cat'\]/),
  ]);
});

test("the default prompt gives the roles, the history and the candidates", async () => {
  const { calls } = await play(selector({ max_turns: 1 }), { task: "Use {roles}.", replies: { [PICKER]: ["cat"] } });
  const [{ content }] = calls[0].request.messages;
  for (const part of ["bob: An assistant.", "user: Use {roles}.", "['ann', 'bob', 'cat']"]) {
    expect(content).toContain(part);
  }
});

test.each([
  [true, ["ModelClientStreamingChunkEvent", "SelectorEvent", "SelectSpeakerEvent"]],
  [false, []],
])("with team events %s, a streamed pick shows %j", async (emit_team_events, types) => {
  const root = selector({ max_turns: 1, model_client_streaming: true, emit_team_events });
  const { streamed } = await play(root, { task: "Go.", replies: { [PICKER]: ["bob"] } });
  expect(streamed.filter(({ source }) => source === PICKER).map(({ type }) => type)).toEqual(types);
});

test("loading into a team that has run does not double the history", async () => {
  const runner = runnerOf(selector({ max_turns: 1, selector_prompt: "{history}" }));
  const { state } = await play(runner, { task: "Go.", replies: { [PICKER]: ["ann"] } });
  const { calls } = await play(runner, { state, replies: { [PICKER]: ["bob"] } });
  expect(calls[0].request.messages[0].content).toBe("user: Go.\n\n\nann: ok\n\n");
});

test("an inner team that is chosen twice in a row goes on from where it stopped", async () => {
  const inner = team("RoundRobinGroupChat", ["ann", "bob"], { name: "pair", max_turns: 1 });
  const root = selector({ max_turns: 2, allow_repeated_speaker: true }, [inner, "cat"]);
  const { speakers } = await play(root, { task: "Go.", replies: { [PICKER]: ["pair", "pair"] } });
  expect(speakers).toEqual(["user", "ann", "bob"]);
});

test.each([
  ["**web\\_surfer**", "web_surfer", true],
  ["the web surfer.", "web_surfer", true],
  ["annécdote", "ann", false],
  ["Ann", "ann", false],
  ["ask R&D (east)", "R&D (east)", true],
  ["axb", "a.b", false],
])("%j mentions %j: %s", (text, name, expected) => {
  expect(mentions(text, name)).toBe(expected);
});

test("a picture's data stays out of the history", () => {
  const message = { type: "UserMessage", source: "user", content: ["Look", { data: "AAAA" }] };
  expect(historyText([message])).toBe("user: ['Look', <image>]\n\n");
});

test.each([
  ["下一位是账单助手。", ["账单", "账单助手", "维修"], "账单助手"],
  ["次はwriterです", ["critic", "writer"], "writer"],
  ["작가가 답합니다", ["비평가", "작가"], "작가"],
  ["रामा", ["सीता", "राम", "रामा"], "रामा"],
  ["الدور لمحمد، وعليكم السلام", ["علي", "محمد"], "محمد"],
  ["Jose\u0301", ["Ana", "José"], "José"],
])("the reply %j picks at once", async (reply, names, picked) => {
  const { speakers, calls } = await play(selector({ max_turns: 1 }, names), {
    task: "Go.",
    replies: { [PICKER]: [reply] },
  });
  expect(speakers).toEqual(["user", picked]);
  expect(calls).toHaveLength(2);
});

test("a sentence with two Chinese names is asked about again", async () => {
  const replies = { [PICKER]: ["账单或维修", "维修"] };
  const { speakers } = await play(selector({ max_turns: 1 }, ["账单", "维修"]), { task: "Go.", replies });
  expect(speakers).toEqual(["user", "维修"]);
});
