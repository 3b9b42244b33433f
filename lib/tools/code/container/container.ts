import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { TeamwrightError } from "@/lib/base/errors";
import { CappedText } from "@/lib/sandbox/capped-text";
import { type Deadline, exitCodeOf, type ScriptResult } from "@/lib/sandbox/wait-for-exit";
import { kill } from "@/lib/sandbox/watchdog";
import { type Engine, errorMessageOf, runEngine, spawnEngine } from "./engine";

const START_SECONDS = 120;
const STOP_SECONDS = 10;

/**
 * A running container. Its first process waits on a pipe from this one, so it ends and is removed when we die, however
 * we die.
 */
export class Container {
  isAlive = true;
  private readonly name = `teamwright-${randomUUID()}`;
  private readonly client: ChildProcessWithoutNullStreams;
  private readonly errors = new CappedText(4000);
  private readonly ended: Promise<number>;

  private constructor(
    private readonly engine: Engine,
    options: string[],
    imageId: string,
  ) {
    const fixed = [`--name=${this.name}`, "--rm", "--interactive", "--pull=never", "--entrypoint=/bin/sh"];
    this.client = spawnEngine(engine.command, ["run", ...fixed, ...options, "--", imageId, "-c", "echo; read line"]);
    this.client.stderr.setEncoding("utf8").on("data", (text: string) => this.errors.add(text));
    this.ended = exitCodeOf(this.client)
      .catch(() => 127)
      .finally(() => {
        this.isAlive = false;
      });
  }

  /** It takes no signal: a start that was cut short could leave a container that is made but never run or removed. */
  static async start(engine: Engine, options: string[], imageId: string): Promise<Container> {
    const container = new Container(engine, options, imageId);
    const { client, ended, errors } = container;
    const timer = setTimeout(() => kill(client), START_SECONDS * 1000);
    const exitCode = await Promise.race([once(client.stdout, "data").then(() => undefined), ended]);
    clearTimeout(timer);
    if (exitCode === undefined) return container;
    await container.close();
    const complaint = errorMessageOf({ stdout: "", stderr: String(errors), exitCode, timedOut: false });
    const message = `The container did not start (${complaint}); check the engine, and that the image has /bin/sh.`;
    throw new TeamwrightError("unavailable", message);
  }

  /** The script goes through a pipe, since a command line is public. After a timeout it runs on until `close`. */
  run(script: string, deadline: Deadline): Promise<ScriptResult> {
    const args = ["exec", "--interactive", this.name, "/bin/sh", "-s"];
    return runEngine(this.engine.command, args, { ...deadline, input: `{\n${script}\n} </dev/null 2>&1\n` });
  }

  async close(): Promise<void> {
    const { command, isPodman } = this.engine;
    this.client.stdin.end();
    // Code can keep that pipe open from inside, so the end is not left to it.
    const remove = ["rm", "--force", "--volumes", ...(isPodman ? ["--time=0"] : []), this.name];
    await runEngine(command, remove, { timeoutSeconds: STOP_SECONDS });
    const timer = setTimeout(() => kill(this.client), STOP_SECONDS * 1000);
    await this.ended;
    clearTimeout(timer);
  }
}
