import { expect, test, vi } from "vitest";
import { consentItemId } from "@/lib/config/consent/consent";
import { MAX_IMAGE_BYTES } from "@/lib/protocol/attachments";
import { latch } from "@/testing/model-server";
import { call } from "../api/call";
import { createConversationStore } from "./store";

vi.mock("../api/call", () => ({ call: vi.fn(), reported: (pending) => pending }));

const RUN = { id: "run", sessionId: "session", origin: null, teamRevision: 1, createdAt: "2026-03-12T00:00:00.000Z" };
const DOWN = { error: { code: "unavailable", message: "The studio is not answering." } };

function draftIn(onSession = () => {}) {
  const store = createConversationStore({ teamId: "team", team: undefined, conversation: undefined, onSession });
  store.setState({ draft: "Hello", attachments: [new File(["text"], "notes.txt")] });
  return store;
}

test("a run that has started clears the draft, even if its session cannot be read", async () => {
  call.mockImplementation(async (name) => (name === "startRunInNewSession" ? { value: RUN } : DOWN));
  const onSession = vi.fn();
  const store = draftIn(onSession);
  await store.getState().submit();
  expect(onSession).toHaveBeenCalledWith("session");
  expect(store.getState()).toMatchObject({
    draft: "",
    attachments: [],
    refusal: undefined,
    session: { id: "session", teamId: "team" },
    runs: [{ id: "run", createdAt: Date.parse(RUN.createdAt), queuedText: "Hello" }],
  });
});

test("a reviewed run is sent again with its files and everything that the user has allowed", async () => {
  const items = ["one.example", "two.example"].map((host) => ({ action: "contact", origin: `https://${host}` }));
  const ids = items.map(consentItemId);
  const sent = [];
  call.mockImplementation(async (name, { allow }, options) => {
    if (name !== "startRunInNewSession") return DOWN;
    sent.push([allow, options.files.length]);
    const next = items[allow.length];
    return next ? { error: { code: "consent_required", message: "Review it.", review: [next] } } : { value: RUN };
  });
  const store = draftIn();
  await store.getState().submit();
  expect(store.getState()).toMatchObject({ draft: "Hello", refusal: undefined, interruption: { kind: "review" } });
  await store.getState().allow();
  await store.getState().allow();
  expect(sent).toEqual([
    [[], 1],
    [[ids[0]], 1],
    [ids, 1],
  ]);
  expect(store.getState()).toMatchObject({ draft: "", interruption: undefined });
});

test("a history comes in parts, and a run shows only when it is whole", async () => {
  const part = (next, ...runs) => ({
    value: {
      next,
      replacements: [],
      runs: runs.map(([id, ...seqs]) => ({ id, createdAt: id, events: seqs.map((seq) => ({ seq, event: {} })) })),
    },
  });
  const parts = {
    latest: part("2.3", [2, 3], [3, 1, 2]),
    "2.3": part("2.1", [2, 1, 2]),
    "2.1": part(null, [1, 1, 2], [2]),
  };
  call.mockImplementation(async (_, { cursor = "latest" }) => parts[cursor]);
  const conversation = { session: { id: "session" } };
  const store = createConversationStore({ teamId: "team", team: undefined, conversation, onSession() {} });
  const shown = [];
  store.subscribe(({ runs, isLoading }) =>
    shown.push([isLoading, ...runs.map(({ id, events }) => [id, events.length])]),
  );
  await store.getState().load();
  expect(shown).toEqual([
    [true, [3, 2]],
    [false, [1, 2], [2, 3], [3, 2]],
  ]);
});

function sessionWith(...runs) {
  const conversation = { session: { id: "session" }, runs };
  return createConversationStore({ teamId: "team", team: undefined, conversation, onSession() {} });
}

test("a message keeps its idempotency key until it is taken, and another message has another", async () => {
  const keys = [];
  const outcomes = [DOWN, DOWN, { value: RUN }, { value: RUN }];
  call.mockImplementation(async (name, _, options) => {
    if (name !== "startRun") return DOWN;
    keys.push(options.idempotencyKey);
    return outcomes.shift();
  });
  const store = sessionWith();
  for (const task of ["Wait.", "Pay.", "Pay.", "Pay."]) await store.getState().run({ task });
  expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 1, 1, 3]);
});

test("a message whose answer was lost leaves the composer when its own run is found", async () => {
  call.mockImplementation(async (name, { id }) => (name === "getRunTask" ? { value: { task: id } } : DOWN));
  const store = sessionWith();
  store.setState({ draft: "Pay." });
  await store.getState().submit();
  await store.getState().recognize("From another tab.");
  expect(store.getState().draft).toBe("Pay.");
  await store.getState().recognize("Pay.");
  expect(store.getState().draft).toBe("");
});

test("a message comes back once, also if the answer to taking it back is lost", async () => {
  const stops = [DOWN, { value: {} }];
  call.mockImplementation(async (name) => (name === "stopRun" ? stops.shift() : { value: { task: "Later." } }));
  const store = sessionWith({ id: "run", events: [] });
  await store.getState().cancel({ id: "run" });
  expect(store.getState().draft).toBe("Later.");
  expect(store.getState().runs[0].isCancelled).toBeUndefined();
  await store.getState().cancel({ id: "run" });
  expect(store.getState()).toMatchObject({ draft: "Later.", runs: [{ isCancelled: true }] });
});

test.each([
  ["Mine.", { draft: "", isQuestionGone: false }],
  ["From another tab.", { draft: "Mine.", isQuestionGone: true }],
])("a reply whose answer was lost is settled when the run turns out to have heard %j", async (content, expected) => {
  call.mockImplementation(async () => DOWN);
  const asked = { seq: 1, event: { type: "InputRequested", request: { kind: "question", requestId: "one" } } };
  const answered = { seq: 2, event: { type: "InputAnswered", requestId: "one", answer: { content } } };
  const store = sessionWith({ id: "run", events: [asked] });
  store.setState({ draft: "Mine." });
  await store.getState().submit();
  store.setState({ runs: [{ id: "run", events: [asked, answered] }] });
  expect(store.getState()).toMatchObject(expected);
});

test("a message waits for a picture that is still being scaled", async () => {
  const decoding = latch();
  vi.stubGlobal("createImageBitmap", () => decoding.opened);
  call.mockReset().mockImplementation(async () => DOWN);
  const store = sessionWith();
  const photo = new File([new Uint8Array(MAX_IMAGE_BYTES + 1)], "photo.png", { type: "image/png" });
  void store.getState().attach([photo]);
  const sent = store.getState().submit();
  setImmediate(decoding.open);
  await sent;
  vi.unstubAllGlobals();
  expect(call.mock.calls[0][2].files).toEqual([photo]);
});
