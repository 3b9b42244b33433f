"use client";

import { createContext, useContext } from "react";
import { createStore, type StoreApi, useStore } from "zustand";
import type { Failure } from "@/lib/base/errors";
import { type Component, teamName } from "@/lib/config/component";
import { type Connection, scriptedTaskOf } from "@/lib/config/connections/connect-model";
import { consentItemId } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import { attachmentProblem } from "@/lib/protocol/attachments";
import type { Input } from "@/lib/protocol/run-events";
import type { Replacement, Session, Team } from "../api/answers";
import { call, reported } from "../api/call";
import { fitImage } from "./fit-image";
import { historyParts } from "./history-parts";
import { activeRun, type LiveRun, pendingOf, type RunView, withRuns } from "./run-state";
import { provisionalSession, type RunRequest, requestRun } from "./start-run";
import { blockingProblemOf } from "./team-problem";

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
  /** The composer's text. It is cleared only when the server has taken it. */
  draft: string;
  attachments: File[];
  isSending: boolean;
  /** Why the last message was not taken. */
  refusal: Failure | undefined;
  interruption: Interruption | undefined;
  isDisconnected: boolean;
  /** The link of what is selected in both the chat and the timeline. */
  selected: string | undefined;
  /** The ids of the cards and folds that are open. */
  opened: ReadonlySet<string>;
  /** The event from which the user is about to fork. */
  forking: { runId: string; seq: number } | undefined;

  /** Fetches the earlier runs, unless they are here or on their way. After a failure it may be called again. */
  load(): Promise<void>;
  /** Adds the files to the draft, unless that breaks a limit. */
  attach(files: File[]): Promise<void>;
  setOpen(id: string, isOpen: boolean): void;
  /** Answers the pending question with the draft, or starts a run with it. */
  submit(): Promise<void>;
  run(request: RunRequest): Promise<void>;
  answer(input: Input): Promise<void>;
  stop(): Promise<void>;
  /** Takes back a message that is still queued. Its text returns to an empty composer. */
  cancel(run: LiveRun): Promise<void>;
  askForModel(request?: RunRequest): void;
  connect(connection: Connection): Promise<Failure | undefined>;
  allow(): Promise<void>;
  startOver(): void;
}

interface ConversationOptions {
  teamId: string;
  team: Component | undefined;
  /** Without `runs`, they are fetched, which for a long session is much quicker than having them in the page. */
  conversation: { session: Session; runs?: RunView[] | undefined } | undefined;
  /** The server runs the stored team, so unsaved edits go first. False if they could not be saved. */
  saveEdits?(): Promise<boolean>;
  onTeamChanged?(team: Team): void;
  /** The conversation has moved to another session, or to none. */
  onSession(id: string | undefined): void;
  /** For a page that always shows a stored session. Without it, starting over empties this conversation. */
  openNewSession?(): void;
}

const UNSAVED: Failure = {
  code: "conflict",
  message: "Your latest edits are not saved; settle that above, then send again.",
};

const toLive = (run: RunView): LiveRun => ({ ...run, unfinished: [] });

