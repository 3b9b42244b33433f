import { getAt, isObject } from "@/lib/base/json";
import type { Component } from "../component";
import { fieldsOf } from "../fields";
import { findKind } from "../registry";
import { type Connection, modelFor } from "./connection";

/** The form shows what becomes of these. */
const IN_THE_FORM = new Set([
  "base_url",
  "azure_endpoint",
  "host",
  "azure_deployment",
  "api_version",
  "azure_ad_token_provider",
  "context_window",
  "sees_images",
]);

/** The titles of the settings of `base` that the model for this connection would lack. */
export function settingsLostBy(connection: Connection, base: Component): string[] {
  const { config } = modelFor(connection, base);
  const kind = findKind(base.provider);
  return Object.entries(base.config).flatMap(([name, value]) => {
    if (value === null || IN_THE_FORM.has(name)) return [];
    const title = (kind && fieldsOf(kind).find((field) => field.name === name)?.title) || name;
    if (config[name] === undefined) return title;
    const entries = isObject(value) && name.endsWith("headers") ? Object.keys(value) : [];
    return entries.filter((entry) => getAt(config, [name, entry]) === undefined).map((entry) => `the header ${entry}`);
  });
}
