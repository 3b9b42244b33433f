import type { Embedding } from "@/lib/config/connections/embedding";
import type { Embedder } from "@/lib/memory/embedder";
import { LocalEmbedder } from "@/lib/memory/local-model/local-embedder";
import type { SecretStore } from "../settings/secret-store";

/** The embedder for each setting. All collections share the local model's one thread. */
export class Embedders {
  readonly local: LocalEmbedder;

  constructor(
    appdir: string,
    private readonly secrets: SecretStore,
  ) {
    this.local = new LocalEmbedder(appdir);
  }

  /** Keyword search has none. */
  async of(embedding: Embedding): Promise<Embedder | undefined> {
    if (embedding.type !== "openai") return embedding.type === "local" ? this.local : undefined;
    const { endpointEmbedder } = await import("@/lib/memory/endpoint-embedder");
    return endpointEmbedder(embedding, await this.secrets.credentials([]));
  }

  close(): Promise<void> {
    return this.local.close();
  }
}
