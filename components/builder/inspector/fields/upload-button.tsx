"use client";

import { LoaderCircle, Upload } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { MAX_UPLOAD_BYTES } from "@/lib/base/file-reference";
import { call, reported } from "../../../api/call";
import { FileButton } from "../../../ui/files";
import { useAction } from "../../../ui/use-action";

/** Stores a data file on the server, and gives the reference that a config holds. */
export function UploadButton({ onUploaded }: { onUploaded(reference: string): void }): ReactNode {
  const [upload, isBusy] = useAction(async (file: File) => {
    if (file.size > MAX_UPLOAD_BYTES) {
      toast.error(
        `${file.name} is larger than ${MAX_UPLOAD_BYTES / 1024 / 1024} MB; type the path of a SQLite file instead.`,
      );
      return;
    }
    const { value } = await reported(call("uploadData", { name: file.name }, { file }));
    for (const note of value?.notes ?? []) toast.warning(note);
    if (value) onUploaded(value.reference);
  });

  return (
    <FileButton className="justify-self-start" disabled={isBusy} onFiles={([file]) => file && upload(file)}>
      {isBusy ? <LoaderCircle className="animate-spin" /> : <Upload />} Upload a file
    </FileButton>
  );
}
