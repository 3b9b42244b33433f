import { expect, test } from "vitest";
import { findKind } from "./registry";

test("a kind is found by its alias and by its private module path", () => {
  const kind = findKind("autogen_ext.models.openai.OpenAIChatCompletionClient");
  expect(kind.type).toBe("model");
  expect(findKind("openai_chat_completion_client")).toBe(kind);
  expect(findKind("autogen_ext.models.openai._openai_client.OpenAIChatCompletionClient")).toBe(kind);
});
