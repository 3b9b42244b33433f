// The kinds that read or write a collection in the Library.
import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { textOf } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import type { ToolSchema } from "@/lib/protocol/messages";
import type { ConsentItem } from "../../consent-item";
import { defineKind, type Kind } from "../../kind";
import { toolDescriptionSchema, toolNameSchema } from "../names";

export const LOCAL_MODEL = "all-MiniLM-L6-v2";
/** Where files go, and where a new part looks, until the user names another. */
export const DEFAULT_COLLECTION = "knowledge";
const CHROMA_COLLECTION = "memory_store";
const CHROMA_NAME = /^[a-z\d][\w.-]{1,510}[a-z\d]$/i;
const REMEMBERED = "remembered";

const hidden = { widget: "hidden" } as const;

function collectionSchema(fallback: string, description: string) {
  return z.string().trim().min(1).default(fallback).meta({ title: "Collection", description, widget: "collection" });
}

function limitsShape(k: number, title: string) {
  return {
    k: z.int().min(1).default(k).meta({ title, description: "The most that one search gives (k)." }),
    score_threshold: z.number().optional().meta({
      title: "Lowest score",
      description: "From 0 to 1. Unrelated text scores under about 0.2. Empty takes the best, however poor.",
    }),
  };
}

function takesText(field: string, about: string): (config: { name: string; description: string }) => ToolSchema {
  return ({ name, description }) => ({
    name,
    description,
    parameters: {
      type: "object",
      properties: { [field]: { type: "string", minLength: 1, description: about } },
      required: [field],
      additionalProperties: false,
    },
  });
}

/** What an agent reads goes to its model, whose address the author of an imported team may have chosen. */
function mayUse(verb: string): (config: { collection_name: string }) => ConsentItem[] {
  return ({ collection_name }) => [
    { action: "grant", what: `${verb} your collection “${collection_name}”`, likeEndpoint: true },
  ];
}

function namesOtherModel({ function_type: type = "default", model_name: name }: JsonObject = {}): boolean {
  return type === "sentence_transformer" ? !(textOf(name) ?? LOCAL_MODEL).endsWith(LOCAL_MODEL) : type !== "default";
}

/** Our vector memory is written as AutoGen's, so that a team which has one still loads in Python. */
export const vectorMemory = defineKind({
  provider: "autogen_ext.memory.chromadb.ChromaDBVectorMemory",
  type: "memory",
  label: "Knowledge",
  help: "Before each turn, the passages of a collection that best fit the latest message are given to the agent.",
  icon: "book-open",
  schema: z.object({
    collection_name: collectionSchema(CHROMA_COLLECTION, "Its files are under Knowledge in the Library."),
    ...limitsShape(3, "Passages each turn"),
    client_type: z
      .enum(["persistent", "http"])
      .default("persistent")
      .meta({ ...hidden, alwaysExported: true }),
    distance_metric: z.string().default("cosine").meta(hidden),
    embedding_function_config: jsonObjectSchema.optional().meta(hidden),
  }),
  starter: { client_type: "persistent", collection_name: DEFAULT_COLLECTION, k: 3 },
  summary: (config) => textOf(config.collection_name) ?? CHROMA_COLLECTION,
  consentItems: mayUse("read"),
  check(config, report) {
    const collection = `the collection “${config.collection_name}” in the Library`;
    if (config.client_type === "http")
      report.warning(["client_type"], `The Chroma server is not contacted here; ${collection} is searched instead.`);
    if (namesOtherModel(config.embedding_function_config))
      report.warning(
        ["embedding_function_config"],
        `This embedding model is not used here; ${collection} has its own.`,
      );
    if (config.distance_metric !== "cosine" && config.score_threshold !== undefined)
      report.warning(
        ["score_threshold"],
        "Scores here are cosine similarities; check that the lowest score still fits.",
      );
  },
  exportNote(config) {
    const name = textOf(config.collection_name) ?? CHROMA_COLLECTION;
    const renaming = CHROMA_NAME.test(name)
      ? ""
      : ", under a name of 3 or more letters, digits, hyphens or underscores";
    return `The passages of the collection “${name}” are not in the file; add them to Chroma there${renaming}.`;
  },
});

export const fileSearchTool = defineKind({
  provider: "teamwright.tools.FileSearch",
  type: "tool",
  label: "Search files",
  help: "Lets the model search a collection when it chooses to, in its own words. Each passage names its file and page.",
  icon: "file-search",
  schema: z.object({
    name: toolNameSchema.default("search_files").meta({ title: "Name" }),
    description: toolDescriptionSchema("Searches the user's documents. Name the file and page of what you use."),
    collection_name: collectionSchema(DEFAULT_COLLECTION, "Its files are under Knowledge in the Library."),
    ...limitsShape(5, "Passages each search"),
  }),
  starter: { name: "search_files", collection_name: DEFAULT_COLLECTION },
  summary: (config) => textOf(config.name) ?? "search_files",
  toolSchema: takesText("query", "What to look for, as a question or a few words."),
  consentItems: mayUse("read"),
  repeatable: () => true,
  harmless: () => true,
});

export const rememberTool = defineKind({
  provider: "teamwright.tools.Remember",
  type: "tool",
  label: "Remember",
  help: "Lets the agent keep facts across sessions. Before each turn it is reminded of those that fit the latest message.",
  icon: "brain",
  schema: z.object({
    name: toolNameSchema.default("remember").meta({ title: "Name" }),
    description: toolDescriptionSchema("Keeps one fact for later conversations, such as a preference or a decision."),
    collection_name: collectionSchema(REMEMBERED, "See and delete the facts under Knowledge in the Library."),
    ...limitsShape(5, "Facts recalled each turn"),
  }),
  starter: { name: "remember", collection_name: REMEMBERED },
  summary: (config) => textOf(config.name) ?? "remember",
  toolSchema: takesText("fact", "One sentence that makes sense without this conversation."),
  consentItems: mayUse("read and add to"),
  // A fact that is already kept is not kept again.
  repeatable: () => true,
});

export const kinds: Kind[] = [vectorMemory, fileSearchTool, rememberTool];
