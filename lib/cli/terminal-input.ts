import { createInterface } from "node:readline";
import pTimeout from "p-timeout";
import { TeamwrightError } from "@/lib/base/errors";
import { withBoundNote } from "@/lib/protocol/bound-arguments";
import type { Answer, Question } from "@/lib/protocol/run-events";
import type { Asking } from "@/lib/runtime/direct-effects";

function promptFor(agent: string, question: Question): string {
  if (question.kind === "question") return `${agent}> `;
  const call = `${question.tool.name} ${withBoundNote(JSON.stringify(question.tool.arguments), question.tool.bound)}`;
  return question.kind === "result"
    ? `${agent} calls ${call}. Result> `
    : `${agent} wants to run ${call}. Allow? [y/N] `;
}

/** Anything but yes refuses. Words beyond a plain no are the reason. */
function verdictIn(line: string): Answer {
  if (/^y(es)?$/i.test(line)) return { approve: true };
  return /^(no?)?$/i.test(line) ? { approve: false } : { approve: false, content: line };
}

/** Answers a run's questions from standard input, one line each, in the order asked. */
export class TerminalInput {
  private lines: AsyncIterator<string> | undefined;
  /** A line that was awaited for a question that then timed out. It goes to the next one. */
  private nextLine: Promise<IteratorResult<string>> | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  ask(call: Asking): Promise<Answer> {
    const answer = this.queue.then(() => this.askNow(call));
    this.queue = Promise.allSettled([answer]);
    return answer;
  }

  private async askNow({ agent, question, timeoutSeconds, context }: Asking): Promise<Answer> {
    process.stderr.write(`${context ? `${context}\n` : ""}${promptFor(agent, question)}`);
    const line = await this.readLine(timeoutSeconds);
    if (!process.stdin.isTTY || !line) process.stderr.write("\n");
    if (!line) return { timedOut: true };
    if (question.kind === "approval" || question.kind === "repeat")
      return verdictIn(line.done ? "" : line.value.trim());
    if (!line.done) return { content: line.value };
    throw new TeamwrightError(
      "run_failed",
      question.kind === "result"
        ? `${question.tool.name} needs its result, but standard input has ended; give it one line for each call.`
        : `${agent} needs a reply, but standard input has ended; give it one line for each turn.`,
    );
  }

  private async readLine(timeoutSeconds: number | undefined): Promise<IteratorResult<string> | undefined> {
    this.lines ??= createInterface({ input: process.stdin, crlfDelay: Number.POSITIVE_INFINITY })[
      Symbol.asyncIterator
    ]();
    this.nextLine ??= this.lines.next();
    const milliseconds = (timeoutSeconds ?? Number.POSITIVE_INFINITY) * 1000;
    const line = await pTimeout(this.nextLine, { milliseconds, message: false });
    if (line) this.nextLine = undefined;
    return line;
  }
}
