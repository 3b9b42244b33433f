import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { model } from "@/testing/components";
import { askModel, completion, delta, event, refusal, startProvider, streamOf } from "@/testing/provider-server";
import { Fault } from "./transport/fault";
import { retryDelay } from "./transport/retry";

const inTurn = (...answers) => startProvider((_, { count }) => answers[Math.min(count, answers.length) - 1]);

describe("retries", () => {
  it("follow 429 and 5xx, and each is said", async () => {
    const server = await inTurn(refusal(429, "Slow down."), refusal(503, "Busy."), completion("Hi."));
    const { result, notices } = await askModel(model(server.url));
    expect(result.content).toBe("Hi.");
    expect(notices).toEqual([
      "test-model failed (429 Slow down); trying again in 0.0 s (retry 1 of 2).",
      "test-model failed (503 Busy); trying again in 0.0 s (retry 2 of 2).",
    ]);
  });

  it.each([
    [refusal(500, "Oops"), { max_retries: 4 }, 5, /500 Oops/],
    [refusal(500, "Oops"), { max_retries: 0 }, 1, /500 Oops/],
    [refusal(400, "Failed to call a function.", { code: "tool_use_failed" }), {}, 3, /bad tool call/],
    [refusal(400, "Too big", { type: "exceed_context_size_error" }), {}, 1, /trims its history/],
    [refusal(400, "Invalid prompt", { code: "invalid_prompt" }), {}, 1, /reword the message/],
    [refusal(400, "Rejected", { code: "content_policy_violation" }), {}, 1, /reword the message/],
    [refusal(400, "Filtered", { code: "content_filter" }), {}, 1, /reword the message/],
    [refusal(403, "It requires moderation. Your input was flagged"), {}, 1, /reword the message/],
    [refusal(429, "Quota", { code: "insufficient_quota" }), {}, 1, /add credit/],
    [{ ...refusal(429, "Later"), headers: { "retry-after": "3600" } }, {}, 1, /in 60 minutes/],
    [{ text: "<html><body>Welcome</body></html>" }, {}, 1, /not a model's reply \(Welcome\)/],
    [{ text: "<html></html>" }, {}, 1, /not a model's reply \(it has no text\)/],
  ])("are bounded, and end in the server's words with a remedy (%#)", async (answer, fields, attempts, words) => {
    const server = await inTurn(answer);
    const { error } = await askModel(model(server.url, fields));
    expect(error).toMatchObject({ code: "model_failed", message: expect.stringMatching(words) });
    expect(server.requests).toHaveLength(attempts);
  });

  it("wait as long as the server asks, else longer each time up to a limit", () => {
    const delay = (headers, retries = 0) =>
      retryDelay(new Fault("refused", "", { status: 429, headers: new Headers(headers) }), retries);
    expect(delay({ "retry-after": "3", "retry-after-ms": "250" })).toBe(250);
    expect(delay({ "retry-after": "3" })).toBe(3000);
    expect(delay({ "retry-after": "Wed, 21 Oct 2015 07:28:00 GMT" })).toBe(0);
    expect(delay({ "retry-after": "soon" }, 1)).toBeGreaterThan(delay({}, 0));
    expect(delay({}, 30)).toBeLessThanOrEqual(8000);
  });

  it("wait as long as Gemini asks in its body", () => {
    const body = JSON.stringify(
      [{ error: { details: [{ "@type": "google.rpc.RetryInfo", retryDelay: "39s" }] } }],
      null,
      2,
    );
    expect(retryDelay(new Fault("refused", body, { status: 429, headers: new Headers() }), 0)).toBe(39_000);
  });

  it.each([
    ["never", { prompt_tokens: 100, completion_tokens: 9 }, completion("Hi.")],
    [
      "always",
      { input_tokens: 100, output_tokens: 9 },
      { json: { output: [], usage: { input_tokens: 11, output_tokens: 7 } } },
    ],
  ])("count the tokens of an attempt that failed, with use_responses %s", async (use_responses, usage, answer) => {
    const server = await inTurn({ json: { error: { code: "server_error" }, usage } }, answer);
    const { result } = await askModel(model(server.url, { use_responses }));
    expect(result.usage).toEqual({ prompt_tokens: 111, completion_tokens: 16 });
  });

  it("end with the run", async () => {
    const stop = new AbortController();
    const server = await startProvider(() => {
      stop.abort(new Error("Stopped."));
      return { ...refusal(429, "Later"), headers: { "retry-after": "100" } };
    });
    expect((await askModel(model(server.url), { signal: stop.signal })).error.message).toBe("Stopped.");
  });
});

describe("a broken stream", () => {
  it.each(["cut", "stall", "end"])("is retried after a %s, and no text is sent twice", async (ending) => {
    const server = await inTurn({ pieces: [delta("One "), delta("tw")], ending }, streamOf("On", "e two ", "three."));
    const { result, chunks, notices } = await askModel(model(server.url, { timeout: 1 }), { stream: true });
    expect([result.content, chunks.join(""), notices.length]).toEqual(["One two three.", "One two three.", 1]);
  });

  it("is not continued with a retry's different words", async () => {
    const server = await inTurn({ pieces: [delta("One ")] }, streamOf("Only ", "this."));
    const { result, chunks } = await askModel(model(server.url), { stream: true });
    expect([result.content, chunks]).toEqual(["Only this.", ["One "]]);
  });

  it("fails with the provider's words on an error event, and marks the partial text", async () => {
    const server = await inTurn({
      pieces: [delta("So far"), event({ error: { code: 502, message: "Provider went away" } })],
    });
    const { error, notices } = await askModel(model(server.url), { stream: true });
    expect(error.message).toContain("failed (Provider went away)");
    expect(notices).toEqual([expect.stringMatching(/incomplete.*“So far”/)]);
    expect(server.requests).toHaveLength(1);
  });
});

describe("failing fast", () => {
  it.each([
    refusal(401, "Incorrect API key provided: sk-wrong-key"),
    { status: 400, json: [{ error: { message: "API key not valid. Please pass a valid API key." } }] },
  ])("on a wrong key (%#)", async (answer) => {
    const server = await inTurn(answer);
    const { error } = await askModel(model(server.url, { api_key: "sk-wrong-key" }));
    expect([error.code, server.requests.length]).toEqual(["model_key", 1]);
    expect(error.message).toBe(`${server.url} refused the API key; enter the right key for this model.`);
  });

  it("on a server that is not there", async () => {
    const server = await inTurn();
    await server.close();
    const { error, notices } = await askModel(model(server.url));
    expect([error.code, notices]).toEqual(["model_unreachable", []]);
    expect(error.message).toContain(`${server.url} (ECONNREFUSED)`);
  });
});

describe("keys", () => {
  it("are not quoted in part when a long refusal is shortened", async () => {
    const server = await inTurn(refusal(400, `${"x".repeat(388)} sk-very-secret-value`));
    const { error } = await askModel(model(server.url, { api_key: "sk-very-secret-value" }));
    expect(error.message).not.toContain("sk-very");
  });

  it("follow a redirect within the server, and none to another", async () => {
    const other = await inTurn(completion("Elsewhere."));
    const to = (location) => ({ status: 307, headers: { location }, text: "" });
    const server = await inTurn(to("/v2/chat/completions"), to(`${other.url}/chat/completions`));
    const { error } = await askModel(model(server.url, { api_key: "sk-key" }));
    expect(error.message).toContain(`redirects to ${other.url}`);
    expect([server.requests.length, other.requests.length]).toEqual([2, 0]);
  });

  it("default to the vendor's, and go to a file's address only with consent", async () => {
    const server = await inTurn(completion("Hi."));
    const environment = { OPENAI_API_KEY: "openai-key", GEMINI_API_KEY: "gemini-key" };
    await askModel(model(server.url, { model: "gemini-9" }), { environment });
    await askModel(model(server.url, { model: "claude-9" }), { environment });
    await askModel(model(server.url), { environment, consent: [] });
    await askModel(model(undefined), { environment: { ...environment, OPENAI_BASE_URL: server.url }, consent: [] });
    const sent = server.requests.map(({ headers }) => headers.authorization);
    expect(sent).toEqual(["Bearer gemini-key", "Bearer openai-key", undefined, "Bearer openai-key"]);
  });
});

describe("on the wire", () => {
  it("a compressed reply is read", async () => {
    const text = gzipSync(JSON.stringify(completion("Grüße.").json));
    const server = await inTurn({ text, headers: { "content-encoding": "gzip" } });
    expect((await askModel(model(server.url))).result.content).toBe("Grüße.");
  });

  it("a user and a password in the address go as a header", async () => {
    const server = await inTurn(completion("Hi."));
    await askModel(model(server.url.replace("//", "//ann:p%40ss@")));
    expect(server.requests[0].headers.authorization).toBe(`Basic ${btoa("ann:p@ss")}`);
  });

  it("streamed replies share one connection", async () => {
    const server = await inTurn(streamOf("Hi."));
    for (const _ of [1, 2, 3, 4, 5, 6]) await askModel(model(server.url), { stream: true });
    expect(new Set(server.requests.map(({ port }) => port)).size).toBeLessThan(4);
  });

  it("the SDK adds nothing of the process's own variables for a file's address", async () => {
    const environment = { OPENAI_API_KEY: "key", OPENAI_ORG_ID: "org", OPENAI_CUSTOM_HEADERS: "X-Team: a" };
    for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value);
    onTestFinished(() => vi.unstubAllEnvs());
    const server = await inTurn(completion("Hi."));
    await askModel(model(server.url), { environment, consent: [] });
    expect(Object.keys(server.requests[0].headers).filter((name) => /auth|openai|team/.test(name))).toEqual([]);
  });

  it("the user's OpenAI account goes to their own address, and not to a file's", async () => {
    const server = await inTurn(completion("Hi."));
    const environment = { OPENAI_ORG_ID: "org", OPENAI_PROJECT_ID: "project", OPENAI_CUSTOM_HEADERS: "X-Team: a:b" };
    await askModel(model(undefined), { environment: { ...environment, OPENAI_BASE_URL: server.url } });
    await askModel(model(server.url), { environment });
    const names = ["openai-organization", "openai-project", "x-team"];
    expect(server.requests.map(({ headers }) => names.map((name) => headers[name]))).toEqual([
      ["org", "project", "a:b"],
      [undefined, undefined, undefined],
    ]);
  });
});
