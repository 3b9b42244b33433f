"use client";

import { LoaderCircle, Play, SlidersHorizontal } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { toast } from "sonner";
import type { EvaluationRequest } from "@/lib/config/evals/evaluation";
import { Button, IconButton } from "../../ui/button";
import { StartDialog } from "./start-dialog";
import { canStartAtOnce, ON_THE_DRAFT, useStart } from "./use-start";

interface RunButtonsProps {
  setId: string;
  label: string;
  request?: EvaluationRequest;
  disabled?: boolean;
  /** What has to happen first, such as saving the cases. It answers whether to go on. */
  prepare?(): Promise<boolean>;
}

/** One click runs a set that costs nothing. For any other, the dialog opens with the estimate. */
export function RunButtons({ setId, label, request = ON_THE_DRAFT, disabled, prepare }: RunButtonsProps): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const { launch, isBusy, failure, review } = useStart(setId, request);
  useEffect(() => {
    if (failure) toast.error(failure.message);
  }, [failure]);
  const isReady = async (): Promise<boolean> => !prepare || prepare();

  async function run(): Promise<void> {
    if (!(await isReady())) return;
    if (await canStartAtOnce(setId, request)) launch();
    else setIsOpen(true);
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
