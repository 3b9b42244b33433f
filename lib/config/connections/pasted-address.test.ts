import { expect, test } from "vitest";
import { assistant, model } from "@/testing/components";
import { diagnose } from "../validate/diagnostics";
import { connectionSchema, modelFor } from "./connection";
import { withBaseAddress } from "./pasted-address";

const pasted = (protocol, baseUrl) => withBaseAddress(connectionSchema.parse({ protocol, baseUrl, model: "typed" }));

test.each([
  ["openai", "http://a.test/v1/chat/completions", "http://a.test/v1"],
  ["openai", "http://a.test/openai/v1/responses/", "http://a.test/openai/v1"],
  ["openai", "http://a.test/v1/", "http://a.test/v1/"],
  ["openai", "http://responses", "http://responses"],
  ["anthropic", "http://a.test/v1/messages", "http://a.test"],
  ["ollama", "http://a.test:11434/api/chat", "http://a.test:11434"],
  ["azure", "http://a.test/openai/v1/chat/completions", "http://a.test/openai/v1"],
  ["azure", "http://a.test/openai/v1/", "http://a.test/openai/v1/"],
])("for %s, %s becomes %s", (protocol, address, baseUrl) => {
  expect(pasted(protocol, address)).toMatchObject({ protocol, baseUrl, model: "typed" });
});

test.each(["azure", "openai"])("a deployment's address pasted under %s gives an Azure model", (protocol) => {
  const address = "http://a.test/openai/deployments/shop-4o/chat/completions?api-version=2025-01-01-preview";
  expect(modelFor(pasted(protocol, address)).config).toMatchObject({
    azure_endpoint: "http://a.test",
    model: "shop-4o",
    api_version: "2025-01-01-preview",
  });
});

test("a team whose model has a request's address is warned", () => {
  const messages = diagnose(assistant("ann", model("http://a.test/v1/chat/completions"))).map(({ message }) => message);
  expect(messages).toContainEqual(expect.stringContaining("shorten it to http://a.test/v1."));
});
