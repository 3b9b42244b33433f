import { createHash } from "node:crypto";
import type { Database } from "@/db/database";
import { findRunOfMcpCall, putMcpCall } from "@/db/runs/mcp-calls";
import type { RunService } from "./run-service";

/** A client chooses the name, at any length. */
const keyOf = (request: string): string => createHash("sha256").update(request).digest("base64url");

/** Lets an MCP client cancel a request through another process than the one that is answering it. */
export class McpCallService {
  constructor(
    private readonly database: Database,
    private readonly runs: RunService,
  ) {}

  note(request: string, runId: string): Promise<void> {
    return putMcpCall(this.database, keyOf(request), runId);
  }

  /** Cancelling a request that is unknown or answered does nothing. */
  async cancel(request: string): Promise<void> {
    const runId = await findRunOfMcpCall(this.database, keyOf(request));
    if (runId) await this.runs.stop(runId);
  }
}
