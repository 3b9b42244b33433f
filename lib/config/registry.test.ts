import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { allKinds, findKind } from "./registry";

test("the compatibility page lists every AutoGen kind, and calls exactly those that cannot run kept", () => {
  const rows = readFileSync("docs/compatibility.md", "utf8").matchAll(/^\| `(autogen\S+)` \| (\w+)/gm);
  const isKept = new Map([...rows].map(([, provider, word]) => [provider, word === "Kept"]));
  const autogenKinds = allKinds().filter(({ provider }) => provider.startsWith("autogen"));
  const wrong = autogenKinds.filter(({ provider, runnable }) => isKept.get(provider) !== (runnable === false));
  expect(wrong.map(({ provider }) => provider)).toEqual([]);
});

test("a kind is found by its alias and by its private module path", () => {
  const kind = findKind("autogen_ext.models.openai.OpenAIChatCompletionClient");
  expect(kind.type).toBe("model");
  expect(findKind("openai_chat_completion_client")).toBe(kind);
  expect(findKind("autogen_ext.models.openai._openai_client.OpenAIChatCompletionClient")).toBe(kind);
});
