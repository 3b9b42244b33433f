// Fetches the embedding model into the data folder. A file gets its name only once its checksum has matched.

import { createHash } from "node:crypto";
import { mkdir, readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { isTeamwrightError, messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { withoutEndSlashes } from "@/lib/base/web-address";
import { LOCAL_MODEL } from "@/lib/config/kinds/memory/knowledge";
import { writeWhole } from "@/lib/files/write-whole";
import { outboundFetch } from "@/lib/security/outbound/fetch";

export interface Download {
  bytes: number;
  total: number;
}

interface FetchOptions {
  signal: AbortSignal;
  onProgress(download: Download): void;
}

const SOURCE = `Xenova/${LOCAL_MODEL}/resolve/751bff37182d3f1213fa05d7196b954e230abad9`;
const FILES = [
  {
    path: "tokenizer_config.json",
    size: 366,
    sha256: "9261e7d79b44c8195c1cada2b453e55b00aeb81e907a6664974b4d7776172ab3",
  },
  { path: "tokenizer.json", size: 711_661, sha256: "da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0" },
  {
    path: "onnx/model_quantized.onnx",
    size: 22_972_370,
    sha256: "afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1",
  },
];
const SILENCE_MS = 30_000;

type ModelFile = (typeof FILES)[number];

function isIntact(bytes: Buffer | undefined, { sha256 }: ModelFile): boolean {
  return bytes !== undefined && createHash("sha256").update(bytes).digest("hex") === sha256;
}

async function download(
  hub: string,
  file: ModelFile,
  signal: AbortSignal,
  onBytes: (count: number) => void,
): Promise<Buffer> {
  const stalled = new AbortController();
  const silence = setTimeout(() => stalled.abort(new Error("no answer in 30 s")), SILENCE_MS);
  try {
    const response = await outboundFetch(`${hub}/${SOURCE}/${file.path}`, {
      signal: AbortSignal.any([signal, stalled.signal]),
    });
    if (!response.ok) throw new Error(`HTTP status ${response.status}`);
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > file.size) break;
      silence.refresh();
      chunks.push(chunk);
      onBytes(chunk.length);
    }
    const bytes = Buffer.concat(chunks);
    if (!isIntact(bytes, file)) throw new Error(`${basename(file.path)} did not match its checksum`);
    return bytes;
  } finally {
    clearTimeout(silence);
  }
}

/** Returns the folder that holds the model, after fetching whatever is missing or damaged there. */
export async function fetchModel(appdir: string, { signal, onProgress }: FetchOptions): Promise<string> {
  const folder = join(appdir, "models", LOCAL_MODEL);
  const placeOf = (file: ModelFile): string => join(folder, basename(file.path));
  const missing: ModelFile[] = [];
  for (const file of FILES)
    if (!isIntact(await readFile(placeOf(file)).catch(() => undefined), file)) missing.push(file);
  const hub = withoutEndSlashes(process.env.HF_ENDPOINT || "https://huggingface.co");
  const total = missing.reduce((sum, { size }) => sum + size, 0);
  let bytes = 0;
  for (const file of missing) {
    const content = await download(hub, file, signal, (count) => {
      bytes += count;
      onProgress({ bytes, total });
    }).catch((error: unknown) => {
      signal.throwIfAborted();
      const [host, reason] = [URL.canParse(hub) ? new URL(hub).host : hub, systemCodeOf(error) ?? messageOf(error)];
      const failed = `The embedding model ${LOCAL_MODEL} could not be fetched from ${host}`;
      const message = isTeamwrightError(error)
        ? `${failed}. ${error.message}`
        : `${failed} (${reason}); check the connection, or set HF_ENDPOINT to a mirror.`;
      throw new TeamwrightError("unavailable", message, { cause: error });
    });
    await mkdir(folder, { recursive: true });
    await writeWhole(placeOf(file), content);
  }
  return folder;
}
