import { isObject, type JsonObject, omit, setAt } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { credentialFieldsOf } from "@/lib/config/secrets/credentials";
import type { Credentials } from "@/lib/security/credentials";

/** The model's `extra_body`, with the secrets that it names filled in. Whether a reply streams is the agent's setting. */
export function extraBodyOf(client: Component, credentials: Credentials): JsonObject {
  const written = client.config.extra_body;
  if (!isObject(written)) return {};
  return credentialFieldsOf(client)
    .filter(({ path }) => path[0] === "extra_body")
    .reduce((body, { path, value }) => setAt(body, path.slice(1), credentials.expand(value)), omit(written, "stream"));
}

/** An extra field replaces the body's own, except that two objects are joined. */
export function withExtraBody<Body extends object>(body: Body, extra: JsonObject): Body {
  const fields = Object.entries(extra).map(([name, value]) => {
    const own = (body as JsonObject)[name];
    return [name, isObject(own) && isObject(value) ? { ...own, ...value } : value];
  });
  return { ...body, ...Object.fromEntries(fields) };
}
