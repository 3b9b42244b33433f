import { expect, test } from "vitest";
import { connectionSchema, modelFor } from "@/lib/config/connections/connection";
import { Credentials } from "@/lib/security/credentials";
import { startWebServer } from "@/testing/web-server";
import { listModels } from "./list-models";
import { askAbilities } from "./server-abilities";

const credentials = new Credentials({ environment: { TENANT: "north" }, stored: new Map(), consent: "all" });
const { signal } = new AbortController();

/** `answers` are by method and path. */
async function connect(protocol, base, answers, config = {}) {
  const server = await startWebServer(({ method, url }, response) => {
    const answer = answers[`${method} ${url}`];
    response.writeHead(answer ? 200 : 404).end(JSON.stringify(answer ?? { error: "not found" }));
  });
  const client = modelFor(connectionSchema.parse({ protocol, model: "m", baseUrl: server.origin + base, apiKey: "k" }));
  return { server, client: { ...client, config: { ...client.config, ...config } } };
}

const list = (...data) => ({ "GET /v1/models": { object: "list", data } });
const lmStudio = (loaded_instances) => ({
  ...list({ id: "m", owned_by: "organization_owner" }),
  "GET /api/v1/models": {
    models: [{ key: "m", max_context_length: 262_144, loaded_instances, capabilities: { vision: true } }],
  },
});

test.each([
  [
    "OpenRouter",
    list(
      { id: "other", context_length: 1 },
      { id: "m", context_length: 200_000, architecture: { input_modalities: ["text", "image"] } },
    ),
    [200_000, true],
  ],
  ["vLLM", list({ id: "m", owned_by: "vllm", max_model_len: 32_768 }), [32_768, undefined]],
  [
    "llama.cpp, under any name",
    list({
      id: "a.gguf",
      owned_by: "llamacpp",
      architecture: { input_modalities: ["text"] },
      meta: { n_ctx: 2048, n_ctx_train: 8192 },
    }),
    [2048, false],
  ],
  [
    "an older llama.cpp",
    {
      ...list({ id: "m", owned_by: "llamacpp", meta: { n_ctx_train: 8192 } }),
      "GET /props": { default_generation_settings: { n_ctx: 4096 }, modalities: { vision: true } },
    },
    [4096, true],
  ],
  ["LM Studio", lmStudio([{ id: "m", config: { context_length: 8192 } }]), [8192, true]],
  ["LM Studio, before it has loaded the model", lmStudio([]), [undefined, true]],
  ["a server that lists only names", list({ id: "m" }), [undefined, undefined]],
  [
    "a server with odd figures",
    list(null, { id: "m", context_length: "large", max_model_len: 0 }),
    [undefined, undefined],
  ],
])("the window and vision on %s", async (_, answers, [contextWindow, seesImages]) => {
  const { client } = await connect("openai", "/v1", answers);
  expect(await askAbilities(client, credentials, signal)).toEqual({ contextWindow, seesImages });
});

test("Anthropic describes one model, and its retired ones are not offered", async () => {
  const { client, server } = await connect("anthropic", "", {
    "GET /v1/models/m": {
      max_input_tokens: 1_000_000,
      max_tokens: 64_000,
      capabilities: { image_input: { supported: true } },
    },
    "GET /v1/models?limit=1000": {
      data: [
        { id: "m", lifecycle: "active" },
        { id: "old", lifecycle: "retired" },
      ],
    },
  });
  expect(await askAbilities(client, credentials, signal)).toEqual({ contextWindow: 1_000_000, seesImages: true });
  expect(server.requests[0].headers).toMatchObject({ "x-api-key": "k", "anthropic-version": "2023-06-01" });
  expect(await listModels(client, credentials, signal)).toEqual({ models: ["m"] });
});

test("Ollama gives the text model's maximum, and says when it lacks the model", async () => {
  const model_info = { "general.architecture": "g", "g.vision.context_length": 64, "g.context_length": 131_072 };
  const { client, server } = await connect("ollama", "", {
    "POST /api/show": { model_info, capabilities: ["completion", "vision"] },
  });
  expect(await askAbilities(client, credentials, signal)).toEqual({ contextWindow: 131_072, seesImages: true });
  expect(JSON.parse(server.requests[0].body)).toEqual({ model: "m" });
  await expect(askAbilities((await connect("ollama", "", {})).client, credentials, signal)).rejects.toThrow(
    "check the model's name",
  );
});

test("Azure's v1 address lists models, and is sent the model's own headers", async () => {
  const answers = { "GET /openai/v1/models": { data: [{ id: "m" }] } };
  const { client, server } = await connect("azure", "/openai/v1/", answers, {
    default_headers: { "X-Tenant": "${TENANT}" },
  });
  expect(await listModels(client, credentials, signal)).toEqual({ models: ["m"] });
  expect(server.requests[0].headers).toMatchObject({ "api-key": "k", "x-tenant": "north" });
});

test("Gemini is asked at its own address, with the key in its own header", async () => {
  const answers = {
    "GET /v1beta/models/m": { name: "models/m", inputTokenLimit: 1_048_576, outputTokenLimit: 65_536 },
  };
  const { client, server } = await connect("openai", "/v1beta/openai/", answers);
  expect(await askAbilities(client, credentials, signal)).toEqual({ contextWindow: 1_048_576 });
  expect(server.requests.map(({ headers }) => [headers["x-goog-api-key"], headers.authorization])).toEqual([
    ["k", undefined],
  ]);
});

test("models that cannot chat are listed last, and unknown names stay among the first", async () => {
  const chat = ["embedded-coder", "gpt-5", "watts-7b", "zebra"];
  const others = ["dall-e-3", "gpt-4o-mini-tts", "nomic-embed-text:latest", "text-embedding-3-small", "whisper-1"];
  const { client } = await connect("openai", "/v1", list(...others, ...chat));
  expect(await listModels(client, credentials, signal)).toEqual({ models: [...chat, ...others] });
});

test.each(["", "/v1/responses", "/v1/chat/completions"])("the list corrects the path “%s”", async (path) => {
  const { client, server } = await connect("openai", path, list("m"));
  expect(await listModels(client, credentials, signal)).toEqual({ models: ["m"], correctedUrl: `${server.origin}/v1` });
});

test("the list is asked for with the account's headers, as a call is", async () => {
  const { client, server } = await connect("openai", "/v1", list("m"), { base_url: "", organization: "org-1" });
  const environment = {
    OPENAI_BASE_URL: `${server.origin}/v1`,
    OPENAI_PROJECT_ID: "p",
    OPENAI_CUSTOM_HEADERS: "X-A: b",
  };
  await listModels(client, new Credentials({ environment, stored: new Map(), consent: "all" }), signal);
  const sent = { "openai-organization": "org-1", "openai-project": "p", "x-a": "b", "user-agent": "Teamwright" };
  expect(server.requests[0].headers).toMatchObject(sent);
});
