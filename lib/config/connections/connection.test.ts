import { expect, test } from "vitest";
import { exportComponent } from "../io/export";
import { importComponent } from "../io/import";
import { connectionOf, connectionSchema, modelFor, PRESETS, presetOf } from "./connection";

const modelOf = (fields, base = undefined) => modelFor(connectionSchema.parse({ model: "m", ...fields }), base);

test("abilities are set, kept when they are left out, and cleared by null", () => {
  const first = modelOf({ contextWindow: 32_768, seesImages: false });
  expect(first.config).toEqual({ model: "m", context_window: 32_768, sees_images: "no" });
  expect(connectionOf(first)).toMatchObject({ contextWindow: 32_768, seesImages: false });
  expect(modelOf({}, first)).toEqual(first);
  expect(modelOf({ contextWindow: null, seesImages: null }, first).config).toEqual({ model: "m" });
});

test("Ollama's preset uses its own API, and the window reaches Python as num_ctx", () => {
  const client = modelOf({ ...PRESETS.Ollama, contextWindow: 16_384 });
  expect([client.provider, presetOf(connectionOf(client))]).toEqual([expect.stringContaining("Ollama"), "Ollama"]);
  const exported = exportComponent(client).component;
  expect(exported.config.options).toEqual({ num_ctx: 16_384 });
  expect(importComponent(exported).component).toEqual(client);

  const withOption = { ...client, config: { model: "m", options: { num_ctx: 4096, seed: 1 } } };
  expect(modelOf({ protocol: "ollama", contextWindow: 8192 }, withOption).config.options).toEqual({
    num_ctx: 8192,
    seed: 1,
  });
});

test("Entra ID takes the place of a key, and does not follow a model to another server unasked", () => {
  const azure = { protocol: "azure", baseUrl: "https://one.example.test/openai/v1/" };
  const signedIn = modelOf({ ...azure, usesEntraId: true }, modelOf({ ...azure, apiKey: "k" }));
  expect(signedIn.config).not.toHaveProperty("api_key");
  expect(signedIn.config.azure_ad_token_provider.config).toEqual({
    provider_kind: "DefaultAzureCredential",
    scopes: ["https://cognitiveservices.azure.com/.default"],
  });
  expect(modelOf(azure, signedIn)).toEqual(signedIn);
  for (const change of [{ usesEntraId: false }, { apiKey: "k" }, { baseUrl: "https://two.example.test" }])
    expect(modelOf({ ...azure, ...change }, signedIn).config).not.toHaveProperty("azure_ad_token_provider");
});
