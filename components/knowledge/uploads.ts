"use client";

import { create } from "zustand";
import { MAX_DOCUMENT_BYTES, tooLargeToAdd } from "@/lib/base/document-limit";
import { call } from "../api/call";

/** A file on its way in, or one that ended with something to say. */
export interface Upload {
  id: number;
  collection: string;
  name: string;
  remark?: { text: string; isError: boolean };
}

/** It outlives the page, so that files keep going in while the user looks elsewhere. */
export const uploadsStore = create<{ uploads: Upload[] }>(() => ({ uploads: [] }));

let lastId = 0;

export function finishUpload(id: number, remark?: Upload["remark"]): void {
  uploadsStore.setState(({ uploads }) => ({
    uploads: uploads.flatMap((upload) => (upload.id === id ? (remark ? { ...upload, remark } : []) : upload)),
  }));
}

async function send(collection: string, file: File): Promise<Upload["remark"]> {
  if (file.size > MAX_DOCUMENT_BYTES) return { text: tooLargeToAdd(file.name).message, isError: true };
  // A dropped folder comes as a file that cannot be read.
  const body = await file.arrayBuffer().catch(() => undefined);
  if (!body) return { text: `${file.name} is a folder, or cannot be read; drop the files themselves.`, isError: true };
  const { value, error } = await call("addDocument", { collection, name: file.name }, { file: new Blob([body]) });
  if (error) return { text: error.message, isError: true };
  if (value.outcome === "added") return undefined;
  const copy = `${file.name} is already here${value.name === file.name ? "" : `, as ${value.name}`}.`;
  return { text: value.outcome === "replaced" ? `${file.name} replaced its earlier version.` : copy, isError: false };
}

export async function uploadFiles(collection: string, files: File[]): Promise<void> {
  const queue = files.map((file) => ({ file, id: ++lastId }));
  const added = queue.map(({ file, id }) => ({ id, collection, name: file.name }));
  uploadsStore.setState(({ uploads }) => ({ uploads: [...uploads.filter(({ remark }) => !remark), ...added] }));
  for (const { file, id } of queue) finishUpload(id, await send(collection, file));
}
