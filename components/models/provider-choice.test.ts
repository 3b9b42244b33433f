import { expect, test } from "vitest";
import { ProviderChoice } from "./provider-choice";

const MINE = { protocol: "openai", baseUrl: "http://a.test/v1", model: "mine", apiKey: "typed", contextWindow: 9000 };

test("going back by chip brings back the form", () => {
  const choice = new ProviderChoice();
  const away = choice.choose(choice.choose(MINE, "Ollama"), "OpenAI");
  expect(away).toMatchObject({ apiKey: "", baseUrl: "" });
  expect(choice.choose(away, "Other")).toEqual(MINE);
});

test("typing the address back does too, except for a model that was typed since", () => {
  const choice = new ProviderChoice();
  const away = choice.choose(MINE, "OpenAI");
  expect(choice.withAddress(away, MINE.baseUrl)).toEqual(MINE);
  expect(choice.withAddress({ ...away, model: "new" }, MINE.baseUrl)).toEqual({
    ...MINE,
    model: "new",
    contextWindow: undefined,
  });
  expect(choice.withAddress(away, "http://b.test/v1").apiKey).toBe("");
});
