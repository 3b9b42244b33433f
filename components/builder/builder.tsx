"use client";

import { type ReactNode, useEffect, useState } from "react";
import type { RecordedRun, Session, Team } from "../api/answers";
import { ConversationContext, createConversationStore } from "../conversation/store";
import { useLiveRuns } from "../conversation/use-live-runs";
import { useCollections } from "../knowledge/collections";
import { useLibrary } from "../parts/use-library";
import { Dialogs } from "../sessions/dialogs";
import { Canvas } from "./canvas/canvas";
import { JsonView } from "./json/json-view";
import { Overlays } from "./overlays";
import { Palette } from "./palette";
import { usePaletteEntries } from "./palette-sources";
import { AutosaveContext, useAutosave } from "./saving/use-autosave";
import { SidePanels } from "./side-panels";
import { BuilderContext, createBuilderStore, useBuilder } from "./store";
import { Toolbar } from "./toolbar/toolbar";
import { useShortcuts } from "./use-shortcuts";

interface BuilderProps {
  team: Team;
  /** The test chat's session, when the page is opened with one. */
  conversation: { session: Session; runs: RecordedRun[] } | undefined;
}

function Workspace(): ReactNode {
  const entries = usePaletteEntries();
  const view = useBuilder((state) => state.view);
  const overlay = useBuilder((state) => state.overlay);
  return (
    <div className="flex min-h-0 grow">
      {view === "Canvas" && <Palette entries={entries} />}
      {view === "Canvas" ? <Canvas /> : <JsonView />}
      <SidePanels />
      {overlay && <Overlays key={overlay.kind} overlay={overlay} entries={entries} />}
    </div>
  );
}

export function Builder({ team, conversation }: BuilderProps): ReactNode {
  const [store] = useState(() => createBuilderStore(team.component, conversation !== undefined));
  const autosave = useAutosave(team, store);
  const [chat] = useState(() =>
    createConversationStore({
      teamId: team.id,
      team: team.component,
      conversation,
      saveEdits: async () => (await autosave.sync()) !== "unsaved",
      onTeamChanged: (changed) => autosave.accept(changed),
      onSession: (id) => history.replaceState(null, "", id ? `?session=${id}` : location.pathname),
    }),
  );

  useEffect(
    () => store.subscribe(({ document }) => chat.getState().team !== document && chat.setState({ team: document })),
    [store, chat],
  );
  const { lastModel } = useLibrary();
  useEffect(() => store.setState({ defaultModel: lastModel }), [store, lastModel]);

  const collections = useCollections();
  useEffect(() => {
    if (collections) store.getState().setCollections(collections);
  }, [store, collections]);
  useLiveRuns(chat);
  useShortcuts(store, autosave);

  return (
    <BuilderContext value={store}>
      <ConversationContext value={chat}>
        <div className="flex min-w-0 grow flex-col">
          <Toolbar autosave={autosave} />
          <AutosaveContext value={autosave}>
            <Workspace />
          </AutosaveContext>
        </div>
        <Dialogs />
      </ConversationContext>
    </BuilderContext>
  );
}
