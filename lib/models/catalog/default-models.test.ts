import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PRESETS } from "@/lib/config/connections/connection";
import { DEFAULT_MODELS } from "@/lib/config/kinds/models/default-models";
import { model } from "@/testing/components";
import { DEPRECATED_MODELS } from "../../../node_modules/@anthropic-ai/sdk/internal/data/deprecated-models.mjs";
import { builtInPriceList } from "./price-list";

/** The lines that their makers have retired, or have given an end date. */
const RETIRED =
  /\b(gpt-[34]|gpt-5(-mini|-nano)?(?![\w.-])|o[134]-(mini|preview)|claude-([23]|(sonnet|opus)-4(-[015]|-2025|(?!-)))|gemini-[12]\.)[\w.-]*/g;

function retiredIn(text) {
  return [...(text.match(RETIRED) ?? []), ...Object.keys(DEPRECATED_MODELS).filter((name) => text.includes(name))];
}

function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => /(?<!\.test)\.(tsx?|js|json|md)$/.test(name));
  return names.map((name) => `${folder}/${name}`);
}

test("retired names are told from current ones", () => {
  const retired = ["gpt-4.1-mini", "claude-sonnet-4-5", "gemini-2.5-flash", "claude-3-haiku"];
  expect(retiredIn(`${retired.join(" ")} gpt-5.5 claude-sonnet-4-6 gemini-3.8-flash`)).toEqual(retired);
});

test("no preset, starter, template, snippet or example names a retired model", () => {
  const folders = ["examples", "components", "lib/config/kinds", "lib/config/templates"];
  const files = [
    // AutoGen's table of models has to name the retired ones.
    ...folders.flatMap(filesIn).filter((file) => !file.endsWith("/known-models.ts")),
    "README.md",
    "lib/config/connections/connection.ts",
    "components/teams/snippets.ts",
  ];
  const found = files.flatMap((file) => retiredIn(readFileSync(file, "utf8")).map((name) => `${file}: ${name}`));
  expect(found).toEqual([]);
});

test.each([
  [DEFAULT_MODELS.openai, undefined],
  [DEFAULT_MODELS.anthropic, undefined],
  [PRESETS.Gemini.example, PRESETS.Gemini.baseUrl],
  [PRESETS.OpenRouter.example, PRESETS.OpenRouter.baseUrl],
])("%s has a price and a window in the built-in list", async (name, address) => {
  const listing = await builtInPriceList.find(model(address, { model: name }));
  expect(listing.contextWindow).toBeGreaterThan(100_000);
  expect(listing.cost({ prompt_tokens: 1000, completion_tokens: 100 })).toBeGreaterThan(0);
});
