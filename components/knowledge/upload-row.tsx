"use client";

import { CircleAlert, Info, LoaderCircle, X } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../ui/button";
import { finishUpload, type Upload } from "./uploads";

export function UploadRow({ upload: { id, name, remark } }: { upload: Upload }): ReactNode {
  if (!remark) {
    return (
      <div role="status" className="flex h-11 items-center gap-2.5 px-4">
        <LoaderCircle className="animate-spin text-muted" />
        <span className="min-w-0 grow truncate font-medium">{name}</span>
        <span className="text-muted text-sm">Reading</span>
      </div>
    );
  }
  return (
    <div
      className={`flex min-h-11 items-center gap-2.5 py-1.5 pr-2 pl-4 ${remark.isError ? "bg-danger-soft" : "bg-subtle"}`}
    >
      {remark.isError ? <CircleAlert className="text-danger" /> : <Info className="text-muted" />}
      <p role={remark.isError ? "alert" : "status"} className="min-w-0 grow wrap-anywhere">
        {remark.text}
      </p>
      <IconButton label={`Dismiss the note on ${name}`} onClick={() => finishUpload(id)}>
        <X />
      </IconButton>
    </div>
  );
}
