import type { Component } from "@/lib/config/component";
import type { MemorySource } from "../contracts";

/** More than any search reads, and it keeps a long message from being stored again with each query. */
const QUERY_CHARACTERS = 2000;

/** A memory whose search is an effect. Its heading is the one that AutoGen gives a Chroma memory. */
export function externalMemory(memory: Component, agent: string): MemorySource {
  return {
    heading: "\nRelevant memory content:",
    async find(latest, scope) {
      const query = latest
        .trim()
        .slice(0, QUERY_CHARACTERS)
        .replace(/[\ud800-\udbff]$/, "");
      return query ? scope.effects.queryMemory({ key: scope.key("query"), agent, memory, query }, scope.signal) : [];
    },
  };
}
