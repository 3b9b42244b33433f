"use client";

import { LoaderCircle, Upload } from "lucide-react";
import { type ReactNode, useRef, useTransition } from "react";
import { toast } from "sonner";
import { MAX_UPLOAD_BYTES } from "@/lib/config/file-reference";
import { Button } from "../../../ui/button";
import { fetchOutcome, reported } from "../../../ui/call-server";

/** Stores a data file on the server, and gives the reference that a config holds. */
export function UploadButton({ onUploaded }: { onUploaded(reference: string): void }): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const [isBusy, startUpload] = useTransition();

  async function upload(file: File): Promise<void> {
    if (file.size > MAX_UPLOAD_BYTES) {
      toast.error(
        `${file.name} is larger than ${MAX_UPLOAD_BYTES / 1024 / 1024} MB; type the path of a SQLite file instead.`,
      );
      return;
    }
    const url = `/api/uploads?name=${encodeURIComponent(file.name)}`;
    const { value } = await reported(
      fetchOutcome<{ reference: string; notes: string[] }>(url, { method: "POST", body: file }),
    );
    for (const note of value?.notes ?? []) toast.warning(note);
    if (value) onUploaded(value.reference);
  }

  return (
    <>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ currentTarget: input }) => {
          const [file] = input.files ?? [];
          if (file) startUpload(() => upload(file));
          input.value = "";
        }}
      />
      <Button className="justify-self-start" disabled={isBusy} onClick={() => picker.current?.click()}>
        {isBusy ? <LoaderCircle className="animate-spin" /> : <Upload />} Upload a file
      </Button>
    </>
  );
}
