"use client";

import { type ReactNode, useState } from "react";
import type { Outcome } from "@/lib/base/errors";
import type { Refusal } from "@/lib/config/consent/consent-required";
import { MAX_REPEATS } from "@/lib/config/evals/evaluation";
import { estimateForks } from "@/lib/config/evals/fork-points";
import { DEFAULT_FORKS, type Diagnosis, type SearchRequest } from "@/lib/config/evals/proof";
import type { call } from "../../../api/call";
import { refetch } from "../../../api/queries";
import { useLaunch } from "../../../runs/fork/use-launch";
import { Button } from "../../../ui/button";
import { Callout } from "../../../ui/callout";
import { DialogActions } from "../../../ui/dialog";
import { Form, Input, Labelled } from "../../../ui/form";
import { formatCost, formatCount } from "../../../ui/format";
import { JudgeSelect } from "../judge-select";

type Settings = Pick<SearchRequest, "repeats" | "judgeModelId" | "budget"> & { allow: string[] };

interface ForksFormProps {
  diagnosis: Diagnosis;
  /** For each group of forks, the last step that it keeps. */
  points: number[];
  /** The original run then says nothing of the price. */
  mayChangeModel?: boolean;
  repeatsLabel: string;
  action: string;
  isIncomplete?: boolean;
  start(callOnce: typeof call, settings: Settings): Promise<Outcome<unknown, Refusal>>;
  onClose(): void;
  children: ReactNode;
}

function describeCost({ diagnosis, points, mayChangeModel }: ForksFormProps, repeats: number): string {
  const forks = formatCount(points.length * repeats, "fork");
  const { tokens, cost } = estimateForks(diagnosis.steps, points, repeats);
  const price = cost === null || mayChangeModel ? "at a price that is not known" : `or ${formatCost(cost)}`;
  const own =
    diagnosis.isScripted && !mayChangeModel
      ? `${forks}. The model is scripted, so its replies cost nothing.`
      : `${forks}. If they go on as this run did, they take about ${formatCount(tokens, "token")}, ${price}.`;
  return diagnosis.isJudged ? `${own} The judge costs extra.` : own;
}

/** What a proof and a search both ask for, and what they will cost. */
export function ForksForm(props: ForksFormProps): ReactNode {
  const { diagnosis, repeatsLabel, action, isIncomplete, start, onClose, children } = props;
  const [repeats, setRepeats] = useState(`${DEFAULT_FORKS}`);
  const [limit, setLimit] = useState("");
  const [judge, setJudge] = useState<string>();
  const judgeModelId = diagnosis.needsJudge ? judge : undefined;
  // Not from the chosen steps, or a budget that was typed would change its unit with them.
  const costs = diagnosis.steps.map(({ rest }) => rest.cost);
  const isPriced = !diagnosis.isScripted && !costs.includes(null) && costs.some(Boolean);
  const budget = limit ? { [isPriced ? "max_cost_usd" : "max_tokens"]: Number(limit) } : undefined;
  const { launch, isBusy, failure, review } = useLaunch(async (callOnce, allow) => {
    const { error } = await start(callOnce, { repeats: Number(repeats), judgeModelId, budget, allow });
    if (error) return { error };
    await refetch("listProofs");
    onClose();
    return { value: {} };
  });

  return (
    <>
      <Form onSubmit={launch} className="grid grid-cols-1 gap-3">
        {children}
        <div className="grid grid-cols-2 items-end gap-3">
          <Labelled label={repeatsLabel}>
            {(control) => (
              <Input
                {...control}
                required
                type="number"
                min={1}
                max={MAX_REPEATS}
                value={repeats}
                onChange={({ target }) => setRepeats(target.value)}
              />
            )}
          </Labelled>
          <Labelled label={isPriced ? "Budget in dollars" : "Budget in tokens"}>
            {(control) => (
              <Input
                {...control}
                type="number"
                min={0}
                step={isPriced ? "any" : 1}
                placeholder="None"
                value={limit}
                onChange={({ target }) => setLimit(target.value)}
              />
            )}
          </Labelled>
        </div>
        {diagnosis.needsJudge && <JudgeSelect own={diagnosis.ownJudge} value={judge} onChange={setJudge} />}
        <div className="sticky -bottom-5 -mb-5 bg-raised pt-1 pb-5 *:last:mt-3">
          <p className="mb-2 text-muted">
            {describeCost(props, Number(repeats))} No tool that may act on the world is called.
          </p>
          {failure && <Callout tone="error">{failure.message}</Callout>}
          <DialogActions>
            <Button onClick={onClose}>Cancel</Button>
            <Button type="submit" variant="primary" disabled={isBusy || isIncomplete}>
              {action}
            </Button>
          </DialogActions>
        </div>
      </Form>
      {review}
    </>
  );
}
