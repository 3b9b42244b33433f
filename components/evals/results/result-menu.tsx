"use client";

import { Ellipsis, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import type { Evaluation } from "@/lib/config/evals/evaluation";
import { call } from "../../api/call";
import { deleted } from "../../api/deleted";
import { refetch } from "../../api/queries";
import { IconButton } from "../../ui/button";
import { ConfirmDialog } from "../../ui/dialog";
import { Menu, MenuItem } from "../../ui/menu";
import { evaluateHref } from "../links";
import { isUnderWay } from "./use-evaluation";

export function ResultMenu({ evaluation }: { evaluation: Evaluation }): ReactNode {
  const router = useRouter();
  const [isAsking, setIsAsking] = useState(false);
  async function remove(): Promise<Failure | undefined> {
    const failure = await deleted(call("deleteEvaluation", { id: evaluation.id }));
    if (failure) return failure;
    await refetch("listEvaluations");
    router.replace(evaluateHref(evaluation.teamId));
    return undefined;
  }
  return (
    <>
      <Menu
        trigger={
          <IconButton label="Result menu">
            <Ellipsis />
          </IconButton>
        }
      >
        <MenuItem icon={<Trash2 />} onSelect={() => setIsAsking(true)}>
          Delete
        </MenuItem>
      </Menu>
      {isAsking && (
        <ConfirmDialog
          title="Delete this result?"
          description={`${isUnderWay(evaluation) ? "It is stopped first. " : ""}Its tries and their runs go for good. The test set stays.`}
          onConfirm={remove}
          onClose={() => setIsAsking(false)}
        />
      )}
    </>
  );
}
