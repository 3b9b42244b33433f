"use client";

import { type ReactNode, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import type { EvaluationRequest } from "@/lib/config/evals/evaluation";
import type { Fix, Proof } from "@/lib/config/evals/proof";
import { call } from "../../../api/call";
import { refetch, useOperation } from "../../../api/queries";
import { useLaunch } from "../../../runs/fork/use-launch";
import { Button } from "../../../ui/button";
import type { ButtonVariant } from "../../../ui/button-style";
import { Callout } from "../../../ui/callout";
import { Menu, MenuItem } from "../../../ui/menu";
import { FrameContext } from "../../frame-context";
import { resultHref } from "../../links";
import { StartDialog } from "../start-dialog";
import { canStartAtOnce, ON_THE_DRAFT } from "../use-start";
import type { ProofPlace } from "./subject";

interface ApplyProps {
  proof: Proof;
  fix: Fix;
  variant: ButtonVariant | undefined;
}

async function apply({ id }: Proof) {
  const outcome = await call("applyProof", { id });
  await Promise.all([refetch("getProof"), refetch("getTeam")]);
  return outcome;
}

const isInDraft = ({ applied, change }: Fix): boolean => applied !== null || change.type === "draft";

function Refusal({ failure }: { failure: Failure | undefined }): ReactNode {
  return (
    failure && (
      <div className="order-last w-full">
        <Callout tone="error">{failure.message}</Callout>
      </div>
    )
  );
}

/** The try's set is run as it was, but with no live tool. */
function ApplyToTry(props: ApplyProps & NonNullable<ProofPlace["tried"]> & { setId: string }): ReactNode {
  const { proof, fix, variant, evaluation, version, setId } = props;
  const [next, setNext] = useState<EvaluationRequest>();
  const { launch, isBusy, failure, review } = useLaunch(async (callOnce, allow) => {
    const applied = await apply(proof);
    if (applied.error) return { error: applied.error };
    const changesModel = fix.change.type !== "agents" || fix.change.edits.some(({ model }) => model);
    const { modelId } = evaluation.request.versions[version] ?? {};
    const versions = [{ revision: applied.value.previousRevision, modelId }, changesModel ? {} : { modelId }];
    const request = { ...evaluation.request, versions, liveTools: [] };
    if (!(await canStartAtOnce(setId, request))) {
      setNext(request);
      return { value: {} };
    }
    const { value, error } = await callOnce("startEvaluation", { id: setId, ...request, allow });
    if (error) return { error };
    void refetch("listEvaluations");
    return { value: { href: resultHref(proof.teamId, value.id) } };
  });
  return (
    <>
      <Button variant={variant} disabled={isBusy} onClick={launch}>
        {isInDraft(fix) ? "Run the set" : "Apply and run the set"}
      </Button>
      <Refusal failure={failure} />
      {review}
      {next && <StartDialog setId={setId} initial={next} onClose={() => setNext(undefined)} />}
    </>
  );
}

/** No set has been run here, so the user picks one and sees its cost first. */
function ApplyToSession({ proof, fix, variant }: ApplyProps): ReactNode {
  const sets = useOperation("listTestSets", { id: proof.teamId }).data?.items.filter(({ caseCount }) => caseCount);
  const [failure, setFailure] = useState<Failure>();
  const [next, setNext] = useState<{ setId: string; initial: EvaluationRequest }>();

  // The dialog lists the team's versions, and a session's page has no Evaluate tab around it to give the team.
  const { data: team } = useOperation("getTeam", next && { id: proof.teamId });

  async function applyFor(setId: string | undefined): Promise<void> {
    const { value, error } = await apply(proof);
    setFailure(error);
    if (!value || !setId) return;
    setNext({ setId, initial: { ...ON_THE_DRAFT, versions: [{ revision: value.previousRevision }, {}] } });
  }

  if (!sets || (!sets.length && isInDraft(fix))) return null;
  const label = isInDraft(fix) ? "Run the set" : sets.length ? "Apply and run the set" : "Apply";
  return (
    <>
      {sets.length > 1 ? (
        <Menu trigger={<Button variant={variant}>{label}</Button>}>
          {sets.map(({ id, name }) => (
            <MenuItem key={id} onSelect={() => applyFor(id)}>
              {name}
            </MenuItem>
          ))}
        </Menu>
      ) : (
        <Button variant={variant} onClick={() => applyFor(sets[0]?.id)}>
          {label}
        </Button>
      )}
      <Refusal failure={failure} />
      {next && team && (
        <FrameContext value={{ team, actions: null }}>
          <StartDialog {...next} onClose={() => setNext(undefined)} />
        </FrameContext>
      )}
    </>
  );
}

export function ApplyButton({ place: { tried }, ...props }: ApplyProps & { place: ProofPlace }): ReactNode {
  const setId = tried?.evaluation.setId;
  return tried && setId ? <ApplyToTry {...props} {...tried} setId={setId} /> : <ApplyToSession {...props} />;
}
