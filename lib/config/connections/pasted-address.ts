// Providers' consoles and samples show the address of a whole request, and people paste that where the base belongs.
import { azureAddresses } from "../kinds/models/azure";
import { withoutRequestPath } from "../kinds/models/fields";
import type { Connection } from "./connection";

const DEPLOYMENT = /\/openai\/deployments\/([^/]+)/;

function withAzureEndpoint(connection: Connection, { href, pathname, searchParams }: URL): Connection {
  const { resource, v1, isV1 } = azureAddresses(href);
  const [, deployment] = DEPLOYMENT.exec(pathname) ?? [];
  const apiVersion = !isV1 && searchParams.get("api-version");
  return {
    ...connection,
    protocol: "azure",
    baseUrl: isV1 ? v1 : resource,
    ...(deployment && { model: deployment }),
    ...(apiVersion && { apiVersion }),
  };
}

/** Takes the path of a request off the address. An Azure deployment's also gives the deployment and the API version. */
export function withBaseAddress(connection: Connection): Connection {
  const { protocol } = connection;
  const written = connection.baseUrl.trim();
  if (!/^https?:/i.test(written) || !URL.canParse(written)) return connection;
  const url = new URL(written);
  if (protocol === "azure") {
    const hasRequest = url.search !== "" || /\/openai\/(deployments|responses|v1\/.)/.test(url.pathname);
    return hasRequest ? withAzureEndpoint(connection, url) : connection;
  }
  // A gateway may serve a deployment's path as a base URL, but only Azure's protocol has a version in the query.
  const isAzure = url.searchParams.has("api-version") || url.hostname.endsWith(".azure.com");
  if (protocol === "openai" && isAzure && DEPLOYMENT.test(url.pathname)) return withAzureEndpoint(connection, url);
  return { ...connection, baseUrl: withoutRequestPath(written, protocol) ?? connection.baseUrl };
}
