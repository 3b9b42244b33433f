import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { TeamwrightError } from "@/lib/config/errors";
import type { JsonObject } from "@/lib/config/json";
import { apiAddress, type OpenApiConfig, openApiWorkbench } from "@/lib/config/kinds/openapi";
import { chooseOperations, type Operation } from "@/lib/config/openapi/operations";
import { readSpec } from "@/lib/config/openapi/spec";
import { configOf } from "@/lib/config/resolve";
import type { ToolAdapter, ToolContext, ToolOutput } from "../adapter";
import { decodeBody } from "../http-parts";
import { type Action, actionOf } from "./action";
import { requestFor } from "./request";
import { type ApiResponse, send } from "./send";

async function specOf(config: OpenApiConfig, context: ToolContext): Promise<JsonObject> {
  if (!config.spec_url) return readSpec(config.spec ?? "");
  const request = { url: new URL(config.spec_url), method: "GET", headers: new Headers() };
  const { status, headers, bytes } = await send(request, config, context);
  if (status === 200) return readSpec(decodeBody(bytes, headers));
  throw new TeamwrightError(
    "run_failed",
    `${request.url.origin} answered ${status} when asked for the OpenAPI spec; check the spec's address.`,
  );
}

/** Where an operation's requests go, or why it cannot be offered. */
function serverFor({ server = "/", missing }: Operation, config: OpenApiConfig): URL | string {
  if (missing) return `it refers to ${missing}, which is not in the spec; bundle the spec into one file`;
  const allowed = new URL(apiAddress(config) ?? "");
  if (config.base_url) return allowed;
  const url = URL.canParse(server, allowed) ? new URL(server, allowed) : undefined;
  if (url?.origin === allowed.origin) return url;
  return `its server is ${server}, not ${allowed.origin}; to use it, enter that as the address of the API`;
}

async function loadActions(config: OpenApiConfig, context: ToolContext): Promise<Action[]> {
  const spec = await specOf(config, context);
  const { chosen, problem } = chooseOperations(spec, config.operations);
  if (problem) throw new TeamwrightError("invalid_team", problem);
  const leftOut: string[] = [];
  const actions = chosen.flatMap((operation) => {
    const server = serverFor(operation, config);
    if (typeof server !== "string") return [actionOf(operation, { spec, config, server })];
    leftOut.push(`The operation ${operation.name} cannot be offered: ${server}.`);
    return [];
  });
  if (!actions.length) throw new TeamwrightError("invalid_team", String(leftOut[0]));
  for (const text of leftOut) context.onNotice(text);
  return actions;
}

/** Each run's listing reads the spec afresh, and its calls use that reading. */
async function actionsFor(config: OpenApiConfig, context: ToolContext, age: "fresh" | "kept"): Promise<Action[]> {
  const key = `openapi ${createHash("sha256").update(JSON.stringify(config)).digest("hex")}`;
  if (age === "fresh") await context.workspace.drop(key);
  const open = async () => ({ actions: await loadActions(config, context), isStateless: true, async close() {} });
  return (await context.workspace.keep(key, open)).actions;
}

function outputOf({ status, headers, bytes }: ApiResponse, name: string): ToolOutput {
  const mediaType = headers.get("content-type")?.split(";")[0]?.trim().toLowerCase() ?? "application/octet-stream";
  if (status >= 300) return { content: `HTTP ${status}: ${decodeBody(bytes, headers)}`.trim(), isError: true };
  if (!bytes.length) return `HTTP ${status}, with no content.`;
  const isText = /^text\/|json|xml|yaml/.test(mediaType) || (!/^image\/|pdf/.test(mediaType) && isUtf8(bytes));
  if (isText && !bytes.includes(0)) return decodeBody(bytes, headers);
  const offered = /filename="?([^";]+)/i.exec(headers.get("content-disposition") ?? "")?.[1];
  const fileName = offered ?? `${name}.${/\/(\w{2,4})$/.exec(mediaType)?.[1] ?? "bin"}`;
  return {
    content: `The answer is the file ${fileName} (${mediaType}, ${bytes.length} bytes).`,
    files: [{ name: fileName, mediaType, data: bytes.toString("base64") }],
  };
}

export const openApiAdapter: ToolAdapter = {
  async list(context) {
    const actions = await actionsFor(configOf(openApiWorkbench, context.tool), context, "fresh");
    return actions.map(({ schema }) => schema);
  },
  async call(name, args, context) {
    const config = configOf(openApiWorkbench, context.tool);
    const action = (await actionsFor(config, context, "kept")).find(({ schema }) => schema.name === name);
    if (!action) throw new Error(`The API no longer has the operation ${name}.`);
    return outputOf(await send(requestFor(action, args), config, context), name);
  },
};
