"use client";

import { createContext, useContext } from "react";
import { createStore, type StoreApi, useStore } from "zustand";
import { answerRun, startRun, stopRun } from "@/app/actions/runs";
import { allowTeam, connectModel } from "@/app/actions/teams";
import type { Component } from "@/lib/config/component";
import { type Connection, scriptedTaskOf } from "@/lib/config/connect-model";
import type { Failure } from "@/lib/config/errors";
import type { Task } from "@/lib/config/messages";
import { type Permit, permitId } from "@/lib/config/permits";
import type { Input } from "@/lib/config/run-events";
import type { ConversationView, Session, TeamView } from "@/lib/studio/views";
import { outcomeOf, reported } from "../ui/call-server";
import { obstacleIn } from "./obstacle";
import { activeRun, type LiveRun, pendingOf, withRuns } from "./run-state";

/** A run that the user has asked for. Without a task, the team resumes. */
interface Wish {
  task?: Task | undefined;
}

/** A question to the user that stands between them and the run that they asked for. */
export type Interruption =
  { kind: "connect"; wish?: Wish | undefined } | { kind: "review"; permits: Permit[]; wish: Wish };

export interface ConversationState {
  teamId: string;
  /** Undefined once the team has been deleted. */
  team: Component | undefined;
  /** Undefined until a test chat's first message. */
  session: Session | undefined;
  /** Oldest first, each with all its stored events. A run's `events` is a new list whenever it grows. */
  runs: LiveRun[];
  /** The session's earlier runs are on their way, and `runs` is empty until then. */
  isLoading: boolean;
  /** The composer's text. It is cleared only when the server has taken it. */
  draft: string;
  isSending: boolean;
  /** Why the last message was not taken. */
  refusal: Failure | undefined;
  interruption: Interruption | undefined;
  isDisconnected: boolean;
  /** The link of what is selected in both the chat and the timeline. */
  selected: string | undefined;

  /** Answers the pending question with the draft, or starts a run with it. */
  submit(): Promise<void>;
  run(wish: Wish): Promise<void>;
  answer(input: Input): Promise<void>;
  stop(): Promise<void>;
  /** Takes back a message that is still queued. Its text returns to an empty composer. */
  cancel(run: LiveRun): Promise<void>;
  askForModel(wish?: Wish): void;
  connect(connection: Connection): Promise<Failure | undefined>;
  allow(): Promise<void>;
  startOver(): void;
}

interface ConversationOptions {
  teamId: string;
  team: Component | undefined;
  conversation: ConversationView | undefined;
  /** The server runs the stored team, so unsaved edits go first. False if they could not be saved. */
  saveEdits?(): Promise<boolean>;
  onTeamChanged?(team: TeamView): void;
  /** The conversation has moved to another session, or to none. */
  onSession(id: string | undefined): void;
}

const UNSAVED: Failure = {
  code: "conflict",
  message: "Your latest edits are not saved; settle that above, then send again.",
};

export function createConversationStore(options: ConversationOptions): StoreApi<ConversationState> {
  const { teamId, conversation, saveEdits = async () => true } = options;

  return createStore<ConversationState>((set, get) => {
    async function start(wish: Wish, sessionId: string | undefined): Promise<Partial<ConversationState>> {
      if (!(await saveEdits())) return { refusal: UNSAVED };
      const { value, error } = await outcomeOf(startRun({ teamId, sessionId, task: wish.task }));
      if (error) return { refusal: error };
      if ("review" in value) return { interruption: { kind: "review", permits: value.review, wish } };
      if (!sessionId) options.onSession(value.session.id);
      const { runs, draft } = get();
      return {
        session: value.session,
        runs: withRuns(sessionId ? runs : [], [
          { ...value.run, queuedText: typeof wish.task === "string" ? wish.task : undefined },
        ]),
        draft: draft.trim() === wish.task ? "" : draft,
        selected: undefined,
      };
    }

    return {
      teamId,
      team: options.team,
      session: conversation?.session,
      runs: conversation?.runs.map((run) => ({ ...run, unfinished: [] })) ?? [],
      isLoading: false,
      draft: "",
      isSending: false,
      refusal: undefined,
      interruption: undefined,
      isDisconnected: false,
      selected: undefined,

      async submit() {
        const { runs, draft, run, answer } = get();
        const question = pendingOf(activeRun(runs)).find(({ kind }) => kind === "question");
        if (question) await answer({ requestId: question.requestId, content: draft.trim() });
        else await run({ task: draft.trim() });
      },

      async run(wish) {
        const { team, session, runs, isSending } = get();
        const scriptedTask = team && scriptedTaskOf(team);
        if (isSending) return;
        if (scriptedTask && wish.task !== scriptedTask) return set({ interruption: { kind: "connect", wish } });
        const obstacle = team && obstacleIn(team);
        if (obstacle)
          return set(obstacle === "no model" ? { interruption: { kind: "connect", wish } } : { refusal: obstacle });
        set({ isSending: true, refusal: undefined });
        // A script plays once in a session, so playing it again takes a new one.
        set({ ...(await start(wish, scriptedTask && runs.length ? undefined : session?.id)), isSending: false });
      },

      async answer(input) {
        const run = activeRun(get().runs);
        if (!run || get().isSending) return;
        set({ isSending: true });
        const { error } = await outcomeOf(answerRun(run.id, input));
        set(({ draft }) => ({
          isSending: false,
          refusal: error,
          draft: !error && draft.trim() === input.content ? "" : draft,
        }));
      },

      async stop() {
        const run = activeRun(get().runs);
        if (run) await reported(stopRun(run.id));
      },

      async cancel({ id, queuedText = "" }) {
        if ((await reported(stopRun(id))).error) return;
        set(({ runs, draft }) => ({
          runs: runs.map((run) => (run.id === id ? { ...run, isCancelled: true } : run)),
          draft: draft || queuedText,
        }));
      },

      askForModel: (wish) => set({ interruption: { kind: "connect", wish } }),

      async connect(connection) {
        if (!(await saveEdits())) return UNSAVED;
        const { value, error } = await outcomeOf(connectModel(teamId, connection));
        if (error) return error;
        const wish = get().interruption?.wish;
        set({ team: value.component, interruption: undefined, refusal: undefined });
        options.onTeamChanged?.(value);
        if (wish) await get().run(wish);
        return undefined;
      },

      async allow() {
        const { interruption, run } = get();
        if (interruption?.kind !== "review") return;
        if ((await reported(allowTeam(teamId, interruption.permits.map(permitId)))).error) return;
        set({ interruption: undefined });
        await run(interruption.wish);
      },

      startOver() {
        set({ session: undefined, runs: [], refusal: undefined, selected: undefined });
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
