import { type ChildProcess, execFile } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { deserializeMessage, type JSONRPCMessage, type Transport } from "@modelcontextprotocol/client";
import { getDefaultEnvironment } from "@modelcontextprotocol/client/stdio";
import spawn from "cross-spawn";
import pTimeout from "p-timeout";
import { systemCodeOf } from "@/lib/base/errors";
import type { StdioParams } from "@/lib/config/kinds/tools/mcp-server";
import { killOnParentExit } from "@/lib/sandbox/watchdog";
import { proxyEnvironment } from "@/lib/security/outbound/proxy-settings";
import { MessageCodec } from "./message-codec";
import { messageLimit } from "./message-limit";

const GRACE_MS = 500;
const KEPT_LOG_CHARACTERS = 64_000;

function signalGroup({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  try {
    process.kill(-pid, signal);
  } catch {
    // No process of the group is left.
  }
}

/** A variable that the config sets holds in both cases, since programs differ on whether `https_proxy` comes first. */
function proxyVariablesBeside(env: Record<string, string> = {}): Record<string, string> {
  const own = Object.keys(env).map((name) => name.toUpperCase());
  return Object.fromEntries(Object.entries(proxyEnvironment()).filter(([name]) => !own.includes(name.toUpperCase())));
}

/**
 * MCP over a child's standard input and output. The SDK's own transport ends only the child, which for `npx` or `uvx`
 * is a launcher; this one gives the child a process group and ends all of it.
 */
export class ProcessTransport implements Transport {
  onclose?: () => void;
  onerror?: (error: Error) => void;
  onmessage?: (message: JSONRPCMessage) => void;
  /** How it ended, as in "it exited with status 1". */
  ending: string | undefined;
  /** The end of its standard error. By this and `pid`, the SDK knows a transport to a process. */
  stderr = "";
  private child: ChildProcess | undefined;
  private ended: Promise<void> = Promise.resolve();
  private readonly codec = new MessageCodec();
  private unfinishedLine = "";

  constructor(private readonly params: StdioParams) {}

  get pid(): number | undefined {
    return this.child?.pid;
  }

  async start(): Promise<void> {
    const { command, args, cwd, env } = this.params;
    if (cwd && !existsSync(cwd)) throw new Error(`its folder ${cwd} does not exist`);
    const child = spawn(command, args, {
      cwd: cwd || undefined,
      env: { ...getDefaultEnvironment(), ...proxyVariablesBeside(env), ...env } as NodeJS.ProcessEnv,
      detached: process.platform !== "win32",
      windowsHide: true,
    });
    this.child = killOnParentExit(child);
    this.ended = this.watch(child);
    child.stdin?.on("error", (error) => this.onerror?.(error));
    child.stdout?.setEncoding("utf8").on("data", (text: string) => this.receive(text));
    child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.stderr = (this.stderr + text).slice(-KEPT_LOG_CHARACTERS);
    });
    await once(child, "spawn");
  }

  async send(message: JSONRPCMessage): Promise<void> {
    this.child?.stdin?.write(`${this.codec.outgoing(JSON.stringify(message))}\n`);
  }

  /** In the order that MCP asks for: the end of its input, then SIGTERM, then SIGKILL. */
  async close(): Promise<void> {
    const { child } = this;
    if (!child) return;
    const outlastsGrace = async (): Promise<boolean> =>
      (await pTimeout(this.ended, { milliseconds: GRACE_MS, fallback: () => true })) === true && this.child === child;
    child.stdin?.end();
    if (process.platform === "win32") {
      if (await outlastsGrace()) execFile("taskkill", ["/pid", String(child.pid), "/t", "/f"], () => child.kill());
    } else {
      if (await outlastsGrace()) signalGroup(child, "SIGTERM");
      if (await outlastsGrace()) signalGroup(child, "SIGKILL");
    }
    await this.ended;
  }

  private async watch(child: ChildProcess): Promise<void> {
    const drained = new Promise((resolve) => child.once("close", resolve));
    try {
      const [status, signal] = await once(child, "exit");
      this.ending ??= signal ? `it was ended by ${signal}` : `it exited with status ${status}`;
    } catch (error) {
      const code = systemCodeOf(error);
      this.ending =
        code === "ENOENT" ? "the command is not installed, or not on the PATH" : `it cannot be run (${code})`;
    }
    signalGroup(child, "SIGKILL");
    // Its last output may still be unread, but a process that has left the group could hold the pipes for ever.
    await pTimeout(drained, { milliseconds: GRACE_MS, message: false });
    for (const stream of child.stdio) stream?.destroy();
    this.child = undefined;
    this.onclose?.();
  }

  private receive(text: string): void {
    const lines = text.split("\n");
    lines[0] = this.unfinishedLine + lines[0];
    this.unfinishedLine = lines.pop() ?? "";
    const { most, cause } = messageLimit();
    if (this.unfinishedLine.length > most) {
      this.unfinishedLine = "";
      this.ending ??= cause;
      void this.close();
    }
    for (const message of lines.flatMap((line) => this.messagesIn(line))) this.onmessage?.(message);
  }

  private messagesIn(line: string): JSONRPCMessage[] {
    try {
      return [deserializeMessage(this.codec.incoming(line))];
    } catch {
      // Many servers print a banner or a log line among their messages.
      return [];
    }
  }
}
