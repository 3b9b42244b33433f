"use client";

import { CircleAlert, Info, LoaderCircle, X } from "lucide-react";
import type { ReactNode } from "react";
import { Button, IconButton } from "../ui/button";
import { finishUpload, keepBoth, sendAgain, type Upload } from "./uploads";

interface UploadRowProps {
  upload: Upload;
  /** The names of the collection's sources. */
  names: string[];
}

export function UploadRow({ upload, names }: UploadRowProps): ReactNode {
  const { id, name, remark } = upload;
  const file = remark?.file;
  if (!remark) {
    return (
      <div role="status" className="flex h-11 items-center gap-2.5 px-4">
        <LoaderCircle className="animate-spin text-muted" />
        <span className="min-w-0 grow truncate font-medium">{name}</span>
        <span className="text-muted text-sm">Reading</span>
      </div>
    );
  }
  if (file && !remark.isError) {
    return (
      <div className="flex flex-wrap items-center gap-x-2.5 gap-y-1.5 bg-warning-soft py-2 pr-2 pl-4">
        <CircleAlert className="text-warning" />
        <p role="alert" className="min-w-0 grow basis-48 wrap-anywhere">
          {remark.text}
        </p>
        <span className="ml-auto flex gap-1.5">
          <Button onClick={() => keepBoth(upload, file, names)}>Keep both</Button>
          <Button onClick={() => sendAgain(upload, file, { replace: true })}>Replace</Button>
          <Button variant="ghost" onClick={() => finishUpload(id)}>
            Skip
          </Button>
        </span>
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
      {file && <Button onClick={() => sendAgain(upload, file)}>Try again</Button>}
      <IconButton label={`Dismiss the note on ${name}`} onClick={() => finishUpload(id)}>
        <X />
      </IconButton>
    </div>
  );
}
