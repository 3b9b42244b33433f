import { createHash } from "node:crypto";
import { setImmediate as nextTask } from "node:timers/promises";
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { withStepLimit } from "@/lib/base/step-limit";
import { apiAddress, type OpenApiConfig, openApiWorkbench } from "@/lib/config/kinds/tools/openapi";
import { type Action, type ActionOptions, actionOf } from "@/lib/config/openapi/action";
import { chooseOperations, type Operation } from "@/lib/config/openapi/operations";
import { readSpec } from "@/lib/config/openapi/spec";
import { configOf } from "@/lib/config/resolve";
import type { ToolAdapter, ToolContext } from "../adapter";
import { computeInQueue } from "../compute-queue";
import { exactArguments } from "../exact-arguments";
import { textOfBody } from "../http-body";
import { resultOf } from "../http-result";
import { toolListLimit } from "../list-limit";
import { readFetchedSpec } from "./fetched-spec";
import { requestFor } from "./request";
import { sendToApi } from "./send";

const SPEC_MEGABYTES = 50;

async function specOf(config: OpenApiConfig, context: ToolContext): Promise<JsonObject> {
  if (!config.spec_url) return readSpec(config.spec ?? "");
  const url = new URL(context.credentials.expandAddress(config.spec_url));
  const answer = await sendToApi({ url, method: "GET", headers: new Headers() }, config, context, SPEC_MEGABYTES);
  const { status, headers, bytes, isCut } = answer;
  if (status === 200 && !isCut) return readFetchedSpec(textOfBody(bytes, headers) ?? "", context.signal);
  const location = headers.get("location");
  throw new TeamwrightError(
    "run_failed",
    isCut
      ? `The OpenAPI spec at ${url.origin} is larger than ${SPEC_MEGABYTES} MB; give one with only the operations that you need.`
      : `${url.origin} answered ${status} when asked for the OpenAPI spec; ${location ? `it redirects to ${location}, so enter that address` : "check the spec's address"}.`,
  );
}

/** Where an operation's requests go, or why it cannot be offered. */
function serverFor({ servers, missing }: Operation, config: OpenApiConfig, allowed: URL): URL | string {
  if (missing) return `it refers to ${missing}, which is not in the spec; bundle the spec into one file`;
  if (config.base_url) return allowed;
  const urls = servers.filter((server) => URL.canParse(server, allowed)).map((server) => new URL(server, allowed));
  const url = urls.find(({ origin }) => origin === allowed.origin);
  return url ?? `its server is ${servers[0]}, not ${allowed.origin}; to use it, enter that as the address of the API`;
}

function actionOrReason(operation: Operation, options: ActionOptions): Action | string {
  try {
    return withStepLimit("writing out its schema", () => actionOf(operation, options));
  } catch (error) {
    if (isTeamwrightError(error) && error.code === "too_large") return error.message.replace(/\.$/, "");
    throw error;
  }
}

async function loadActions(config: OpenApiConfig, context: ToolContext): Promise<Action[]> {
  const spec = await specOf(config, context);
  await nextTask();
  const { chosen, problem } = chooseOperations(spec, config.operations);
  if (problem) throw new TeamwrightError("invalid_team", problem);
  const { credentials } = context;
  // Only what the config itself says may refer to a secret. A spec's server may not.
  const written = config.base_url || config.spec_url;
  const allowed = new URL(written ? credentials.expandAddress(written) : (apiAddress(config) ?? ""));
  const fixed = { headers: new Headers(credentials.expandHeaders(config.headers)), query: config.default_query ?? {} };
  const leftOut: string[] = [];
  const actions: Action[] = [];
  const withinLimit = toolListLimit("list only the operations that you need");
  for (const operation of chosen) {
    // Other runs go on between the operations, each of which may be large.
    await nextTask();
    const server = serverFor(operation, config, allowed);
    const action = typeof server === "string" ? server : actionOrReason(operation, { spec, server, fixed });
    if (typeof action === "string") leftOut.push(`The operation ${operation.name} cannot be offered: ${action}.`);
    else actions.push({ ...action, schema: withinLimit(action.schema) });
  }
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

export const openApiAdapter: ToolAdapter = {
  async list(context) {
    const actions = await actionsFor(configOf(openApiWorkbench, context.tool), context, "fresh");
    return actions.map(({ schema }) => schema);
  },
  async call(name, args, context) {
    const config = configOf(openApiWorkbench, context.tool);
    const action = (await actionsFor(config, context, "kept")).find(({ schema }) => schema.name === name);
    if (!action) throw new Error(`The API no longer has the operation ${name}.`);
    const answer = await sendToApi(requestFor(action, exactArguments(args, context)), config, context);
    return computeInQueue(context, () => resultOf(answer, name));
  },
};
