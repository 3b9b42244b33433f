"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { LoaderCircle, Play } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Estimate, type EvaluationRequest, MAX_REPEATS } from "@/lib/config/evals/evaluation";
import { operationQuery } from "../../api/queries";
import { useLibrary } from "../../parts/use-library";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Dialog, DialogActions } from "../../ui/dialog";
import { Form, Input, Labelled, Select } from "../../ui/form";
import { formatCost, formatCount } from "../../ui/format";
import { JudgeSelect } from "./judge-select";
import { LiveTools } from "./live-tools";
import { formatTries } from "./progress";
import { ON_THE_DRAFT, useStart } from "./use-start";
import { VersionSelect } from "./version-select";

const REPEATS = Array.from({ length: MAX_REPEATS }, (_, index) => index + 1);

function EstimateNote({ estimate }: { estimate: Estimate }): ReactNode {
  const { caseCount, totalTries, cost, tokens, basis, isScripted } = estimate;
  const price = cost === null ? "cost unknown" : cost ? `about ${formatCost(cost)}` : "no cost";
  const facts = [
    `${formatTries(totalTries)} of ${formatCount(caseCount, "case")}`,
    price,
    !isScripted && tokens && `about ${formatCount(Math.round(tokens), "token")}`,
  ];
  return (
    <>
      <p className="font-medium">{facts.filter(Boolean).join(" · ")}</p>
      <p className="text-muted text-sm">{basis}</p>
    </>
  );
}

interface StartDialogProps {
  setId: string;
  initial?: EvaluationRequest;
  onClose(): void;
}

export function StartDialog({ setId, initial = ON_THE_DRAFT, onClose }: StartDialogProps): ReactNode {
  const { models } = useLibrary();
  const [{ budget: _, ...chosen }, setChosen] = useState(initial);
  const [dollars, setDollars] = useState(`${initial.budget?.max_cost_usd ?? ""}`);
  const [tokens, setTokens] = useState(`${initial.budget?.max_tokens ?? ""}`);
  const change = (changes: Partial<EvaluationRequest>): void => setChosen({ ...chosen, ...changes });
  const settings = { ...chosen, judgeModelId: models.find(({ id }) => id === chosen.judgeModelId)?.id };
  const {
    data: estimate,
    error,
    isPlaceholderData,
  } = useQuery({
    ...operationQuery("getEstimate", { id: setId, ...settings }),
    placeholderData: keepPreviousData,
  });
  const limits = { ...(dollars && { max_cost_usd: Number(dollars) }), ...(tokens && { max_tokens: Number(tokens) }) };
  const { launch, isBusy, failure, review } = useStart(setId, {
    ...settings,
    judgeModelId: estimate?.needsJudge ? settings.judgeModelId : undefined,
    budget: dollars || tokens ? limits : undefined,
  });
  const [version = {}, baseline] = chosen.versions.toReversed();
  const problems = [...(estimate?.problems ?? []), ...[error, failure].flatMap((one) => one?.message ?? [])];

  return (
    <Dialog title="Run the test set" description="A case passes if all its tries pass." onClose={onClose}>
      <Form onSubmit={launch}>
        <div className="grid grid-cols-1 gap-3">
          <div className="grid grid-cols-1 gap-3 sm:grid-cols-2">
            <VersionSelect
              label="Version"
              value={version}
              onChange={(next = {}) => change({ versions: baseline ? [baseline, next] : [next] })}
            />
            <VersionSelect
              label="Compare with"
              none="Nothing"
              value={baseline}
              onChange={(next) => change({ versions: next ? [next, version] : [version] })}
            />
          </div>
          <div className="grid grid-cols-1 gap-3 sm:grid-cols-3">
            <Labelled label="Tries of each case">
              {(control) => (
                <Select
                  {...control}
                  value={chosen.repeats}
                  onChange={({ target }) => change({ repeats: Number(target.value) })}
                >
                  {REPEATS.map((count) => (
                    <option key={count}>{count}</option>
                  ))}
                </Select>
              )}
            </Labelled>
            <Labelled label="Budget in dollars">
              {(control) => (
                <Input
                  {...control}
                  type="number"
                  min={0.0001}
                  step="any"
                  placeholder="No limit"
                  value={dollars}
                  onChange={({ target }) => setDollars(target.value)}
                />
              )}
            </Labelled>
            <Labelled label="Budget in tokens">
              {(control) => (
                <Input
                  {...control}
                  type="number"
                  min={1}
                  placeholder="No limit"
                  value={tokens}
                  onChange={({ target }) => setTokens(target.value)}
                />
              )}
            </Labelled>
          </div>
          {estimate?.needsJudge && (
            <JudgeSelect
              own={estimate.ownJudge}
              value={settings.judgeModelId}
              onChange={(judgeModelId) => change({ judgeModelId })}
            />
          )}
          {estimate && (
            <LiveTools estimate={estimate} value={chosen.liveTools} onChange={(liveTools) => change({ liveTools })} />
          )}
          {estimate?.missingInputs.map(({ name, cases }) => (
            <Callout key={name} tone="warning">
              The input {name} is missing from {formatCount(cases, "case")}, which will count as errors.
            </Callout>
          ))}
          {!error && (
            <div role="status" aria-busy={isPlaceholderData} className="min-h-14 rounded-lg border bg-subtle px-3 py-2">
              {estimate ? <EstimateNote estimate={estimate} /> : <p className="text-muted">Loading…</p>}
            </div>
          )}
          {[...new Set(problems)].map((problem) => (
            <Callout key={problem} tone="error">
              {problem}
            </Callout>
          ))}
        </div>
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={isBusy || !estimate || estimate.problems.length > 0}>
            {isBusy ? <LoaderCircle className="animate-spin" /> : <Play />} Run
          </Button>
        </DialogActions>
      </Form>
      {review}
    </Dialog>
  );
}
