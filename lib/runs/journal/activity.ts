import type { Answer } from "@/lib/protocol/run-events";
import { untilAborted } from "@/lib/runtime/live-effects";

interface ActivityHandlers {
  /** Called before any work that the journal cannot answer. It may abort the run. */
  onLive(): void;
  /** Called before a turn that the journal does not hold. It may abort the run. */
  onTurn(place: string): void;
  /** Every branch waits for a person, or has halted. */
  onBlocked(): void;
}

function abortOf(signal: AbortSignal): Promise<never> {
  return untilAborted(new Promise<never>(() => {}), signal);
}

/** What a run's branches are doing: working, or waiting for an answer. */
export class Activity {
  isClosed = false;
  /** Why a branch could not go on. */
  haltReason: string | undefined;
  private isBlocked = false;
  private working = 0;
  private answers = new Map<string, Answer>();
  private readonly waiting = new Map<string, (answer: Answer) => void>();

  constructor(private readonly handlers: ActivityHandlers) {}

  get blockedOn(): string[] {
    return [...this.waiting.keys()];
  }

  async work<Value>(signal: AbortSignal, task: () => Promise<Value>): Promise<Value> {
    this.handlers.onLive();
    signal.throwIfAborted();
    return this.busyWith(this.isClosed ? abortOf(signal) : task());
  }

  /** The run does not count as blocked until `work` has ended. */
  async busyWith<Value>(work: Promise<Value>): Promise<Value> {
    this.working++;
    try {
      return await work;
    } finally {
      this.working--;
      this.checkSoon();
    }
  }

  beginTurn(place: string): void {
    this.handlers.onTurn(place);
  }

  /** Ends a branch at a limit. The calls that others have under way are paid for, so the run ends after them. */
  halt(reason: string, signal: AbortSignal): Promise<never> {
    this.handlers.onLive();
    this.haltReason = reason;
    this.checkSoon();
    return abortOf(signal);
  }

  /** Work that is under way goes on. Any other waits for the run to be aborted. */
  close(): void {
    this.isClosed = true;
  }

  async answerTo(requestId: string, signal: AbortSignal): Promise<Answer> {
    const known = this.answers.get(requestId);
    if (known) return known;
    this.handlers.onLive();
    const answer = new Promise<Answer>((resolve) => this.waiting.set(requestId, resolve));
    this.checkSoon();
    return untilAborted(answer, signal);
  }

  /**
   * Takes all the answers that the run has been given so far. Once it is blocked they come too late, and their questions
   * stay in `blockedOn`, by which the suspension finds them and queues the run again.
   */
  deliver(answers: Map<string, Answer>): void {
    if (this.isBlocked) return;
    this.answers = answers;
    for (const [requestId, answer] of answers) {
      this.waiting.get(requestId)?.(answer);
      this.waiting.delete(requestId);
    }
  }

  /** The engine does no I/O, so after one task of the event loop each branch has reached its next effect. */
  private checkSoon(): void {
    const isHeld = (): boolean => this.waiting.size > 0 || this.haltReason !== undefined;
    if (!isHeld()) return;
    setImmediate(() => {
      if (!isHeld() || this.working) return;
      this.isBlocked = true;
      this.handlers.onBlocked();
    });
  }
}
