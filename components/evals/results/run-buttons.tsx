"use client";

import { LoaderCircle, Play, SlidersHorizontal } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { toast } from "sonner";
import type { EvaluationRequest } from "@/lib/config/evals/evaluation";
import { call, reported } from "../../api/call";
import { Button, IconButton } from "../../ui/button";
import { StartDialog } from "./start-dialog";
import { ON_THE_DRAFT, useStart } from "./use-start";

interface RunButtonsProps {
  setId: string;
  label: string;
  request?: EvaluationRequest;
  disabled?: boolean;
  /** What has to happen first, such as saving the cases. It answers whether to go on. */
  prepare?(): Promise<boolean>;
}

/** One click runs the set, unless there is something to settle or to be warned of first: then the dialog opens. */
export function RunButtons({ setId, label, request = ON_THE_DRAFT, disabled, prepare }: RunButtonsProps): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const { launch, isBusy, failure, review } = useStart(setId, request);
  useEffect(() => {
    if (failure) toast.error(failure.message);
  }, [failure]);
  const isReady = async (): Promise<boolean> => !prepare || prepare();

  async function run(): Promise<void> {
    if (!(await isReady())) return;
    const { value } = await reported(call("getEstimate", { id: setId, ...request }));
    if (!value) return;
    const { problems, missingInputs, needsJudge, tools } = value;
    const lacksJudge = needsJudge && !request.judgeModelId;
    if (problems.length || missingInputs.length || lacksJudge || tools.some(({ isLive }) => isLive)) setIsOpen(true);
    else launch();
  }

  return (
    <>
      <div className="flex gap-px">
        <Button variant="primary" className="rounded-r-none" disabled={disabled || isBusy} onClick={run}>
          {isBusy ? <LoaderCircle className="animate-spin" /> : <Play />} {label}
        </Button>
        <IconButton
          label="Run with options"
          variant="primary"
          className="rounded-l-none"
          disabled={disabled || isBusy}
          onClick={async () => setIsOpen(await isReady())}
        >
          <SlidersHorizontal />
        </IconButton>
      </div>
      {review}
      {isOpen && <StartDialog setId={setId} initial={request} onClose={() => setIsOpen(false)} />}
    </>
  );
}
