import { LOCAL_MODEL } from "@/lib/config/kinds/memory/knowledge";
import type { KnowledgeService } from "@/lib/studio/knowledge/knowledge-service";
import { writeStyled } from "./terminal";

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

interface Progress {
  task: string;
  share: number;
}

async function progressOf(service: KnowledgeService, collection?: string): Promise<Progress | undefined> {
  const { download } = service;
  if (download) {
    const task = `Fetching the embedding model ${LOCAL_MODEL} (${Math.ceil(download.total / 1e6)} MB)`;
    return { task, share: download.bytes / download.total };
  }
  const { passages = 0, pending = 0 } =
    (collection && (await service.list()).find(({ name }) => name === collection)) || {};
  return pending
    ? { task: `Indexing ${passages} ${passages === 1 ? "passage" : "passages"}`, share: 1 - pending / passages }
    : undefined;
}

/** Shows the model's download and the collection's indexing until `work` ends: a bar, or in a log a line each quarter. */
export async function showingProgress<Value>(
  service: KnowledgeService,
  work: Promise<Value>,
  collection?: string,
): Promise<Value> {
  const { stderr } = process;
  let shown: string | undefined;
  const timer = setInterval(async () => {
    const progress = await progressOf(service, collection);
    if (!progress) return;
    const { task, share } = progress;
    const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const text = stderr.isTTY
      ? `${CLEAR_LINE}${bar} ${Math.floor(share * 100)}% ${task}`.slice(0, stderr.columns)
      : `${task}: ${Math.floor(share * 4) * 25}%\n`;
    if (text !== shown) writeStyled(stderr, text);
    shown = text;
  }, 100);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    if (shown && stderr.isTTY) writeStyled(stderr, CLEAR_LINE);
  }
}
