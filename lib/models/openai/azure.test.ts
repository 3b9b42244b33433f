import { expect, it } from "vitest";
import { component } from "@/testing/components";
import { askModel, completion, startProvider } from "@/testing/provider-server";
import { currentOpenAi } from "@/testing/vendors/openai";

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

it("says what to do without an endpoint", async () => {
  expect((await askModel(azure())).error.message).toContain("AZURE_OPENAI_ENDPOINT");
});

it.each(["/openai/v1/", "/openai/v1", "/openai/v1/chat/completions?x=1"])(
  "uses the address %s as it is",
  async (path) => {
    const fields = (origin) => ({ azure_endpoint: origin + path, api_version: "2024-06-01", api_key: "key" });
    expect(await sent(fields)).toEqual(["/openai/v1/chat/completions", "key", undefined]);
  },
);

it("finds the Responses API beside a deployment's address, under the deployment's name", async () => {
  const server = await startProvider(currentOpenAi(() => ({ text: "Hi." })));
  const client = azure({ model: "gpt-6-pro", azure_endpoint: server.origin, azure_deployment: "mine", api_key: "key" });
  expect((await askModel(client)).result.content).toBe("Hi.");
  expect(server.requests[1]).toMatchObject({
    url: "/openai/v1/responses",
    body: { model: "mine" },
    headers: { "api-key": "key" },
  });
});
