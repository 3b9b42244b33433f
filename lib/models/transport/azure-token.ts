// Signs in to Entra ID as Azure's own tools do: by the environment, a managed identity, or `az login`.
import type { DefaultAzureCredentialOptions } from "@azure/identity";
import { messageOf, TeamwrightError } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { describeConsentItem } from "@/lib/config/consent/consent";
import { azureModel, azureTokenProvider } from "@/lib/config/kinds/models/azure";
import { configOf } from "@/lib/config/resolve";
import type { Credentials } from "@/lib/security/credentials";
import { outboundFetch } from "@/lib/security/outbound/fetch";

type HttpClient = NonNullable<DefaultAzureCredentialOptions["httpClient"]>;

const REQUEST_MS = 30_000;
const LONGEST_CAUSE = 600;

/** Azure's library would otherwise decide for itself what goes through a proxy. */
const httpClient: HttpClient = {
  async sendRequest(request) {
    const { createHttpHeaders, RestError } = await import("@azure/core-rest-pipeline");
    const { url, method, headers, body, timeout } = request;
    try {
      const response = await outboundFetch(url, {
        method,
        headers: [...headers].filter(([name]) => !/^content-length$/i.test(name)),
        body: (method !== "GET" && (body as string)) || undefined,
        redirect: "manual",
        signal: AbortSignal.timeout(timeout || REQUEST_MS),
      });
      const answered = createHttpHeaders(Object.fromEntries(response.headers));
      return { request, status: response.status, headers: answered, bodyAsText: await response.text() };
    } catch (error) {
      throw new RestError(messageOf((error instanceof Error && error.cause) || error), { code: "REQUEST_SEND_ERROR" });
    }
  },
};

/** By scopes. Each keeps its token, and gets a new one before that expires. */
const providers = new Map<string, Promise<() => Promise<string>>>();

async function createProvider(scopes: string[]): Promise<() => Promise<string>> {
  const { DefaultAzureCredential, getBearerTokenProvider } = await import("@azure/identity");
  return getBearerTokenProvider(new DefaultAzureCredential({ httpClient }), scopes);
}

/** A current token, or undefined if the Azure model has no token provider. */
export async function azureToken(
  client: Component,
  credentials: Credentials,
  signal: AbortSignal,
): Promise<string | undefined> {
  const written = configOf(azureModel, client).azure_ad_token_provider;
  if (!written) return undefined;
  const missing = credentials.unconsented(client).find(({ action }) => action === "grant");
  if (missing) {
    const message = `This model would ${describeConsentItem(missing)}; trust the team (--trust on the command line), or give the model a key.`;
    throw new TeamwrightError("model_key", message);
  }
  const { scopes } = configOf(azureTokenProvider, written);
  const id = scopes.join(" ");
  const provider = providers.get(id) ?? createProvider(scopes);
  providers.set(id, provider);
  try {
    const token = await (await provider)();
    credentials.redactor.add(token);
    return token;
  } catch (error) {
    providers.delete(id);
    signal.throwIfAborted();
    const cause = messageOf(error).replace(/\s+/g, " ").slice(0, LONGEST_CAUSE);
    const message = `Signing in to Entra ID failed (${cause}); run “az login”, or set AZURE_TENANT_ID, AZURE_CLIENT_ID and AZURE_CLIENT_SECRET where Teamwright runs.`;
    throw new TeamwrightError("model_key", message, { cause: error });
  }
}
