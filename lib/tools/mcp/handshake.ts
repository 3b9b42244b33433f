// Finding out which revision of MCP a server speaks.
import { Client, ProtocolError, ProtocolErrorCode, SdkHttpError } from "@modelcontextprotocol/client";
import { getAt, parseJson } from "@/lib/base/json";
import type { ServerParams } from "@/lib/config/kinds/tools/mcp-server";
import { packageInfo } from "@/lib/package-root";

/** How long an older server that ignores the probe holds up each start. */
const PROBE_MS = { StdioServerParams: 2000, StreamableHttpServerParams: 10_000 };

/**
 * `probe` asks for the 2026-07-28 revision, and goes on with `initialize` if the server refuses in good order.
 * `initialize` is for a server that exits, hangs or fails on the probe, and for SSE, which has only the older revisions.
 * `long probe` is for a server that has only the newer one and was too slow for the first.
 */
export type Handshake = "probe" | "initialize" | "long probe";

export function firstHandshake({ type }: ServerParams): Handshake {
  return type === "SseServerParams" ? "initialize" : "probe";
}

function refusesOlderRevisions(error: unknown): boolean {
  const body = error instanceof SdkHttpError ? parseJson(String(error.data.text)) : undefined;
  const code = error instanceof ProtocolError ? error.code : getAt(body, ["error", "code"]);
  return code === ProtocolErrorCode.UnsupportedProtocolVersion || code === ProtocolErrorCode.MethodNotFound;
}

export function handshakeAfter(failed: Handshake, error: unknown, { type }: ServerParams): Handshake | undefined {
  if (failed === "long probe" || type === "SseServerParams") return undefined;
  if (refusesOlderRevisions(error)) return "long probe";
  return failed === "probe" ? "initialize" : undefined;
}

export function clientFor(handshake: Handshake, { type }: ServerParams): Client {
  const timeoutMs = handshake === "probe" && type !== "SseServerParams" ? PROBE_MS[type] : undefined;
  const mode = handshake === "initialize" ? "legacy" : "auto";
  return new Client(
    { name: "teamwright", version: packageInfo().version },
    { versionNegotiation: { mode, probe: { timeoutMs } } },
  );
}
