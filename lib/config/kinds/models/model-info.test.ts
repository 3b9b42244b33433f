import { expect, it } from "vitest";
import { component } from "@/testing/components";
import { exportComponent } from "../../io/export";
import { importComponent } from "../../io/import";
import { anthropicModel, azureModel, cachedModel, ollamaModel, openAiModel } from ".";
import { contextWindowOf, modelInfoOf } from "./model-info";

const client = (kind, config) => component(kind.provider, "model", config);
const exported = (original) => exportComponent(original).component;
const REQUIRED = ["family", "function_calling", "json_output", "structured_output", "vision"];

it("reads a name in the table of its own client, also through a cache", () => {
  const mistral = { model: "mistral:7b" };
  expect(contextWindowOf(client(ollamaModel, mistral))).toBe(32_768);
  expect(contextWindowOf(client(openAiModel, mistral))).toBeUndefined();
  expect(contextWindowOf(client(ollamaModel, { ...mistral, options: { num_ctx: 4096 } }))).toBe(4096);
  expect(modelInfoOf(client(cachedModel, { client: client(azureModel, { model: "gpt-4.1" }) })).family).toBe("gpt-41");
});

it.each([openAiModel, azureModel, anthropicModel, ollamaModel])(
  "exports a new name with model_info: $label",
  (kind) => {
    const original = client(kind, { model: "new" });
    expect(Object.keys(exported(original).config.model_info)).toEqual(expect.arrayContaining(REQUIRED));
    expect(importComponent(exported(original)).component).toEqual(original);
  },
);

it("exports what Python demands of a known name, a partial model_info and a response format", () => {
  expect(exported(client(openAiModel, { model: "gpt-4o" })).config).toEqual({ model: "gpt-4o" });
  const written = { model: "new", model_info: { vision: true }, response_format: { type: "json_object" } };
  const { model_info, response_format } = exported(client(openAiModel, written)).config;
  expect([Object.keys(model_info).sort(), model_info.vision]).toEqual([REQUIRED, true]);
  expect(response_format).toEqual({ type: "json_object", json_schema: null });
});

it("merges model_capabilities into model_info on import, completes it and says so", () => {
  const config = {
    model: "new",
    model_info: { vision: true },
    model_capabilities: { vision: false, json_output: false },
  };
  const { component: upgraded, notes } = importComponent(client(openAiModel, config));
  expect(upgraded.config).toEqual({
    model: "new",
    model_info: {
      vision: true,
      json_output: false,
      function_calling: true,
      family: "unknown",
      structured_output: true,
    },
  });
  expect(notes).toHaveLength(2);
});
