import { z } from "zod";
import { isTeamwrightError } from "@/lib/base/errors";
import { isObject, type JsonObject, setAt, textOf } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import type { ConsentItem } from "../../consent-item";
import { defineKind, type Reporter } from "../../kind";
import { actionOf } from "../../openapi/action";
import { chooseOperations } from "../../openapi/operations";
import { isWebAddress, readSpec, serversOf } from "../../openapi/spec";
import { addressField } from "../../secrets/embedded-keys";
import { referencesIn } from "../../secrets/references";
import { toolOverridesSchema } from "./workbenches";

const addressSchema = z
  .string()
  .trim()
  .refine((text) => !text || isWebAddress(text), "must start with http:// or https://, and hold no password")
  .optional();

const schema = z.object({
  spec_url: addressSchema.meta({
    title: "Address of the spec",
    placeholder: "https://api.example.com/openapi.json",
    widget: "address",
  }),
  spec: z.union([z.string(), jsonObjectSchema]).optional().meta({
    title: "Or the spec itself",
    description: "OpenAPI 3 or Swagger 2, as JSON or YAML.",
    widget: "code",
    type: "string",
  }),
  base_url: addressSchema.meta({
    title: "Address of the API",
    description: "Replaces the spec's servers. Needed when a spec that is fetched names another host.",
    widget: "address",
  }),
  operations: z.array(z.string()).default([]).meta({
    title: "Operations",
    description: "Operation ids, or lines such as GET /pets. Without any, all are offered.",
  }),
  headers: z.record(z.string(), z.string()).optional().meta({
    title: "Headers",
    description: "Sent with every request. A key written here moves to the secret store.",
  }),
  default_query: z.record(z.string(), z.string()).optional().meta({
    title: "Query parameters",
    description: "Added to every request, for an API that takes its key there.",
    group: "Advanced",
  }),
  timeout: z.number().positive().max(3600).default(30).meta({
    title: "Timeout",
    description: "In seconds.",
    group: "Advanced",
  }),
  tool_overrides: toolOverridesSchema,
});

export type OpenApiConfig = z.output<typeof schema>;

function inlineSpec({ spec }: OpenApiConfig): { spec?: JsonObject; problem?: string } {
  try {
    return spec ? { spec: readSpec(spec) } : {};
  } catch (error) {
    if (isTeamwrightError(error)) return { problem: error.message };
    throw error;
  }
}

/** An address on the one host that requests may go to. It follows from the config alone, so consent can name it. */
export function apiAddress(config: OpenApiConfig): string | undefined {
  const address = config.base_url || config.spec_url || serversOf(inlineSpec(config).spec ?? {}).find(isWebAddress);
  return isWebAddress(address) ? address : undefined;
}

/** The tools of a spec that is written in the config. `check` must have passed. */
export function writtenOperations(config: OpenApiConfig) {
  const [{ spec }, address] = [inlineSpec(config), apiAddress(config)];
  if (!spec || !address) return undefined;
  const fixed = { headers: Object.entries(config.headers ?? {}), query: config.default_query ?? {} };
  return chooseOperations(spec, config.operations).chosen.map((operation) => ({
    name: config.tool_overrides[operation.name]?.name || operation.name,
    ownName: operation.name,
    parameters: () => actionOf(operation, { spec, server: new URL(address), fixed }).schema.parameters,
  }));
}

function check(config: OpenApiConfig, report: Reporter): void {
  if (Boolean(config.spec) === Boolean(config.spec_url)) {
    const remedy = config.spec ? "keep only one of the two" : "give its address or its text";
    report.error(["spec_url"], `This needs exactly one OpenAPI spec; ${remedy}.`);
    return;
  }
  const { spec, problem } = inlineSpec(config);
  if (problem) report.error(["spec"], problem);
  if (!spec) return;
  if (!apiAddress(config)) report.error(["base_url"], "The spec names no full server address; give the API's here.");
  const choice = chooseOperations(spec, config.operations);
  if (choice.problem) report.error(["operations"], choice.problem);
}

export const openApiWorkbench = defineKind({
  provider: "teamwright.tools.OpenApiWorkbench",
  type: "workbench",
  label: "OpenAPI service",
  help: "Turns the operations in an OpenAPI spec into tools.",
  icon: "braces",
  schema,
  starter: {},
  summary(config) {
    const address = textOf(config.base_url) ?? textOf(config.spec_url);
    return isWebAddress(address) ? new URL(address).host : undefined;
  },
  check,
  upgrade(component, note) {
    const { spec } = component.config;
    if (!isObject(spec)) return component;
    note("The OpenAPI spec was turned into JSON text, which the form can edit.");
    return setAt(component, ["config", "spec"], JSON.stringify(spec, null, 2));
  },
  endpoint: (config) => ({ address: apiAddress(config) }),
  credentialFields: (config) => [...addressField(config, ["spec_url"]), ...addressField(config, ["base_url"])],
  consentItems({ spec_url }) {
    if (!spec_url) return [];
    const { origin } = new URL(spec_url);
    const sent = referencesIn(spec_url).map(
      (secret): ConsentItem => ({ action: "send_secret", origin, secret, implied: false }),
    );
    return [{ action: "contact", origin }, ...sent];
  },
});
