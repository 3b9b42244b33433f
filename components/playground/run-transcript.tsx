"use client";

import { Play, Plug, RotateCcw } from "lucide-react";
import { memo, type ReactNode, useMemo } from "react";
import type { ErrorCode } from "@/lib/config/errors";
import { isChatMessage, type Task } from "@/lib/config/messages";
import { PERSON } from "../teams/appearance";
import { useCast } from "../teams/use-cast";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Markdown } from "./markdown";
import { RequestCard } from "./request-card";
import { activeRun, type Finish, finishOf, type LiveRun, pendingOf, speakersOf } from "./run-state";
import { useConversation } from "./store";
import { ItemView, Speaker } from "./turn-view";
import { turnsOf } from "./turns";

const MODEL_PROBLEMS: ErrorCode[] = [
  "model_key",
  "model_unreachable",
  "model_failed",
  "script_ended",
  "secret_missing",
];

/** The messages that the run began with. */
function taskOf({ events }: LiveRun): Task | undefined {
  const messages = events.map(({ event }) => event).filter((event) => event.type !== "Notice");
  const task = messages
    .slice(
      0,
      messages.findIndex((event) => !isChatMessage(event)),
    )
    .filter(isChatMessage);
  const [first] = task;
  if (task.length === 1 && first?.type === "TextMessage" && first.source === "user") return first.content;
  return first && task.map(({ id: _, created_at: __, ...message }) => message);
}

function Ending({ run, finish, isLast }: { run: LiveRun; finish: Finish; isLast: boolean }): ReactNode {
  const [start, askForModel] = [useConversation((state) => state.run), useConversation((state) => state.askForModel)];
  const canAct = useConversation((state) => isLast && state.team !== undefined);
  // A session that has kept a turn of this run has its task too.
  const wish = { task: finish.state_saved ? undefined : taskOf(run) };
  if (finish.error) {
    const actions = canAct && (
      <>
        <Button onClick={() => start(wish)}>
          <RotateCcw /> Try again
        </Button>
        {MODEL_PROBLEMS.includes(finish.error.code) && (
          <Button onClick={() => askForModel(wish)}>
            <Plug /> Connect a model
          </Button>
        )}
      </>
    );
    return (
      <Callout tone="error" actions={actions}>
        {finish.error.message}
      </Callout>
    );
  }
  if (!finish.stop_reason) return null;
  return (
    <div className="flex items-center gap-3 text-muted text-sm before:h-px before:min-w-4 before:grow before:bg-line after:h-px after:min-w-4 after:grow after:bg-line">
      <span className="text-center wrap-anywhere">
        {finish.status === "completed" ? `Finished · ${finish.stop_reason}` : finish.stop_reason}
      </span>
      {canAct && finish.status === "stopped" && (
        <Button onClick={() => start(wish)}>
          <Play /> Go on
        </Button>
      )}
    </div>
  );
}

function Queued({ run }: { run: LiveRun }): ReactNode {
  const cancel = useConversation((state) => state.cancel);
  const isBehind = useConversation((state) => activeRun(state.runs)?.id !== run.id);
  if (!isBehind && run.queuedText === undefined) return null;
  return (
    <Speaker name="user">
      <p className="whitespace-pre-wrap text-lg text-muted wrap-anywhere">
        {run.queuedText ?? "A message from elsewhere."}
      </p>
      {isBehind && (
        <p className="flex items-center gap-2 text-muted text-sm">
          Queued until the run above ends. <Button onClick={() => cancel(run)}>Take it back</Button>
        </p>
      )}
    </Speaker>
  );
}

function Thinking(): ReactNode {
  return (
    <span
      role="status"
      aria-label="Working"
      className="flex h-5.5 items-center gap-1 *:size-1.5 *:animate-pulse *:rounded-full *:bg-faint"
    >
      <span />
      <span className="[animation-delay:200ms]" />
      <span className="[animation-delay:400ms]" />
    </span>
  );
}

export const RunTranscript = memo(function RunTranscript({
  run,
  isLast,
}: {
  run: LiveRun;
  isLast: boolean;
}): ReactNode {
  const cast = useCast();
  const turns = useMemo(() => turnsOf(run.id, run.events), [run.id, run.events]);
  const finish = finishOf(run);
  const pending = pendingOf(run);
  const working = finish ? [] : speakersOf(run).filter((name) => !pending.some(({ agent }) => agent === name));
  const active = [...new Set([...run.unfinished.map(({ source }) => source), ...working])];
  const lastTurn = turns.at(-1);

  function inProgress(speaker: string): ReactNode {
    const text = run.unfinished.findLast(({ source }) => source === speaker)?.content;
    if (!text) return <Thinking />;
    return (
      <div aria-busy={!finish}>
        <Markdown text={text} />
        {finish && <p className="mt-1 text-muted text-sm">This reply was cut off, and is not kept.</p>}
      </div>
    );
  }

  return (
    <>
      {turns.map((turn) => (
        <Speaker key={turn.id} name={turn.speaker}>
          {turn.items.map((item) => (
            <ItemView key={item.id} item={item} isLive={!finish} isHuman={cast(turn.speaker) === PERSON} />
          ))}
          {turn === lastTurn && active.includes(turn.speaker) && inProgress(turn.speaker)}
        </Speaker>
      ))}
      {active
        .filter((speaker) => speaker !== lastTurn?.speaker)
        .map((speaker) => (
          <Speaker key={speaker} name={speaker}>
            {inProgress(speaker)}
          </Speaker>
        ))}
      {pending.map((request) => (
        <RequestCard key={request.requestId} request={request} />
      ))}
      {!run.events.length && !run.isCancelled && <Queued run={run} />}
      {finish && (finish.error || run.events.length > 1) && <Ending run={run} finish={finish} isLast={isLast} />}
    </>
  );
});
