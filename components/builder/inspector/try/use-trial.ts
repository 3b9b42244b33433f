"use client";

import { useState } from "react";
import type { Failure } from "@/lib/base/errors";
import { consentItemId } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import type { ToolSchema } from "@/lib/protocol/messages";
import type { Trial, TrialEvent } from "@/lib/studio/tools/views";
import { call, callForResponse, reported } from "../../../api/call";
import { useRequestSignal } from "../../../api/use-request-signal";
import { useConversation } from "../../../conversation/store";
import { useBuilderAutosave } from "../../saving/use-autosave";

/** The server tries the part at this place in the stored team, which must be the team that the user saw. */
const OUT_OF_STEP = {
  unsaved: "Your latest edits are not saved; settle that, then try again.",
  updated: "The team has changed; check this part, then try again.",
};
const CUT_OFF: Failure = {
  code: "unavailable",
  message: "The studio stopped answering; check that it is still running, then try again.",
};

export interface TrialState {
  isRunning: boolean;
  /** Of the latest trial. */
  events: TrialEvent[];
  /** As they were last listed. */
  tools?: ToolSchema[] | undefined;
  review?: { consentItems: ConsentItem[]; trial: Trial } | undefined;
}

export interface TrialControls extends TrialState {
  start(trial: Trial): void;
  stop(): void;
  /** Stops the trial, and forgets what it said. */
  clear(): void;
  allow(): Promise<void>;
  refuse(): void;
}

async function* eventsOf(teamId: string, trial: Trial, signal: AbortSignal): AsyncGenerator<TrialEvent[]> {
  const { value: response, error } = await callForResponse(
    "tryPart",
    { id: teamId, ...trial, path: [...trial.path] },
    { signal },
  );
  if (!response?.body) return yield [{ type: "ended", error: error ?? CUT_OFF }];
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = (rest + read.value).split("\n");
    rest = lines.pop() ?? "";
    yield lines.map((line) => JSON.parse(line));
  }
}

function withEvent(state: TrialState, event: TrialEvent, trial: Trial): TrialState {
  if (event.type === "tools") return { ...state, tools: event.tools };
  if (event.type === "review") return { ...state, review: { consentItems: event.permits, trial } };
  return { ...state, isRunning: event.type !== "ended", events: [...state.events, event] };
}

/** One trial at a time. It is cancelled when the component that shows it goes. */
export function useTrial(): TrialControls {
  const autosave = useBuilderAutosave();
  const teamId = useConversation((conversation) => conversation.teamId);
  const [state, setState] = useState<TrialState>({ isRunning: false, events: [] });
  const request = useRequestSignal();

  async function run(trial: Trial, signal: AbortSignal): Promise<void> {
    const take = (events: TrialEvent[]): void => {
      if (!signal.aborted) setState((before) => events.reduce((next, event) => withEvent(next, event, trial), before));
    };
    const standing = await autosave.sync();
    if (standing !== "same")
      return take([{ type: "ended", error: { code: "conflict", message: OUT_OF_STEP[standing] } }]);
    try {
      for await (const events of eventsOf(teamId, trial, signal)) {
        take(events);
        if (events.at(-1)?.type === "ended") return;
      }
    } catch {
      // A connection that breaks is reported below, like one that ends too soon.
    }
    take([{ type: "ended", error: CUT_OFF }]);
  }

  function start(trial: Trial): void {
    setState(({ tools }) => ({ isRunning: true, events: [], tools }));
    void run(trial, request.next());
  }

  return {
    ...state,
    start,
    stop() {
      request.stop();
      setState((before) => ({
        ...before,
        isRunning: false,
        events: [...before.events, { type: "notice", text: "Stopped." }],
      }));
    },
    clear() {
      request.stop();
      setState(({ tools }) => ({ isRunning: false, events: [], tools }));
    },
    async allow() {
      if (!state.review) return;
      const { error } = await reported(
        call("allowTeam", { id: teamId, allow: state.review.consentItems.map(consentItemId) }),
      );
      if (!error) start(state.review.trial);
    },
    refuse: () => setState((before) => ({ ...before, review: undefined })),
  };
}
