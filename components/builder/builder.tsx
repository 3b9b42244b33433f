"use client";

import { ReactFlowProvider } from "@xyflow/react";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useState } from "react";
import { useStore } from "zustand";
import type { ConversationView, TeamView } from "@/lib/studio/views";
import { Dialogs } from "../playground/dialogs";
import { ConversationContext, createConversationStore } from "../playground/store";
import { useLiveRuns } from "../playground/use-live-runs";
import { Autosave } from "./autosave";
import { Canvas } from "./canvas/canvas";
import { Inspector } from "./inspector/inspector";
import { Palette } from "./palette";
import { BuilderContext, createBuilderStore } from "./store";
import { TestChat } from "./test-chat";
import { Toolbar } from "./toolbar";
import { useShortcuts } from "./use-shortcuts";

interface BuilderProps {
  team: TeamView;
  /** The test chat's session, when the page is opened with one. */
  conversation: ConversationView | undefined;
}

export function Builder({ team, conversation }: BuilderProps): ReactNode {
  const router = useRouter();
  const [store] = useState(() => createBuilderStore(team.component));
  const [autosave] = useState(() => new Autosave(team, store));
  const [chat] = useState(() =>
    createConversationStore({
      teamId: team.id,
      team: team.component,
      conversation,
      saveEdits: () => autosave.flush(),
      onTeamChanged: (changed) => autosave.accept(changed),
      onSession: (id) => history.replaceState(null, "", id ? `?session=${id}` : location.pathname),
    }),
  );
  const [isTesting, setIsTesting] = useState(conversation !== undefined);
  const hasSelection = useStore(store, (state) => state.selection !== null);

  useEffect(
    () => store.subscribe(({ document }) => chat.getState().team !== document && chat.setState({ team: document })),
    [store, chat],
  );
  // The page that replaces this one may have been read before the last edit was saved.
  useEffect(() => autosave.watch(() => router.refresh()), [autosave, router]);
  useLiveRuns(chat);
  useShortcuts(store, autosave);

  function toggleTest(): void {
    if (!isTesting) store.getState().select(null);
    setIsTesting(!isTesting);
  }

  return (
    <BuilderContext value={store}>
      <ConversationContext value={chat}>
        <div className="flex min-w-0 grow flex-col">
          <Toolbar autosave={autosave} isTesting={isTesting} onTest={toggleTest} />
          <div className="flex min-h-0 grow">
            {/* With the chat and the inspector both open, a narrow window has no room for the palette. */}
            <div className={isTesting && hasSelection ? "hidden min-[1600px]:flex" : "flex"}>
              <Palette />
            </div>
            <ReactFlowProvider>
              <Canvas />
            </ReactFlowProvider>
            {(hasSelection || !isTesting) && <Inspector />}
            {isTesting && <TestChat onClose={toggleTest} />}
          </div>
        </div>
        <Dialogs />
      </ConversationContext>
    </BuilderContext>
  );
}
