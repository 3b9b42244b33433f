import { createHash } from "node:crypto";
import { LRUCache } from "lru-cache";
import type { Component } from "@/lib/config/component";
import type { CreateResult } from "@/lib/protocol/messages";
import type { ModelAdapter } from "./adapter";

const MAX_CHARACTERS = 16_000_000;

/** Replies as JSON, shared by every run in the process. */
const replies = new LRUCache<string, string>({ maxSize: MAX_CHARACTERS, sizeCalculation: (json) => json.length });

/** The key includes the client's whole config, because models share the store. */
export function withCache({ provider, config }: Component, inner: ModelAdapter): ModelAdapter {
  return {
    async complete(request, options) {
      if (options.skipsCache) return inner.complete(request, options);
      const { stream, ...question } = request;
      const key = createHash("sha256")
        .update(JSON.stringify([provider, config, question]))
        .digest("base64");
      const stored = replies.get(key);
      if (stored === undefined) {
        const result = await inner.complete(request, options);
        if (result.content.length) replies.set(key, JSON.stringify(result));
        return result;
      }
      const result: CreateResult = JSON.parse(stored);
      if (stream && typeof result.content === "string") options.onChunk(result.content);
      return { ...result, cached: true };
    },
  };
}
