"use client";

import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { handedOverBy } from "@/lib/protocol/handoff-reason";
import { stopDetailOf } from "@/lib/protocol/run-events";
import { WaitingCard } from "../../conversation/cards/request-card";
import type { Finish, LiveRun } from "../../conversation/run-state";
import { useConversation } from "../../conversation/store";
import { Button } from "../../ui/button";
import { RunFailure } from "./run-failure";
import { WantedSignIns } from "./wanted-sign-ins";

export function Divider({ text, children }: { text: string; children?: ReactNode }): ReactNode {
  return (
    <div className="flex items-center gap-3 pt-4 text-muted text-sm before:h-px before:min-w-4 before:grow before:bg-line after:h-px after:min-w-4 after:grow after:bg-line">
      <span className="text-center wrap-anywhere">{text}</span>
      {children}
    </div>
  );
}

interface EndingProps {
  run: LiveRun;
  finish: Finish;
  isLast: boolean;
}

function Outcome({ run, finish, isLast }: EndingProps): ReactNode {
  const start = useConversation((state) => state.run);
  const canAct = useConversation(
    (state) => isLast && !run.isImported && state.team !== undefined && !state.session?.evaluationId,
  );
  const isSending = useConversation((state) => state.isSending);
  if (finish.error) {
    return (
      <div className="pt-4">
        <RunFailure runId={run.id} error={finish.error} canAct={canAct} />
      </div>
    );
  }
  if (!finish.stop_reason) return null;
  const asker = canAct && handedOverBy(finish.stop_reason);
  if (asker) {
    return (
      <div className="pt-2.5 pl-8.5">
        <WaitingCard kind="question" title={`${asker} handed the conversation to you. Reply below.`} />
      </div>
    );
  }
  const reason = stopDetailOf(run.events.map(({ event }) => event)) ?? finish.stop_reason;
  return (
    <Divider text={finish.status === "completed" ? `Finished · ${reason}` : finish.stop_reason}>
      {canAct && finish.status === "stopped" && (
        <Button disabled={isSending} onClick={() => start({ retry: run.id })}>
          <Play /> Go on
        </Button>
      )}
    </Divider>
  );
}

export function Ending(props: EndingProps): ReactNode {
  return (
    <>
      <Outcome {...props} />
      {props.isLast && !props.run.isImported && <WantedSignIns run={props.run} />}
    </>
  );
}
