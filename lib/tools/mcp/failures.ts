// The words for what went wrong with a server. A model may read them, so they hold no argument and no query.
import { SdkError, SdkErrorCode, SdkHttpError, SseError } from "@modelcontextprotocol/client";
import { messageOf, systemCodeOf } from "@/lib/base/errors";
import type { ServerParams } from "@/lib/config/kinds/tools/mcp-server";

const SHOWN_LOG_CHARACTERS = 2000;

export function nameOfServer(params: ServerParams): string {
  return `The MCP server ${params.type === "StdioServerParams" ? `“${params.command}”` : `at ${new URL(params.url).origin}`}`;
}

export function isTimeout(error: unknown): boolean {
  return error instanceof SdkError && error.code === SdkErrorCode.RequestTimeout;
}

export function httpStatusOf(error: unknown): number | undefined {
  const status = error instanceof SdkHttpError ? error.status : error instanceof SseError ? error.code : undefined;
  return status !== undefined && status >= 300 ? status : undefined;
}

export function causeOf(error: unknown): string {
  const status = httpStatusOf(error);
  if (status) return `it answered with HTTP status ${status}`;
  // The SDK's own errors have codes too, which say less than their messages.
  const code = systemCodeOf(error instanceof SdkError ? error.cause : error);
  return code ?? messageOf(error).replace(/^(MCP error -?\d+|SSE error): /, "");
}

export function remedyForStart(params: ServerParams, error: unknown): string {
  if (params.type === "StdioServerParams") return "check its command, arguments and environment";
  const status = httpStatusOf(error);
  if (status === 401 || status === 403) return "check the key in its headers";
  return status
    ? "check its address, and whether it speaks streamable HTTP or SSE"
    : "check that it is running at that address";
}

/** `log` must have been redacted, since a cut could leave half of a secret. */
export function withLog(message: string, log: string): string {
  const end = log.trim().slice(-SHOWN_LOG_CHARACTERS).toWellFormed();
  return end ? `${message} Its last output:\n${end}` : message;
}
