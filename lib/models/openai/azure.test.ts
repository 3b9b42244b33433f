import { expect, it } from "vitest";
import { diagnose } from "@/lib/config/diagnostics";
import { assistant, component } from "@/testing/components";
import { askModel, completion, startProvider } from "@/testing/provider-server";

const azure = (fields) => component("AzureOpenAIChatCompletionClient", "model", { model: "gpt-4o", ...fields });

async function sent(fields, options) {
  const server = await startProvider(() => completion("Hi."));
  await askModel(azure(fields(server.origin)), options?.(server.origin));
  const [{ url, headers }] = server.requests;
  return [url, headers["api-key"], headers.authorization];
}

it("calls the deployment with its key, or with its token", async () => {
  const config = { azure_deployment: "chat", api_version: "2024-06-01" };
  const url = "/openai/deployments/chat/chat/completions?api-version=2024-06-01";
  expect(await sent((origin) => ({ ...config, azure_endpoint: `${origin}/`, api_key: "key" }))).toEqual([
    url,
    "key",
    undefined,
  ]);
  expect(await sent((azure_endpoint) => ({ ...config, azure_endpoint, azure_ad_token: "token" }))).toEqual([
    url,
    undefined,
    "Bearer token",
  ]);
});

it("takes what the config leaves out from the environment", async () => {
  const environment = { OPENAI_API_VERSION: "v9", AZURE_OPENAI_AD_TOKEN: "token", AZURE_OPENAI_API_KEY: "key" };
  const options = (origin) => ({ environment: { ...environment, AZURE_OPENAI_ENDPOINT: origin }, consent: [] });
  const expected = ["/openai/deployments/gpt-4o/chat/completions?api-version=v9", undefined, "Bearer token"];
  expect(await sent(() => ({}), options)).toEqual(expected);
  expect(await sent((azure_endpoint) => ({ azure_endpoint }), options)).toEqual(expected);
});

it("sends neither secret to a file's endpoint without consent", async () => {
  const options = () => ({ environment: { AZURE_OPENAI_AD_TOKEN: "token", AZURE_OPENAI_API_KEY: "key" }, consent: [] });
  expect((await sent((azure_endpoint) => ({ azure_endpoint }), options)).slice(1)).toEqual([undefined, undefined]);
});

it("says what to do without an endpoint, and in place of a token provider", async () => {
  expect((await askModel(azure())).error.message).toContain("AZURE_OPENAI_ENDPOINT");
  const azure_ad_token_provider = component("autogen_ext.auth.azure.AzureTokenProvider", "token_provider");
  const [first] = diagnose(assistant("a", azure({ azure_ad_token_provider })));
  expect(first).toMatchObject({ severity: "error", message: expect.stringContaining("AZURE_OPENAI_AD_TOKEN") });
});
