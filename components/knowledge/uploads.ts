"use client";

import { create } from "zustand";
import { MAX_DOCUMENT_BYTES, tooLargeToAdd } from "@/lib/base/document-limit";
import { freeName } from "@/lib/base/free-name";
import { call } from "../api/call";
import { askBeforeUnload } from "../ui/use-leave-guard";

/** A file on its way in, or one that ended with something to say. */
export interface Upload {
  id: number;
  collection: string;
  name: string;
  /** With a `file`, it can be sent again: after an error, or else because the collection has another of its name. */
  remark?: { text: string; isError: boolean; file?: File };
}

/** It outlives the page, so that files keep going in while the user looks elsewhere. */
export const uploadsStore = create<{ uploads: Upload[] }>(() => ({ uploads: [] }));

let lastId = 0;

// A reload would drop the files that are still waiting, and leave no sign of it.
uploadsStore.subscribe(({ uploads }) => {
  if (uploads.some(({ remark }) => !remark)) addEventListener("beforeunload", askBeforeUnload);
  else removeEventListener("beforeunload", askBeforeUnload);
});

function changeUpload(id: number, change: (upload: Upload) => Upload | []): void {
  uploadsStore.setState(({ uploads }) => ({
    uploads: uploads.flatMap((upload) => (upload.id === id ? change(upload) : upload)),
  }));
}

export function finishUpload(id: number, remark?: Upload["remark"]): void {
  changeUpload(id, (upload) => (remark ? { ...upload, remark } : []));
}

async function send(collection: string, file: File, replace: boolean): Promise<Upload["remark"]> {
  if (file.size > MAX_DOCUMENT_BYTES) return { text: tooLargeToAdd(file.name).message, isError: true };
  // A dropped folder comes as a file that cannot be read.
  const body = await file.arrayBuffer().catch(() => undefined);
  if (!body) return { text: `${file.name} is a folder, or cannot be read; drop the files themselves.`, isError: true };
  const input = { collection, name: file.name, replace };
  const { value, error } = await call("addDocument", input, { file: new Blob([body]) });
  if (error?.code === "conflict")
    return { text: `There is a different ${file.name} here already.`, isError: false, file };
  if (error?.code === "unavailable")
    return { text: `${file.name} was not added. ${error.message}`, isError: true, file };
  if (error) return { text: error.message, isError: true };
  if (value.outcome === "added") return undefined;
  const copy = `${file.name} is already here${value.name === file.name ? "" : `, as ${value.name}`}.`;
  return { text: value.outcome === "replaced" ? `${file.name} replaced its earlier version.` : copy, isError: false };
}

export async function uploadFiles(collection: string, files: File[]): Promise<void> {
  const queue = files.map((file) => ({ file, id: ++lastId }));
  const added = queue.map(({ file, id }) => ({ id, collection, name: file.name }));
  uploadsStore.setState(({ uploads }) => ({
    uploads: [...uploads.filter(({ remark }) => !remark || remark.file), ...added],
  }));
  for (const { file, id } of queue) finishUpload(id, await send(collection, file, false));
}

export async function sendAgain({ id, collection }: Upload, file: File, { replace = false } = {}): Promise<void> {
  changeUpload(id, () => ({ id, collection, name: file.name }));
  finishUpload(id, await send(collection, file, replace));
}

/** Adds it as `prices (2).csv`, or with the first number that is not among `taken`. */
export function keepBoth(upload: Upload, file: File, taken: string[]): Promise<void> {
  const name = freeName(
    file.name,
    (other) => other === file.name || taken.includes(other.normalize()),
    (number) => file.name.replace(/(\.[^.]*)?$/, ` (${number})$1`),
  );
  return sendAgain(upload, new File([file], name));
}
