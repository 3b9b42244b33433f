// What a tool's implementation is given, and what it gives back.

import type { Json, JsonObject } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { Consent } from "@/lib/config/consent/consent";
import type { Knowledge } from "@/lib/memory/knowledge";
import type { ToolFile, ToolSchema } from "@/lib/protocol/messages";
import type { Credentials } from "@/lib/security/credentials";
import type { OutboundGuard } from "@/lib/security/outbound/guard";
import type { SignInStore } from "./mcp/oauth/store";

export type { ToolFile };

export interface Resource {
  /** It holds nothing that a user would miss, so opening it afresh goes unremarked. */
  readonly isStateless?: boolean;
  close(): Promise<void>;
}

export interface Workspace {
  /** The session's work folder, or that of one run on the command line. It is made on first use. */
  folder(): Promise<string>;
  /** The data folder, for what sessions share, such as the Python environment. Never exposed to code. */
  appdir: string;
  /**
   * One live process or connection per key and session, opened on first use. It is closed when a run is stopped, when
   * the session is idle for long or deleted, and at exit. One that was lost is opened afresh, with a notice.
   */
  keep<Kept extends Resource>(key: string, open: () => Promise<Kept>): Promise<Kept>;
  /** Closes and forgets one, after a crash or a timeout. */
  drop(key: string): Promise<void>;
  /** The same for each whose key begins so. */
  dropAll(prefix: string): Promise<void>;
}

export interface ToolContext {
  tool: Component;
  /** The outermost team or agent, whose Python modules the tool's code may import. */
  team?: Component | undefined;
  /** The name of the agent that has it. */
  agent: string;
  /** The place of the for-each's item that the agent works on. */
  item?: string | undefined;
  credentials: Credentials;
  signal: AbortSignal;
  workspace: Workspace;
  consent: Consent;
  /** For `guardedFetch`, through which goes every address that a model or its code chooses. */
  guard: OutboundGuard;
  knowledge: Knowledge;
  /** The user's sign-ins to MCP servers. */
  signIns?: SignInStore | undefined;
  /** Where uploads are kept outside the data folder: brings one into it. */
  fetchUpload?: ((id: string) => Promise<void>) | undefined;
  /**
   * The arguments' JSON text, in which 3.0 and integers beyond 2^53 are still exact. A tool that checks its own
   * arguments always gets it, as the model wrote it. Another gets it if there is such an integer.
   */
  writtenArguments?: string | undefined;
  /** For a tool whose state the engine holds. It returns the next with its output. */
  state?: Json | undefined;
  /** A step asks, so a result with a structure is wanted as JSON, and nothing may be left out of it. */
  isForStep?: boolean | undefined;
  onNotice(text: string): void;
}

/** The key for a resource whose state a caller builds on, such as a browser's page. Each item of a for-each has its own. */
export function ownKey({ item }: Pick<ToolContext, "item">, key: string): string {
  return item === undefined ? key : `${item}/${key}`;
}

export type ToolOutput =
  | string
  | {
      content: string;
      isError?: boolean;
      /** Despite the error, the tool may have done its work. */
      isOutcomeUnknown?: boolean;
      /** A step must not call again after this error. */
      isFinal?: boolean;
      files?: ToolFile[];
      exitCode?: number;
      state?: Json;
    };

export interface ToolAdapter {
  /** For a kind with no `toolSchema`: the tools that it offers now. A throw fails the run with its message. */
  list?(context: ToolContext): Promise<ToolSchema[]>;
  /** `name` is the tool's own, before any override. What it throws becomes an error result. */
  call(name: string, args: JsonObject, context: ToolContext): Promise<ToolOutput>;
}
