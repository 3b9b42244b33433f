"use client";

import { Download, Ellipsis, Pencil, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import type { TestSet } from "@/lib/config/evals/evaluation";
import { call, callForResponse, reported } from "../../api/call";
import { deleted } from "../../api/deleted";
import { refetch } from "../../api/queries";
import { IconButton } from "../../ui/button";
import { ConfirmDialog } from "../../ui/dialog";
import { download, fileNameFor } from "../../ui/download";
import { formatCount } from "../../ui/format";
import { Menu, MenuItem } from "../../ui/menu";
import { evaluateHref } from "../links";
import { RenameSetDialog } from "./name-dialog";

interface SetMenuProps {
  set: TestSet;
  /** True once the server has every edit. */
  save(): Promise<boolean>;
  onDeleted(): void;
}

export function SetMenu({ set, save, onDeleted }: SetMenuProps): ReactNode {
  const router = useRouter();
  const [dialog, setDialog] = useState<"rename" | "delete">();
  const close = (): void => setDialog(undefined);

  async function exportAs(format: "csv" | "jsonl"): Promise<void> {
    if (!(await save())) return;
    const { value } = await reported(callForResponse("exportTestSet", { id: set.id, format }));
    if (value) download(fileNameFor(set.name, format), await value.blob());
  }

  async function remove(): Promise<Failure | undefined> {
    const failure = await deleted(call("deleteTestSet", { id: set.id }));
    if (failure) return failure;
    onDeleted();
    router.replace(evaluateHref(set.teamId));
    await refetch("listTestSets");
    return undefined;
  }

  return (
    <>
      <Menu
        trigger={
          <IconButton label="More about this test set" variant="secondary">
            <Ellipsis />
          </IconButton>
        }
      >
        <MenuItem icon={<Pencil />} onSelect={() => setDialog("rename")}>
          Rename
        </MenuItem>
        <MenuItem icon={<Download />} onSelect={() => exportAs("csv")}>
          Export as CSV
        </MenuItem>
        <MenuItem icon={<Download />} onSelect={() => exportAs("jsonl")}>
          Export as JSONL
        </MenuItem>
        <MenuItem icon={<Trash2 />} onSelect={() => setDialog("delete")}>
          Delete
        </MenuItem>
      </Menu>
      {dialog === "rename" && <RenameSetDialog set={set} onClose={close} />}
      {dialog === "delete" && (
        <ConfirmDialog
          title={`Delete ${set.name}?`}
          description={`This deletes ${formatCount(set.caseCount, "case")} for good. The set's results stay.`}
          onConfirm={remove}
          onClose={close}
        />
      )}
    </>
  );
}
