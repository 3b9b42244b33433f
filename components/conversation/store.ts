"use client";

import { createContext, useContext } from "react";
import { createStore, type StoreApi, useStore } from "zustand";
import type { Failure } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { type Component, teamName } from "@/lib/config/component";
import { onlyTaskOf } from "@/lib/config/connections/connect-model";
import { consentItemId } from "@/lib/config/consent/consent";
import { attachmentProblem } from "@/lib/protocol/attachments";
import type { InputRequest } from "@/lib/protocol/run-events";
import type { Session, Team } from "../api/answers";
import { call, reported } from "../api/call";
import { inputFieldsOf, inputValues, typedFrom } from "../inputs/input-fields";
import { lastInputs } from "../inputs/last-inputs";
import { createCallOnce } from "./call-once";
import { type ConversationState, isAnswered } from "./conversation-state";
import { fitImage } from "./fit-image";
import { historyParts } from "./history-parts";
import { fetchDraft, messageIn } from "./queued-message";
import { activeRun, type LiveRun, pendingOf, type RunView, withRuns } from "./run-state";
import { settleRequests } from "./settle-requests";
import { provisionalSession, type RunRequest, requestRun } from "./start-run";
import { blockingProblemOf } from "./team-problem";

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
  /** Opens a stored session. Without it, or for a team whose inputs come first, starting over empties this conversation. */
  openNewSession?(): void;
}

const UNSAVED: Failure = {
  code: "conflict",
  message: "Your latest edits are not saved; settle that above, then send again.",
};

const TOO_LATE: Failure = {
  code: "conflict",
  message: "Your answer was not used, because another came first or the run had ended.",
};

const toLive = (run: RunView): LiveRun => ({ ...run, unfinished: [] });

/** Those in the form. A script that is played again has no form, and keeps the inputs of the session before. */
function inputsOfNewSession({ teamId, team, session }: ConversationState): JsonObject | undefined {
  const fields = inputFieldsOf(team);
  if (!fields.length) return undefined;
  return inputValues(fields, session ? typedFrom(fields, session.inputs) : lastInputs(teamId));
}

