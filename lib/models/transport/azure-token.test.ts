import { expect, it, onTestFinished, vi } from "vitest";
import { modelFor } from "@/lib/config/connections/connection";
import { consentItemsOf } from "@/lib/config/consent/consent";
import { Credentials } from "@/lib/security/credentials";
import { component } from "@/testing/components";
import { askModel, completion, refusal, startProvider } from "@/testing/provider-server";
import { listModels } from "../catalog/list-models";

const azure = (server, scope) =>
  component("AzureOpenAIChatCompletionClient", "model", {
    model: "mine",
    azure_endpoint: `${server.origin}/openai/v1/`,
    azure_ad_token_provider: component("autogen_ext.auth.azure.AzureTokenProvider", "token_provider", {
      provider_kind: "DefaultAzureCredential",
      scopes: [`https://${scope}.test/.default`],
    }),
  });

/**
 * App Service's managed identity, on loopback. Azure's library is told to try no other way of signing in. It keeps the
 * first address for the life of the process, which test files share, so only one test may sign in.
 */
async function startIdentity(answer) {
  const identity = await startProvider(answer);
  vi.stubEnv("AZURE_TOKEN_CREDENTIALS", "ManagedIdentityCredential");
  vi.stubEnv("IDENTITY_ENDPOINT", `${identity.origin}/token`);
  vi.stubEnv("IDENTITY_HEADER", "proof");
  onTestFinished(() => vi.unstubAllEnvs());
  return identity;
}

it("signs in, keeps the token, gets another once it expires, lists models with one, and says how when that fails", async () => {
  const identity = await startIdentity((_, { count, url }) =>
    url.includes("refused")
      ? { status: 400, json: { message: "No identity is assigned." } }
      : { json: { access_token: `entra-token-${count}`, expires_on: String(Math.floor(Date.now() / 1000) + 3600) } },
  );
  const server = await startProvider((_, { headers }) => completion(`You sent ${headers.authorization}`));
  const { result } = await askModel(azure(server, "granted"), { environment: { AZURE_OPENAI_API_KEY: "other-key" } });
  await askModel(azure(server, "granted"));
  vi.setSystemTime(Date.now() + 3_601_000);
  onTestFinished(() => vi.useRealTimers());
  await askModel(azure(server, "granted"));
  expect(server.requests.map(({ headers }) => [headers.authorization, headers["api-key"]])).toEqual(
    [1, 1, 2].map((number) => [`Bearer entra-token-${number}`, undefined]),
  );
  expect(result.content).toBe("You sent Bearer [redacted]");
  expect(identity.requests[0].headers["x-identity-header"]).toBe("proof");

  const catalog = await startProvider(() => ({ json: { data: [{ id: "m" }] } }));
  const unchosen = modelFor({
    protocol: "azure",
    model: "",
    baseUrl: `${catalog.origin}/openai/v1/`,
    apiKey: "",
    usesEntraId: true,
  });
  const credentials = new Credentials({ environment: {}, stored: new Map(), consent: "all" });
  expect(await listModels(unchosen, credentials, new AbortController().signal)).toEqual({ models: ["m"] });
  expect(catalog.requests.at(-1)).toMatchObject({
    url: "/openai/v1/models",
    headers: { authorization: "Bearer entra-token-3" },
  });

  const { error } = await askModel(azure(server, "refused"));
  expect(error).toMatchObject({
    code: "model_key",
    message: expect.stringMatching(/No identity is assigned.*az login/),
  });
});

it("does not sign in for a file's endpoint without consent", async () => {
  const identity = await startIdentity(() => refusal(500, "Not to be asked."));
  const server = await startProvider(() => completion("Hi."));
  const client = azure(server, "management");
  const what = `send your Azure sign-in for https://management.test/.default to ${server.origin}`;
  expect(consentItemsOf(client)).toContainEqual({ action: "grant", what });
  expect((await askModel(client, { consent: [] })).error.message).toContain("--trust");
  expect([identity.requests, server.requests]).toEqual([[], []]);
});
