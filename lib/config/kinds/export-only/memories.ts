// How the memories that live in other stores become Knowledge. What they hold stays in those stores.
import { type Json, type JsonObject, omit, textOf } from "@/lib/base/json";
import type { Component } from "../../component";
import type { Kind } from "../../kind";
import { vectorMemory } from "../memory/knowledge";

type Convertible = Pick<Kind, "replacement">;

const THEIR_LIMIT = 10;

function convertedWith(settingsOf: (config: JsonObject) => JsonObject): Convertible {
  return {
    replacement(component) {
      const config = { client_type: "persistent", ...settingsOf(component.config) };
      const value: Component = { ...omit(component, "label", "description"), provider: vectorMemory.provider, config };
      return { label: `Convert to ${vectorMemory.label}`, value };
    },
  };
}

function limitOf(written: Json | undefined): number {
  return Number.isInteger(Number(written)) && Number(written) > 0 ? Number(written) : THEIR_LIMIT;
}

export const mem0 = convertedWith(({ user_id, limit }) => ({
  collection_name: textOf(user_id) ?? "mem0",
  k: limitOf(limit),
}));

/** Redis bounds the cosine distance, which is 1 less the similarity. */
export const redis = convertedWith(({ index_name, top_k, distance_threshold: distance }) => ({
  collection_name: textOf(index_name) ?? "chat_history",
  k: limitOf(top_k),
  score_threshold: Number((1 - (typeof distance === "number" ? distance : 0.7)).toFixed(4)),
}));
