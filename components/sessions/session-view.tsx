"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { preload } from "react-dom";
import { type StoreApi, useStore } from "zustand";
import type { Session, Team } from "../api/answers";
import { call } from "../api/call";
import { urlOf } from "../api/routes";
import type { ConversationState } from "../conversation/conversation-state";
import { HISTORY_PART } from "../conversation/history-parts";
import { statusOf } from "../conversation/run-state";
import { ConversationContext, createConversationStore } from "../conversation/store";
import { useLiveRuns } from "../conversation/use-live-runs";
import { SidePanel } from "../runs/timeline/side-panel";
import { newSessionHref, useOpenTeam } from "../teams/use-open-team";
import { Chat } from "./chat";
import { Dialogs } from "./dialogs";
import { useOpenSession } from "./open-session";
import { SessionHeader } from "./session-header";
import { StatePanel } from "./state-panel";

/** Takes over an edit that was made in another tab. */
function useLatestTeam(store: StoreApi<ConversationState>): void {
  const revision = useStore(store, (state) => state.session?.teamRevision);
  const loaded = useRef(revision);
  useEffect(() => {
    if (loaded.current === revision) return;
    loaded.current = revision;
    void call("getTeam", { id: store.getState().teamId }).then(
      ({ value }) => value && loaded.current === revision && store.setState({ team: value.component }),
    );
  }, [store, revision]);
}

/** The events tell of a change sooner than the session's resource does. */
function useListedAsOpen(store: StoreApi<ConversationState>): void {
  const session = useStore(store, (state) => state.session);
  const status = useStore(store, (state) => statusOf(state.runs) ?? state.session?.status ?? null);
  const hasTeam = useStore(store, (state) => state.team !== undefined && state.session !== undefined);
  useEffect(() => {
    const isWaiting =
      status === "waiting" || (status === "completed" && session?.status === status && session.isWaiting);
    useOpenSession.setState({ session: session && { ...session, status, isWaiting }, hasTeam });
    return () => useOpenSession.setState({ session: undefined, hasTeam: false });
  }, [session, status, hasTeam]);
}

interface SessionViewProps {
  teamId: string;
  team: Team | undefined;
  /** Without one, the first message opens it. */
  session?: Session;
  /** The link of a message to show. */
  at?: string | undefined;
}

export function SessionView({ teamId, team, session, at }: SessionViewProps): ReactNode {
  // A page that the server has rendered fetches the history while its scripts load.
  if (session?.status && typeof window === "undefined")
    preload(urlOf("getSessionHistory", { id: session.id, ...HISTORY_PART }), { as: "fetch", crossOrigin: "anonymous" });
  const router = useRouter();
  const { chatWith } = useOpenTeam();
  const [store] = useState(() =>
    createConversationStore({
      teamId,
      team: team?.component,
      conversation: session && { session, runs: session.status ? undefined : [] },
      onSession(id) {
        if (id && !session) router.replace(`/sessions/${id}`);
        else router.push(id ? `/sessions/${id}` : newSessionHref(teamId));
      },
      openNewSession: () => chatWith(teamId),
    }),
  );
  useEffect(() => store.setState({ selected: at }), [store, at]);
  useLiveRuns(store);
  useLatestTeam(store);
  useListedAsOpen(store);
  const hasSession = useStore(store, (state) => state.session !== undefined);
  return (
    <ConversationContext value={store}>
      <div className="flex min-w-0 grow flex-col">
        <SessionHeader />
        <div className="flex min-h-0 grow">
          <Chat />
          {hasSession && <SidePanel state={<StatePanel />} />}
        </div>
      </div>
      <Dialogs />
    </ConversationContext>
  );
}
