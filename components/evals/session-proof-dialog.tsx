"use client";

import { type ReactNode, useState } from "react";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { Check } from "@/lib/config/evals/checks";
import { editableText } from "@/lib/protocol/message-edit";
import { useOperation } from "../api/queries";
import { isComplete } from "../cases/case-content";
import { CHECK_KINDS, isHalfWritten } from "../cases/check-kinds";
import { ChecksEditor } from "../cases/checks-editor";
import { useConversation } from "../conversation/store";
import { Callout } from "../ui/callout";
import { Dialog } from "../ui/dialog";
import { Labelled, Select } from "../ui/form";
import { useLeaveGuard } from "../ui/use-leave-guard";
import { ProofTools } from "./results/proof/proof-tools";

interface CheckedToolsProps {
  sessionId: string;
  runId: string;
  team: Component;
}

/** The checks begin as those of the session's latest proof. */
function CheckedTools({ sessionId, runId, team }: CheckedToolsProps): ReactNode {
  const [latestId] = useOperation("listProofs", { id: sessionId, limit: 1 }).data?.items ?? [];
  const latest = useOperation("getProof", latestId ? { id: latestId } : undefined).data;
  const [written, setWritten] = useState<Check[]>();
  const shown = written ?? latest?.checks ?? [CHECK_KINDS.holds.make()];
  const checks = shown.filter(isComplete);
  useLeaveGuard(written !== undefined && checks.length > 0 && !sameJson(checks, latest?.checks));
  return (
    <>
      <ChecksEditor title="What should have happened" team={team} checks={shown} onChange={setWritten} />
      <ProofTools
        subject={{ id: runId, checks }}
        place={{ sessionId }}
        canStart={checks.length > 0 && !shown.some(isHalfWritten)}
      />
    </>
  );
}

export default function SessionProofDialog({ sessionId, onClose }: { sessionId: string; onClose(): void }): ReactNode {
  const runs = useConversation((state) => state.runs).filter(
    ({ events, isRetried }) => events.at(-1)?.event.type === "RunFinished" && !isRetried,
  );
  const [chosen, setChosen] = useState<string>();
  const runId = chosen ?? runs.at(-1)?.id;
  const team = useConversation((state) => state.team);
  return (
    <Dialog
      isWide
      title="Check this session"
      description="Say what should have happened. Then prove a fix, or find where it went wrong. The session stays as it is."
      onClose={onClose}
    >
      <div className="grid grid-cols-1 gap-3">
        {!runId && <Callout tone="info">No run of this session has ended yet.</Callout>}
        {runs.length > 1 && (
          <Labelled label="Up to the answer to">
            {(control) => (
              <Select {...control} value={runId} onChange={({ target }) => setChosen(target.value)}>
                {runs.map(({ id, events }, at) => (
                  <option key={id} value={id}>
                    {at + 1}. {(events[0] && editableText(events[0].event))?.slice(0, 80)}
                  </option>
                ))}
              </Select>
            )}
          </Labelled>
        )}
        {runId && team && <CheckedTools sessionId={sessionId} runId={runId} team={team} />}
      </div>
    </Dialog>
  );
}
