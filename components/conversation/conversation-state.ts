import type { Failure } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import type { Connection } from "@/lib/config/connections/connect-model";
import type { ConsentItem } from "@/lib/config/consent-item";
import type { Input, InputRequest } from "@/lib/protocol/run-events";
import type { Replacement, Session } from "../api/answers";
import { activeRun, type LiveRun, pendingOf } from "./run-state";
import type { RunRequest } from "./start-run";

/** A question that the user must answer before the run that they asked for can start. */
export type Interruption =
  | { kind: "connect"; request?: RunRequest | undefined }
  | { kind: "review"; consentItems: ConsentItem[]; request: RunRequest };

export interface ConversationState {
  teamId: string;
  /** Undefined once the team has been deleted. */
  team: Component | undefined;
  /** Undefined until a test chat's first message. */
  session: Session | undefined;
  /** Oldest first, each with all its stored events. A run's `events` is a new list whenever it grows. */
  runs: LiveRun[];
  /** The session's earlier runs are on their way, and `runs` has at most the latest until then. */
  isLoading: boolean;
  /** The resets and uploads of the state, which the chat marks between the runs. */
  replacements: Replacement[];
  /** The session's `updatedAt` when they were last read. */
  replacementsAsOf: string | undefined;
  /** The session was deleted elsewhere, and the next message opens a new one. */
  wasDeleted: boolean;
  /** The composer's text. It is cleared only when the server has taken it. */
  draft: string;
  attachments: File[];
  /** The browser could not keep the draft, so leaving the page would lose it. */
  isDraftAtRisk: boolean;
  /** The question that the draft was to answer has gone, so sending it would do something else. */
  isQuestionGone: boolean;
  /** What has been typed into the requests' cards, by request id. A card that is out of sight is not in the page. */
  typedAnswers: Record<string, string>;
  isSending: boolean;
  /** The last answer that this tab gave. Its request stays pending until the run's events say otherwise. */
  lastAnswer: { request: InputRequest; isLost: boolean } | undefined;
  /** The requests have just moved, and take no answer yet. */
  isSettling: boolean;
  /** Why the last message was not taken. */
  refusal: Failure | undefined;
  interruption: Interruption | undefined;
  isDisconnected: boolean;
  /** The link of what is selected in both the chat and the timeline. */
  selected: string | undefined;
  /** The id of the item that was last clicked or tapped, which shows what hovering would. */
  tapped: string | undefined;
  /** The ids of the cards and folds that are open. */
  opened: ReadonlySet<string>;
  /** The event from which the user is about to fork. */
  forking: { runId: string; seq: number } | undefined;
  /** The message of which the user is about to make a test case. */
  addingCase: { runId: string; seq: number } | undefined;

  /** Fetches the earlier runs, unless they are here or on their way. After a failure it may be called again. */
  load(): Promise<void>;
  /** Adds the files to the draft, unless that breaks a limit. */
  attach(files: File[]): Promise<void>;
  setOpen(id: string, isOpen: boolean): void;
  /** Answers the pending question with the draft, or starts a run with it. */
  submit(): Promise<void>;
  run(request: RunRequest): Promise<void>;
  /** Clears the draft if it is the message of this run, which the studio has started without being able to say so. */
  recognize(runId: string): Promise<void>;
  /** False if the answer was not taken. */
  answer(request: InputRequest, input: Omit<Input, "requestId">): Promise<boolean>;
  stop(): Promise<void>;
  /** Takes back a message that is still queued. Its text and files return to the composer. */
  cancel(run: LiveRun): Promise<void>;
  askForModel(request?: RunRequest): void;
  connect(connection: Connection): Promise<Failure | undefined>;
  allow(): Promise<void>;
  startOver(): void;
}

/** Whether a card of a request that still waits holds text, which leaving the page would lose. */
export function hasTypedAnswer(state: ConversationState): boolean {
  return pendingOf(activeRun(state.runs)).some(
    (request) => state.typedAnswers[request.requestId] && !isAnswered(state, request),
  );
}

/** Whether the server has taken this tab's answer to a request that still shows. */
export function isAnswered({ lastAnswer }: ConversationState, request: InputRequest): boolean {
  return lastAnswer?.request === request && !lastAnswer.isLost;
}
