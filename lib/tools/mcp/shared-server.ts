import { TeamwrightError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import type { RemoteParams, ServerParams } from "@/lib/config/kinds/tools/mcp-server";
import { ownKey, type Resource, type ToolContext } from "../adapter";
import { Connection, type ConnectionOptions, type RequestLimits, SessionExpired } from "./connection";
import { nameOfServer } from "./failures";
import { signedInFetch } from "./oauth/signed-in-fetch";

/** What makes two configs the same server. Timeouts do not, since each call brings its own. */
function identityOf(params: ServerParams): unknown[] {
  const sorted = (record: Record<string, string> = {}): unknown => Object.entries(record).sort();
  return params.type === "StdioServerParams"
    ? [params.type, params.command, params.args, params.cwd ?? "", sorted(params.env)]
    : [params.type, params.url, sorted(params.headers)];
}

function withSecrets(params: ServerParams, { credentials }: ToolContext): ServerParams {
  if (params.type !== "StdioServerParams")
    return {
      ...params,
      url: credentials.expandAddress(params.url),
      headers: credentials.expandHeaders(params.headers),
    };
  const env = credentials.expandAll(params.env);
  return { ...params, env, args: credentials.expandArguments(params.args, env) };
}

function limitsOf(params: ServerParams, { signal }: ToolContext): RequestLimits {
  return params.type === "StdioServerParams"
    ? { seconds: params.read_timeout_seconds, setting: "read_timeout_seconds", signal }
    : { seconds: params.sse_read_timeout, setting: "sse_read_timeout", signal };
}

/** Holds a session's one connection to a server, and replaces it when it has ended or a secret has changed. */
class SharedServer implements Resource {
  private connection: Connection | undefined;
  private hasStarted = false;
  private isClosed = false;

  /** Of the latest call. A connection outlives the run that opened it, and each run redacts for itself. */
  private context!: ToolContext;

  async connect(written: ServerParams, context: ToolContext): Promise<Connection> {
    const params = withSecrets(written, context);
    this.context = context;
    const previous = this.connection;
    if (previous && (previous.isOver || !sameJson(identityOf(previous.params), identityOf(params)))) {
      await previous.close();
      // Another call may have replaced it meanwhile.
      if (this.connection === previous) this.connection = undefined;
    }
    if (this.isClosed) throw new TeamwrightError("unavailable", `${nameOfServer(params)} was stopped; try again.`);
    const isNew = !this.connection;
    this.connection ??= new Connection(params, this.optionsFor(written));
    const { connection } = this;
    await connection.ready;
    if (isNew && this.hasStarted)
      context.onNotice(`${nameOfServer(params)} has a new session, so what it held in memory is gone.`);
    this.hasStarted = true;
    return connection;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.connection?.close();
  }

  private optionsFor(written: ServerParams): ConnectionOptions {
    return {
      redact: (text) => this.context.credentials.redactor.text(text),
      fetch: (url, init) => signedInFetch(written as RemoteParams, this.context, url, init),
    };
  }
}

/** Does `work` on the connection that all of the session's agents and tools with these params share. */
export async function withServer<Value>(
  params: ServerParams,
  context: ToolContext,
  work: (connection: Connection, limits: RequestLimits) => Promise<Value>,
): Promise<Value> {
  const server = await context.workspace.keep(
    ownKey(context, `mcp ${JSON.stringify(identityOf(params))}`),
    async () => new SharedServer(),
  );
  const attempt = async (): Promise<Value> => work(await server.connect(params, context), limitsOf(params, context));
  return attempt().catch((error: unknown) => (error instanceof SessionExpired ? attempt() : Promise.reject(error)));
}
