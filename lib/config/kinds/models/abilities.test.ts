import { expect, test } from "vitest";
import { model } from "@/testing/components";
import { fieldsOf } from "../../fields";
import { parseConfig } from "../../resolve";
import { anthropicModel, azureModel, ollamaModel, openAiModel } from ".";
import { chosenContextWindow } from "./model-info";

test("only Ollama's context window speaks of Ollama", () => {
  const helpOf = (kind) => fieldsOf(kind).find(({ name }) => name === "context_window").description;
  const kinds = [anthropicModel, azureModel, ollamaModel, openAiModel];
  expect(kinds.filter((kind) => helpOf(kind).includes("Ollama"))).toEqual([ollamaModel]);
});

test("a whole number may be written as the help writes it", () => {
  const client = model("http://127.0.0.1:9/v1", { context_window: "128,000" });
  expect(parseConfig(openAiModel, client.config).data.context_window).toBe(128_000);
  expect(chosenContextWindow(client)).toBe(128_000);
});

test.each([{ context_window: "12,80" }, { temperature: "1,500" }])("a decimal comma is refused in %o", (fields) => {
  expect(parseConfig(openAiModel, { model: "m", ...fields }).success).toBe(false);
});
