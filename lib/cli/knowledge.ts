import { stat } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { MAX_DOCUMENT_BYTES } from "@/lib/base/document-limit";
import { messageOf, TeamwrightError } from "@/lib/base/errors";
import { explainError } from "@/lib/base/explain-issue";
import { describeEmbedding, type Embedding, embeddingSchema, isSameModel } from "@/lib/config/connections/embedding";
import { unreadable } from "@/lib/documents/document";
import { openKnowledge } from "@/lib/local/knowledge";
import { showingProgress } from "@/lib/local/progress";
import { readBytes } from "@/lib/local/read-bytes";
import { emptyNotice } from "@/lib/memory/knowledge";
import { citationOf } from "@/lib/protocol/passages";
import type { KnowledgeService } from "@/lib/studio/knowledge/knowledge-service";
import type { AddedFile } from "@/lib/studio/knowledge/views";
import { resolveAppdir } from "@/lib/studio/locations";
import { EXIT, exitStatusOf } from "./exit-status";
import { printWarnings } from "./files";

interface StoreOptions {
  appdir?: string;
  databaseUri?: string;
}

interface AddOptions extends StoreOptions {
  keywords?: boolean;
  embeddingModel?: string;
  embeddingUrl?: string;
  embeddingSecret?: string;
}

async function withService(
  options: StoreOptions,
  work: (service: KnowledgeService) => Promise<number>,
): Promise<number> {
  const { service, close } = await openKnowledge({ ...options, appdir: resolveAppdir(options.appdir) });
  return work(service).finally(close);
}

function embeddingOf({
  keywords,
  embeddingModel: model,
  embeddingUrl,
  embeddingSecret,
}: AddOptions): Embedding | undefined {
  if (keywords) return { type: "keywords" };
  if (model === undefined && !embeddingUrl && !embeddingSecret) return undefined;
  if (!model) throw new TeamwrightError("bad_request", "An embedding server needs a model; add --embedding-model.");
  const parsed = embeddingSchema.safeParse({ type: "openai", model, base_url: embeddingUrl, secret: embeddingSecret });
  if (parsed.success) return parsed.data;
  throw new TeamwrightError("bad_request", `For the embedding server, ${explainError(parsed.error, "the options")}.`);
}

/** A flag must not throw away an index that took long to make, so it changes the model only where there is none yet. */
async function adopt(service: KnowledgeService, name: string, embedding: Embedding): Promise<void> {
  const existing = (await service.list()).find((collection) => collection.name === name);
  if (!existing) return;
  if (existing.pending === existing.passages || isSameModel(existing.embedding, embedding))
    return service.setEmbedding(name, embedding);
  const message = `“${name}” is indexed with ${describeEmbedding(existing.embedding)}, and a collection never mixes two embedding models; use another collection, or change this one's in the Library.`;
  throw new TeamwrightError("bad_request", message);
}

async function bytesAt(path: string): Promise<Uint8Array> {
  const facts = await stat(path).catch(() => undefined);
  if (facts?.isDirectory())
    throw unreadable(path, `is a folder; name the files in it, as in ${path.replace(/\/$/, "")}/*`);
  return readBytes(path, MAX_DOCUMENT_BYTES);
}

/** A file goes by its own name, unless another in the same command has that name too. */
function nameOf(path: string, paths: string[]): string {
  const hasNamesake = paths.some((other) => basename(other) === basename(path) && resolve(other) !== resolve(path));
  return hasNamesake ? path : basename(path);
}

function describe(name: string, { name: held, outcome, notes }: AddedFile): string {
  const unchanged = `${name} is already there${held === name ? "" : `, as ${held}`}.`;
  return [{ added: `Added ${name}.`, replaced: `Replaced the earlier ${name}.`, unchanged }[outcome], ...notes].join(
    " ",
  );
}

/** A file that cannot be read does not keep the others out. */
export async function add(written: string, paths: string[], options: AddOptions): Promise<number> {
  const [collection, embedding] = [written.trim(), embeddingOf(options)];
  return withService(options, async (service) => {
    if (embedding) await adopt(service, collection, embedding);
    let status: number = EXIT.done;
    for (const path of paths) {
      const name = nameOf(path, paths);
      try {
        console.error(
          describe(name, await service.addFile(collection, { name, bytes: await bytesAt(path) }, embedding)),
        );
      } catch (error) {
        console.error(messageOf(error));
        status = exitStatusOf(error);
      }
    }
    const failure = await showingProgress(service, service.index(collection), collection);
    printWarnings(await service.refusals(collection));
    if (!failure) return status;
    console.error(failure);
    console.error(
      "The text is stored, and keyword search finds it. Run this again to finish, or add --keywords to do without a model.",
    );
    return EXIT.failed;
  });
}

export async function query(
  written: string,
  text: string,
  options: StoreOptions & { k: number; json?: boolean },
): Promise<number> {
  const collection = written.trim();
  if (!text.trim()) throw new TeamwrightError("bad_request", "The query is empty; give a question or a few words.");
  return withService(options, async (service) => {
    const names = (await service.list()).map(({ name }) => name);
    if (!names.includes(collection)) {
      const remedy = names.length ? `use one of ${names.join(", ")}` : "make it with teamwright knowledge add";
      throw new TeamwrightError("bad_request", `There is no collection named “${collection}”; ${remedy}.`);
    }
    const { matches, isEmpty, notice } = await showingProgress(
      service,
      service.search({ collection, text, k: options.k }),
    );
    if (notice) console.error(notice);
    if (!matches.length) console.error(isEmpty ? emptyNotice(collection) : "No passage matches.");
    if (options.json) console.log(JSON.stringify(matches));
    else
      for (const match of matches)
        console.log(`${citationOf(match)} (score ${match.score.toFixed(2)})\n${match.content}\n`);
    return EXIT.done;
  });
}