export function createConversationStore(options: ConversationOptions): StoreApi<ConversationState> {
  const { teamId, conversation, saveEdits = async () => true } = options;

  let loading: Promise<void> | undefined;

  return createStore<ConversationState>((set, get) => {
    async function start(request: RunRequest, sessionId: string | undefined): Promise<Partial<ConversationState>> {
      if (!(await saveEdits())) return { refusal: UNSAVED };
      const { value, error } = await requestRun(request, { teamId, sessionId });
      if (error?.review) return { interruption: { kind: "review", consentItems: error.review, request } };
      if (error) return { refusal: error };
      // The run has started, so the draft is cleared even if its session cannot be read.
      const { value: fetched } = await call("getSession", { id: value.sessionId });
      if (!sessionId) options.onSession(value.sessionId);
      const { team, session, runs, draft, attachments } = get();
      return {
        session:
          fetched ??
          (sessionId ? session : provisionalSession(value, { teamId, teamName: team ? teamName(team) : "" })),
        runs: withRuns(sessionId ? runs : [], [
          { ...value, queuedText: typeof request.task === "string" ? request.task : undefined },
        ]),
        draft: draft.trim() === request.task ? "" : draft,
        attachments: attachments.filter((file) => !request.files?.includes(file)),
        selected: undefined,
      };
    }

    async function fetchHistory(sessionId: string): Promise<void> {
      let waiting: LiveRun[] = [];
      for await (const part of historyParts(sessionId)) {
        if (get().session?.id !== sessionId) return;
        if (part.error) return set({ refusal: part.error });
        const { runs, selected } = get();
        const known = new Set(runs.map(({ id }) => id));
        waiting = [...part.runs.filter(({ id }) => !known.has(id)).map(toLive), ...waiting];
        // The latest runs show at once, unless a link names a message or an earlier run may be the one under way.
        if (!part.isFirst && (runs.length || selected || !waiting[0]?.events.length)) continue;
        const replacements = part.isFirst ? part.replacements : [];
        const merged = [...waiting.splice(0), ...runs].sort((left, right) => left.createdAt - right.createdAt);
        set({ runs: merged, replacements, isLoading: !part.isFirst, refusal: undefined });
      }
    }

    /** A reply is only text, so its files are saved first, and it tells of them. */
    async function reply(requestId: string, typed: string): Promise<void> {
      const { attachments: files, session, answer } = get();
      if (!files.length || !session) return answer({ requestId, content: typed });
      set({ isSending: true });
      const { value, error } = await call("addSessionFiles", { id: session.id, task: typed }, { files });
      set({ isSending: false, refusal: error });
      if (value) await answer({ requestId, content: value.text });
      if (!get().refusal) set(({ draft }) => ({ attachments: [], draft: draft.trim() === typed ? "" : draft }));
    }

    return {
      teamId,
      team: options.team,
      session: conversation?.session,
      runs: conversation?.runs?.map(toLive) ?? [],
      isLoading: conversation !== undefined && !conversation.runs,
      replacements: [],
      draft: "",
      attachments: [],
      isSending: false,
      refusal: undefined,
      interruption: undefined,
      isDisconnected: false,
      selected: undefined,
      opened: new Set(),
      forking: undefined,

      async load() {
        const { isLoading, session } = get();
        if (!isLoading || !session) return;
        loading ??= fetchHistory(session.id);
        await loading;
        loading = undefined;
      },

      async attach(files) {
        const fitted = await Promise.all(files.map(fitImage));
        const attachments = [...get().attachments, ...fitted];
        const message = attachmentProblem(attachments);
        set(message ? { refusal: { code: "bad_request", message } } : { attachments, refusal: undefined });
      },

      setOpen(id, isOpen) {
        if (get().opened.has(id) === isOpen) return;
        set(({ opened }) => ({ opened: new Set(isOpen ? [...opened, id] : [...opened].filter((one) => one !== id)) }));
      },

      async submit() {
        await get().load();
        const { runs, draft, attachments, isLoading, run } = get();
        if (isLoading) return;
        const question = pendingOf(activeRun(runs)).find(({ kind }) => kind === "question");
        if (question) await reply(question.requestId, draft.trim());
        else await run({ task: draft.trim(), files: attachments });
      },

      async run(request) {
        const { team, session, runs, isSending } = get();
        const scriptedTask = team && !request.retry && scriptedTaskOf(team);
        if (isSending) return;
        if (scriptedTask && request.task !== scriptedTask) return set({ interruption: { kind: "connect", request } });
        const problem = team && blockingProblemOf(team);
        if (problem)
          return set(problem === "no model" ? { interruption: { kind: "connect", request } } : { refusal: problem });
        set({ isSending: true, refusal: undefined });
        // A script plays once in a session, so playing it again takes a new one.
        set({ ...(await start(request, scriptedTask && runs.length ? undefined : session?.id)), isSending: false });
      },

      async answer(input) {
        const run = activeRun(get().runs);
        if (!run || get().isSending) return;
        set({ isSending: true });
        const { error } = await call("answerRun", { id: run.id, ...input });
        set(({ draft }) => ({
          isSending: false,
          refusal: error,
          draft: !error && draft.trim() === input.content ? "" : draft,
        }));
      },

      async stop() {
        const run = activeRun(get().runs);
        if (run) await (run.events.length ? reported(call("stopRun", { id: run.id })) : get().cancel(run));
      },

      async cancel({ id, queuedText = "" }) {
        if ((await reported(call("stopRun", { id }))).error) return;
        set(({ runs, draft }) => ({
          runs: runs.map((run) => (run.id === id ? { ...run, isCancelled: true } : run)),
          draft: draft || queuedText,
        }));
      },

      askForModel: (request) => set({ interruption: { kind: "connect", request } }),

      async connect(connection) {
        if (!(await saveEdits())) return UNSAVED;
        const { value, error } = await call("connectModel", { id: teamId, connection });
        if (error) return error;
        const request = get().interruption?.request;
        set({ team: value.component, interruption: undefined, refusal: undefined });
        options.onTeamChanged?.(value);
        if (request) await get().run(request);
        return undefined;
      },

      async allow() {
        const { interruption, run } = get();
        if (interruption?.kind !== "review") return;
        const { request, consentItems } = interruption;
        set({ interruption: undefined });
        await run({ ...request, allow: [...(request.allow ?? []), ...consentItems.map(consentItemId)] });
      },

      startOver() {
        if (options.openNewSession) return options.openNewSession();
        set({
          session: undefined,
          runs: [],
          replacements: [],
          isLoading: false,
          refusal: undefined,
          selected: undefined,
        });
        options.onSession(undefined);
      },
    };
  });
}

export const ConversationContext = createContext<StoreApi<ConversationState> | null>(null);

export function useConversationStore(): StoreApi<ConversationState> {
  const store = useContext(ConversationContext);
  if (!store) throw new Error("This component belongs inside a conversation.");
  return store;
}

export function useConversation<Slice>(select: (state: ConversationState) => Slice): Slice {
  return useStore(useConversationStore(), select);
}
