import { existsSync } from "node:fs";
import type { Knowledge } from "@/lib/memory/knowledge";
import type { KnowledgeService } from "@/lib/studio/knowledge/knowledge-service";
import { databaseFile } from "@/lib/studio/locations";
import { showingProgress } from "./progress";

export interface OpenKnowledge {
  service: KnowledgeService;
  close(): Promise<void>;
}

/** The studio's collections, without the rest of the studio. */
export async function openKnowledge(options: {
  appdir: string;
  databaseUri?: string | undefined;
}): Promise<OpenKnowledge> {
  const [{ openStudioDatabase }, { SecretStore }, { KnowledgeService }] = await Promise.all([
    import("@/lib/studio/open-database"),
    import("@/lib/studio/settings/secret-store"),
    import("@/lib/studio/knowledge/knowledge-service"),
  ]);
  const database = await openStudioDatabase(options);
  const service = new KnowledgeService(database, new SecretStore(database, options.appdir), options.appdir);
  return { service, close: () => service.close().finally(() => database.close()) };
}

/** The database is opened only when a memory or a tool asks, and a search never creates it. */
export function knowledgeForRun(appdir: string): Knowledge & { close(): Promise<void> } {
  let opened: Promise<OpenKnowledge> | undefined;
  async function use<Value>(work: (service: KnowledgeService) => Promise<Value>): Promise<Value> {
    opened ??= openKnowledge({ appdir });
    const { service } = await opened;
    return showingProgress(service, work(service));
  }
  return {
    search: async (search, signal) =>
      existsSync(databaseFile(appdir))
        ? use((service) => service.search(search, signal))
        : { matches: [], isEmpty: true },
    write: (entry) => use((service) => service.write(entry)),
    clear: (collection) => use((service) => service.clear(collection)),
    // A failure to open has reached whoever asked.
    close: async () => (await opened?.catch(() => undefined))?.close(),
  };
}
