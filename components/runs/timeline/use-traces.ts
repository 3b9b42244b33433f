import { useCallback, useMemo, useState } from "react";
import { useShallow } from "zustand/react/shallow";
import { finishOf, type LiveRun } from "../../conversation/run-state";
import { useConversation, useConversationStore } from "../../conversation/store";
import type { Step } from "./steps";
import { type Trace, traceOf } from "./trace";
import { usePrices } from "./use-prices";

const wasTakenBack = (run: LiveRun): boolean => run.events.length === 1 && finishOf(run)?.status === "stopped";

/** The session's runs that have begun. A chunk of a reply changes none of them, and so renders nothing. */
export function useTraces(): Trace[] {
  const prices = usePrices();
  return useConversation(
    useShallow(({ runs }) =>
      runs
        .filter((run) => !wasTakenBack(run))
        .map((run) => traceOf(run, prices))
        .filter(({ steps }) => steps.length),
    ),
  );
}

/** The step that is selected here or in the chat. */
export function useSelectedStep(traces: Trace[]): [Step | undefined, (step: Step | undefined) => void] {
  const store = useConversationStore();
  const link = useConversation((state) => state.selected);
  // The attempts at one call share a link, so the link alone does not say which was picked.
  const [pickedId, setPickedId] = useState<string>();
  const selected = useMemo(() => {
    if (link === undefined) return undefined;
    const trace = traces.findLast(({ stepAt }) => stepAt(link));
    return trace?.steps.find((step) => step.id === pickedId && step.link === link) ?? trace?.stepAt(link);
  }, [traces, link, pickedId]);
  const select = useCallback(
    (step: Step | undefined) => {
      setPickedId(step?.id);
      store.setState({ selected: step?.link });
    },
    [store],
  );
  return [selected, select];
}
