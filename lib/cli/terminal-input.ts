import { createInterface } from "node:readline";
import { TeamwrightError } from "@/lib/config/errors";
import type { Answer } from "@/lib/config/run-events";
import type { HumanCall } from "@/lib/engine/effects";

/** Answers a run's questions from standard input, one line each, in the order asked. */
export class TerminalInput {
  private lines: AsyncIterator<string> | undefined;
  /** A line that was awaited for a question that then timed out. It goes to the next one. */
  private nextLine: Promise<IteratorResult<string>> | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  ask(call: HumanCall): Promise<Answer> {
    const answer = this.queue.then(() => this.askNow(call));
    this.queue = Promise.allSettled([answer]);
    return answer;
  }

  private async askNow({ agent, question, timeoutSeconds }: HumanCall): Promise<Answer> {
    const isQuestion = question.kind === "question";
    process.stderr.write(
      isQuestion
        ? `${agent}> `
        : `${agent} wants to run ${question.tool.name} ${JSON.stringify(question.tool.arguments)}. Allow? [y/N] `,
    );
    const line = await this.readLine(timeoutSeconds);
    if (!process.stdin.isTTY || !line) process.stderr.write("\n");
    if (!line) return { timedOut: true };
    if (!isQuestion) return { approve: !line.done && /^y(es)?$/i.test(line.value.trim()) };
    if (!line.done) return { content: line.value };
    throw new TeamwrightError(
      "run_failed",
      `${agent} needs a reply, but standard input has ended; give it one line for each turn.`,
    );
  }

  private async readLine(timeoutSeconds: number | undefined): Promise<IteratorResult<string> | undefined> {
    this.lines ??= createInterface({ input: process.stdin, crlfDelay: Number.POSITIVE_INFINITY })[
      Symbol.asyncIterator
    ]();
    this.nextLine ??= this.lines.next();
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<undefined>((resolve) => {
      if (timeoutSeconds !== undefined) timer = setTimeout(() => resolve(undefined), timeoutSeconds * 1000);
    });
    const line = await Promise.race([this.nextLine, timeout]);
    clearTimeout(timer);
    if (line) this.nextLine = undefined;
    return line;
  }
}