export function createConversationStore(options: ConversationOptions): StoreApi<ConversationState> {
  const { teamId, conversation, saveEdits = async () => true } = options;

  let loading: Promise<void> | undefined;
  /** Large pictures that are being scaled down. A message waits for them. */
  let fitting: Promise<unknown> | undefined;
  const cancelling = new Set<string>();
  /** The queued runs whose message is back in the composer. */
  const returned = new Set<string>();
  let callOnce = createCallOnce();
  /** The last request, if the studio did not answer it. It may have started a run all the same. */
  let unanswered: RunRequest | undefined;

  const store = createStore<ConversationState>((set, get) => {
    function draftWithout({ task, files }: RunRequest): Partial<ConversationState> {
      const { draft, attachments } = get();
      return {
        draft: draft.trim() === task ? "" : draft,
        attachments: attachments.filter((file) => !files?.includes(file)),
      };
    }

    async function start(request: RunRequest, sessionId: string | undefined): Promise<Partial<ConversationState>> {
      if (!(await saveEdits())) return { refusal: UNSAVED };
      const inputs = inputsOfNewSession(get());
      const { value, error } = await requestRun(request, { teamId, sessionId, inputs }, callOnce);
      unanswered = error?.code === "unavailable" ? request : undefined;
      if (error?.review) return { interruption: { kind: "review", consentItems: error.review, request } };
      if (error) return { refusal: error };
      // The run has started, so the draft is cleared even if its session cannot be read.
      const { value: fetched } = await call("getSession", { id: value.sessionId });
      if (!sessionId) options.onSession(value.sessionId);
      const { team, session, runs } = get();
      return {
        session:
          fetched ??
          (sessionId
            ? session
            : provisionalSession(value, { teamId, teamName: team ? teamName(team) : "", inputs: inputs ?? {} })),
        runs: withRuns(sessionId ? runs : [], [
          { ...value, queuedText: typeof request.task === "string" ? request.task : undefined },
        ]),
        ...draftWithout(request),
        selected: undefined,
        wasDeleted: false,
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
    async function reply(question: InputRequest, typed: string): Promise<void> {
      const { attachments: files, session, answer } = get();
      let content = typed;
      if (files.length && session) {
        set({ isSending: true });
        const { value, error } = await call("addSessionFiles", { id: session.id, task: typed }, { files });
        set({ isSending: false, refusal: error });
        if (error) return;
        content = value.text;
      }
      if (await answer(question, { content })) set(draftWithout({ task: typed, files }));
    }

    return {
      teamId,
      team: options.team,
      session: conversation?.session,
      runs: conversation?.runs?.map(toLive) ?? [],
      isLoading: conversation !== undefined && !conversation.runs,
      replacements: [],
      replacementsAsOf: conversation?.session.updatedAt,
      wasDeleted: false,
      draft: "",
      attachments: [],
      isDraftAtRisk: false,
      isQuestionGone: false,
      typedAnswers: {},
      isSending: false,
      lastAnswer: undefined,
      isSettling: false,
      refusal: undefined,
      interruption: undefined,
      isDisconnected: false,
      selected: undefined,
      tapped: undefined,
      opened: new Set(),
      forking: undefined,
      addingCase: undefined,

      async load() {
        const { isLoading, session } = get();
        if (!isLoading || !session) return;
        loading ??= fetchHistory(session.id);
        await loading;
        loading = undefined;
      },

      async attach(files) {
        const added = Promise.all(files.map(fitImage)).then((fitted) => {
          const attachments = [...get().attachments, ...fitted];
          const message = attachmentProblem(attachments);
          set(message ? { refusal: { code: "bad_request", message } } : { attachments, refusal: undefined });
        });
        fitting = Promise.allSettled([fitting, added]);
        await added;
      },

      setOpen(id, isOpen) {
        if (get().opened.has(id) === isOpen) return;
        set(({ opened }) => ({ opened: new Set(isOpen ? [...opened, id] : [...opened].filter((one) => one !== id)) }));
      },

      async submit() {
        await Promise.all([get().load(), fitting]);
        const { runs, draft, attachments, isLoading, isSending, run } = get();
        if (isLoading || isSending) return;
        const question = pendingOf(activeRun(runs)).find(
          (request) => request.kind === "question" && !isAnswered(get(), request),
        );
        if (question) await reply(question, draft.trim());
        else await run({ task: draft.trim(), files: attachments });
      },

      async run(request) {
        const { team, session, runs, isSending } = get();
        const scriptedTask = team && !request.retry && onlyTaskOf(team);
        if (isSending) return;
        if (scriptedTask && request.task !== scriptedTask) return set({ interruption: { kind: "connect", request } });
        const problem = team && blockingProblemOf(team);
        if (problem)
          return set(problem === "no model" ? { interruption: { kind: "connect", request } } : { refusal: problem });
        set({ isSending: true, refusal: undefined });
        // A script plays once in a session, so playing it again takes a new one.
        set({ ...(await start(request, scriptedTask && runs.length ? undefined : session?.id)), isSending: false });
      },

      async recognize(id) {
        const request = unanswered;
        if (!request) return;
        const { value } = await call("getRunTask", { id });
        if (request !== unanswered || !value || messageIn(value.task).typed !== request.task) return;
        [unanswered, callOnce] = [undefined, createCallOnce()];
        set(draftWithout(request));
      },

      async answer(request, input) {
        const run = activeRun(get().runs);
        if (!run || get().isSending || isAnswered(get(), request)) return false;
        set({ isSending: true });
        const { error } = await call("answerRun", { id: run.id, requestId: request.requestId, ...input });
        const isLost = error?.code === "unavailable";
        set({
          isSending: false,
          lastAnswer: !error || isLost ? { request, isLost } : undefined,
          refusal: isLost ? undefined : error?.code === "conflict" ? TOO_LATE : error,
        });
        return !error;
      },

      async stop() {
        const run = activeRun(get().runs);
        if (run) await (run.events.length ? reported(call("stopRun", { id: run.id })) : get().cancel(run));
      },

      async cancel({ id, origin }) {
        const { session, runs } = get();
        if (!session || cancelling.has(id) || runs.some((run) => run.id === id && run.isCancelled)) return;
        cancelling.add(id);
        // It is read first, so that a message which cannot be given back stays in the queue. A retry or a fork has none.
        const read = origin || returned.has(id) ? undefined : await reported(fetchDraft(id, session.id));
        const { error } = read?.error ? read : await reported(call("stopRun", { id }));
        cancelling.delete(id);
        // A studio that did not answer may have stopped the run, so its message comes back then too.
        if (read?.error || (error && error.code !== "unavailable")) return;
        returned.add(id);
        const { text = "", files = [], missing = [] } = read?.value ?? {};
        const message = `The work folder has lost ${missing.join(", ")}; attach that again.`;
        set(({ runs, draft, attachments }) => ({
          runs: runs.map((run) => (run.id === id && !error ? { ...run, isCancelled: true } : run)),
          draft: [text, draft].filter(Boolean).join("\n\n"),
          attachments: [...files, ...attachments],
          refusal: missing.length ? { code: "not_found", message } : undefined,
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
        if (options.openNewSession && !inputFieldsOf(get().team).length) return options.openNewSession();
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
  settleRequests(store);
  return store;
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
