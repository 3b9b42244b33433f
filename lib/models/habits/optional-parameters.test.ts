import { expect, it } from "vitest";
import { model } from "@/testing/components";
import { askModel, completion, refusal, startProvider } from "@/testing/provider-server";
import { currentOpenAi } from "@/testing/vendors/openai";
import { Fault } from "../transport/fault";
import { habitsInMemory } from "./habit-store";
import { optionalParameters, refusedParameter } from "./optional-parameters";

const BODY = {
  model: "m",
  messages: [],
  tools: [],
  stream: true,
  stop: "x",
  seed: 1,
  store: false,
  user: "u",
  max_tokens: 9,
  presence_penalty: 1,
  thinking: { type: "adaptive", display: "summarized" },
  output_config: { effort: "low", format: {} },
};

it.each([
  [{ error: { message: "Not for this model.", param: "stop" } }, "stop"],
  [{ error: { message: "Unrecognized request argument supplied: seed" } }, "seed"],
  [[{ error: { message: 'Invalid JSON payload received. Unknown name "seed": Cannot find field.' } }], "seed"],
  [{ error: "Argument not supported on this model: presencePenalty" }, "presence_penalty"],
  [{ error: "Argument not supported on this model: stop" }, "stop"],
  [{ error: { message: "property 'user' is unsupported" } }, "user"],
  [{ detail: [{ loc: ["body", "seed"], msg: "Extra inputs are not permitted" }] }, "seed"],
  [{ error: { message: "Your organization must be verified to stream this model.", param: "stream" } }, "stream"],
  [{ error: { message: "thinking.adaptive.display: Extra inputs are not permitted" } }, "thinking.display"],
  [{ error: { message: "adaptive thinking is not supported on this model" } }, "thinking"],
  [{ error: { message: "This model does not support the effort parameter." } }, "output_config.effort"],
  [{ detail: [{ loc: ["body", "messages", 0, "user", "name"], msg: "Extra inputs are not permitted" }] }, undefined],
  [{ error: { message: "The last message must have the role 'user'; stop and try again." } }, undefined],
  [{ error: { message: "Invalid schema for function 'stop'.", param: "tools[0].function.parameters" } }, undefined],
  [{ error: { message: "Item 'fc_1' not found. Items are not persisted when `store` is set to false." } }, undefined],
  [{ error: { message: "Unknown parameter: 'store'." } }, "store"],
  [{ error: { message: "max_tokens is too large: this model's maximum context length is 4096." } }, undefined],
])("finds the parameter that a refusal is about (%#)", (body, name) => {
  const fault = new Fault("refused", JSON.stringify(body), { status: 400 });
  expect(refusedParameter(fault, optionalParameters(BODY))?.join(".")).toBe(name);
});

it("passes on values, fields and headers that this release does not know, with their secrets", async () => {
  const server = await startProvider(() => completion("Hi."));
  const fields = {
    reasoning_effort: "ultra",
    max_tokens: 10,
    max_completion_tokens: 50,
    extra_body: { top_k: 7, stream: true, search: { api_key: "${SEARCH_KEY}", note: "${SEARCH_KEY}" } },
    extra_headers: { "X-Title": "Mine" },
  };
  await askModel(model(server.url, fields), { environment: { SEARCH_KEY: "search-key" } });
  const { messages, model: _, ...rest } = server.bodies()[0];
  expect(rest).toEqual({
    reasoning_effort: "ultra",
    max_completion_tokens: 50,
    top_k: 7,
    search: { api_key: "search-key", note: "${SEARCH_KEY}" },
    stream: false,
  });
  expect(server.requests[0].headers["x-title"]).toBe("Mine");
});

it("leaves out only what is refused, remembers that, and tries again after an edit", async () => {
  const server = await startProvider(currentOpenAi(() => ({ text: "Hi." })));
  const habits = habitsInMemory();
  const ask = (reasoning_effort) => askModel(model(server.url, { stop: "x", seed: 1, reasoning_effort }), { habits });
  expect((await ask("none")).notices).toEqual([
    expect.stringMatching(/refuses stop, so it is now left out \(Unsupported parameter/),
    expect.stringMatching(/refuses reasoning_effort.*Supported values are/),
  ]);
  expect([(await ask("none")).notices.length, (await ask("low")).notices.length]).toEqual([0, 1]);
  expect(
    server
      .bodies()
      .slice(2)
      .map(({ seed, stop, reasoning_effort }) => [seed, stop, reasoning_effort]),
  ).toEqual([
    [1, undefined, undefined],
    [1, undefined, undefined],
    [1, "x", "low"],
    [1, undefined, "low"],
  ]);
});

it.each([{ omit_refused: "never" }, { omit_sampling: "never" }])(
  "fails in the provider's words under %o",
  async (fields) => {
    const server = await startProvider(currentOpenAi(() => ({ text: "Hi." })));
    const { error } = await askModel(model(server.url, { temperature: 0, ...fields }));
    expect([error.message, server.requests.length]).toEqual([
      expect.stringContaining("'temperature' is not supported"),
      1,
    ]);
  },
);

it("still leaves out all sampling where that was set or remembered", async () => {
  const server = await startProvider(() => completion("Hi."));
  const habits = habitsInMemory();
  await habits.remember({ address: server.url, model: "test-model", habit: "omit_sampling" });
  await askModel(model(server.url, { temperature: 0, top_p: 1, seed: 1 }), { habits });
  await askModel(model(server.url, { temperature: 0, top_p: 1, seed: 1, omit_sampling: "always" }));
  expect(server.bodies().map((body) => Object.keys(body).sort().join())).toEqual(
    Array(2).fill("messages,model,seed,stream"),
  );
});

it("keeps the limit for a server that knows only max_tokens", async () => {
  const server = await startProvider((body) =>
    "max_completion_tokens" in body
      ? refusal(400, "Unrecognized request argument supplied: max_completion_tokens")
      : completion("Hi."),
  );
  await askModel(model(server.url, { max_completion_tokens: 50 }));
  expect(server.bodies()[1].max_tokens).toBe(50);
});

it("asks for a whole reply where streams are refused", async () => {
  const server = await startProvider((body) =>
    body.stream ? refusal(400, "Verify to stream this model.", { param: "stream" }) : completion("Hi."),
  );
  expect((await askModel(model(server.url), { stream: true })).result.content).toBe("Hi.");
  expect(Object.keys(server.bodies()[1])).toEqual(["model", "messages"]);
});

it("does not remember a refusal that is about one conversation", async () => {
  const server = await startProvider((body) =>
    body.thinking
      ? refusal(400, "messages.1.content.0: When `thinking` is enabled, start with it.")
      : completion("Hi."),
  );
  const habits = habitsInMemory();
  const { result } = await askModel(model(server.url, { extra_body: { thinking: { type: "enabled" } } }), { habits });
  expect([result.content, await habits.recall(server.url)]).toEqual(["Hi.", []]);
});
