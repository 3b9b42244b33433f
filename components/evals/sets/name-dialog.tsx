"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import type { TestSet } from "@/lib/config/evals/evaluation";
import { call } from "../../api/call";
import { refetch } from "../../api/queries";
import { NameField } from "../../cases/name-field";
import { createCallOnce } from "../../conversation/call-once";
import { FormDialog } from "../../ui/dialog";
import { testSetHref } from "../links";

export function NewSetDialog({ teamId, onClose }: { teamId: string; onClose(): void }): ReactNode {
  const router = useRouter();
  const [name, setName] = useState("");
  const [callOnce] = useState(createCallOnce);

  async function create(): Promise<Failure | undefined> {
    const { value, error } = await callOnce("createTestSet", { id: teamId, name });
    if (error) return error;
    await refetch("listTestSets");
    router.push(testSetHref(teamId, value.id));
    return undefined;
  }

  return (
    <FormDialog
      title="New test set"
      description="Then type its cases, paste rows from a spreadsheet, or drop a file."
      action="Create"
      isIncomplete={!name.trim()}
      onSubmit={create}
      onClose={onClose}
    >
      <NameField name={name} onChange={setName} />
    </FormDialog>
  );
}

export function RenameSetDialog({ set, onClose }: { set: TestSet; onClose(): void }): ReactNode {
  const [name, setName] = useState(set.name);

  async function rename(): Promise<Failure | undefined> {
    const { error } = await call("renameTestSet", { id: set.id, name });
    if (!error) await refetch("listTestSets");
    return error;
  }

  return (
    <FormDialog
      title="Rename the test set"
      description="Earlier results keep the name that it had."
      action="Rename"
      isIncomplete={!name.trim()}
      onSubmit={rename}
      onClose={onClose}
    >
      <NameField name={name} onChange={setName} />
    </FormDialog>
  );
}
