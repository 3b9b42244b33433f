// How an MCP server is reached: AutoGen's `server_params`.
import { z } from "zod";
import { isObject, type Json, type JsonObject, textOf } from "@/lib/base/json";
import { isWebAddress } from "@/lib/base/web-address";
import type { ConsentItem } from "../../consent-item";
import type { Endpoint, Reporter } from "../../kind";
import { keysInArgument, keysInText, looksRandom, REMOVED, replaceSpans } from "../../secrets/key-spans";
import { referencesIn } from "../../secrets/references";
import { STEERS_COMMAND, secretsInArgument } from "./mcp-secrets";

function seconds(fallback: number, title: string) {
  return z.coerce
    .number()
    .positive()
    .default(fallback)
    .meta({ title, description: "In seconds.", group: "Connection" });
}

function entries(title: string) {
  return z
    .record(z.string(), z.string())
    .optional()
    .meta({ title, description: "A key written here moves to the secret store." });
}

export const stdioParams = z.object({
  type: z.literal("StdioServerParams").default("StdioServerParams"),
  command: z
    .string()
    .regex(/\S/, "must name the program that starts the server, such as npx or uvx")
    .meta({ title: "Command", description: "It runs on this machine, outside the sandbox.", placeholder: "npx" }),
  args: z.array(z.string()).default([]).meta({
    title: "Arguments",
    description: "One to a line, without quotes. A key written here moves to the secret store.",
  }),
  env: entries("Environment"),
  cwd: z.string().optional().meta({ title: "Folder to start in", group: "Connection" }),
  read_timeout_seconds: seconds(5, "Time for a call"),
  encoding: z.string().optional().meta({ widget: "hidden" }),
});

const CLIENT = "OAuth client";

/** Python ignores these. */
const oauthShape = {
  oauth_client_id: z.string().optional().meta({
    title: "Client ID",
    description: "Only for a server that does not register clients by itself. Sign in says so if it is needed.",
    group: CLIENT,
  }),
  oauth_client_secret: z.string().optional().meta({ title: "Client secret", widget: "secret", group: CLIENT }),
  oauth_scope: z.string().optional().meta({
    title: "Scopes",
    description: "With spaces between them. By default, those that the server asks for.",
    group: CLIENT,
  }),
};

function remoteShape(connectSeconds: number) {
  return {
    url: z
      .string()
      .refine(isWebAddress, "must be a full address, such as http://localhost:3001/mcp")
      .meta({ title: "Address", widget: "address", placeholder: "http://localhost:3001/mcp" }),
    headers: entries("Headers"),
    timeout: seconds(connectSeconds, "Time to connect"),
    sse_read_timeout: seconds(300, "Time for a call"),
    ...oauthShape,
  };
}

export const sseParams = z.object({ type: z.literal("SseServerParams").default("SseServerParams"), ...remoteShape(5) });

export const streamableParams = z.object({
  type: z.literal("StreamableHttpServerParams").default("StreamableHttpServerParams"),
  ...remoteShape(30),
  terminate_on_close: z.boolean().default(true).meta({ title: "End the session afterwards", group: "Connection" }),
});

export type StdioParams = z.output<typeof stdioParams>;
export type RemoteParams = z.output<typeof sseParams | typeof streamableParams>;
export type ServerParams = StdioParams | RemoteParams;

/** Python demands `type` in a workbench. Where a file lacks it, the other fields tell. */
export function transportOf({ command, url }: JsonObject): ServerParams["type"] {
  if (command || !url) return "StdioServerParams";
  return /\/sse\b/.test(textOf(url) ?? "") ? "SseServerParams" : "StreamableHttpServerParams";
}

/** As at the top of a config, a null counts as an absent key. */
export function withoutNulls(value: unknown): unknown {
  return isObject(value) ? Object.fromEntries(Object.entries(value).filter(([, item]) => item !== null)) : value;
}

export const anyParams = z.preprocess(
  (value) => withoutNulls(isObject(value) ? { ...value, type: value.type ?? transportOf(value) } : value),
  z.discriminatedUnion(
    "type",
    [
      stdioParams.meta({ title: "Started by a command (stdio)" }),
      streamableParams.meta({ title: "At an address (HTTP)" }),
      sseParams.meta({ title: "At an address (SSE)" }),
    ],
    {
      error: ({ code }) =>
        code === "invalid_union"
          ? "must be StdioServerParams, StreamableHttpServerParams or SseServerParams"
          : undefined,
    },
  ),
);

/** Not a flag, and nothing that is or was a key. */
function mayNameServer(args: unknown[], index: number): boolean {
  const argument = args[index];
  if (typeof argument !== "string" || argument.startsWith("-") || argument.includes(REMOVED)) return false;
  const shown = argument.split(/[/\\]/).at(-1) ?? "";
  return !keysInArgument(args, index).length && !referencesIn(argument).length && !looksRandom(shown);
}

/** A few words for a chip, from params that may be invalid. */
export function summarizeServer(params: Json | undefined): string | undefined {
  if (!isObject(params)) return undefined;
  const url = textOf(params.url);
  if (url) return URL.canParse(url) ? new URL(url).host : undefined;
  const args = [params.args].flat();
  const subject = args.find((_, index) => mayNameServer(args, index));
  const name = textOf(subject) ?? textOf(params.command);
  return (
    name &&
    replaceSpans(name, keysInText(name), () => "…")
      .split(/[/\\]/)
      .at(-1)
  );
}

export function checkServer(params: ServerParams, report: Reporter): void {
  if (params.type !== "StdioServerParams") {
    const { username, password } = new URL(params.url);
    if (username || password)
      report.error(
        ["server_params", "url"],
        "The address holds a user name or password; send them in an Authorization header.",
      );
    return;
  }
  if (params.encoding && !/^utf[-_]?8$/i.test(params.encoding)) {
    report.warning(["server_params", "encoding"], "Messages are read as UTF-8, as MCP demands; remove this setting.");
  }
}

export function serverExportNote({ server_params }: JsonObject): string | undefined {
  const hasClient = isObject(server_params) && Object.keys(oauthShape).some((name) => server_params[name]);
  return hasClient
    ? "Python cannot sign in to an MCP server, and ignores its OAuth client; give it a token in the server's headers."
    : undefined;
}

export function serverEndpoint(params: ServerParams): Endpoint {
  return params.type === "StdioServerParams" ? {} : { address: params.url };
}

/** Two different commands never read the same, because this text is what consent is given to. */
function quoted(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : JSON.stringify(word);
}

export function serverConsentItems(params: ServerParams): ConsentItem[] {
  if (params.type !== "StdioServerParams") return [];
  const { command, args, cwd, env = {} } = params;
  const line = [command, ...args].map(quoted).join(" ");
  const names = Object.entries(env).map(([name, value]) =>
    STEERS_COMMAND.test(name) ? `${name}=${quoted(value)}` : quoted(name),
  );
  const setting = [cwd && `in ${quoted(cwd)}`, names.length && `with ${names.sort().join(", ")}`].filter(Boolean);
  const whole = setting.length ? `${line} (${setting.join(", ")})` : line;
  const secrets = [
    ...Object.values(env).flatMap(referencesIn),
    ...args.flatMap((_, index) => secretsInArgument(args, index, env)),
  ];
  return [
    { action: "run_command", command: whole },
    ...secrets.map((secret): ConsentItem => ({ action: "lend_secret", secret, to: `the command ${line}` })),
  ];
}
