import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { textOf } from "@/lib/base/json";
import type { ToolSchema } from "@/lib/protocol/messages";
import { defineKind, type Kind } from "../../kind";
import { advanced, chosenAddress, httpUrlSchema, keySchema } from "../models/fields";
import { toolDescriptionSchema, toolNameSchema } from "../names";

export const BRAVE_ADDRESS = "https://api.search.brave.com/res/v1";
export const BRAVE_KEY = "BRAVE_API_KEY";

function toolShape(name: string, description: string) {
  return {
    name: toolNameSchema.default(name).meta({ title: "Name" }),
    description: toolDescriptionSchema(description),
  };
}

const timeoutSchema = z.number().positive().default(30).meta(advanced("Timeout", "In seconds."));

export const fetchPage = defineKind({
  provider: "teamwright.tools.FetchPage",
  type: "tool",
  label: "Read a web page",
  help: "Fetches an address that the model chooses, as Markdown. Private networks are refused unless you allow a host.",
  icon: "globe",
  schema: z.object({
    ...toolShape("fetch_page", "Fetches a web page and returns its content as Markdown. A long page comes in parts."),
    part_characters: z.int().min(500).max(90_000).default(20_000).meta(advanced("Length of a part", "In characters.")),
    timeout: timeoutSchema,
  }),
  starter: { name: "fetch_page" },
  summary: (config) => textOf(config.name) ?? "fetch_page",
  toolSchema: ({ name, description }) => ({
    name,
    description,
    parameters: {
      type: "object",
      properties: {
        url: { type: "string", description: "The page's full address, starting with http:// or https://" },
        part: {
          type: "integer",
          minimum: 1,
          description: "Which part of a long page to read. Leave it out for the first.",
        },
      },
      required: ["url"],
      additionalProperties: false,
    },
  }),
  repeatable: () => true,
});

const searchShape = toolShape(
  "web_search",
  "Searches the web and returns the title, address and an excerpt of each result.",
);
const searchLimits = {
  max_results: z.int().min(1).max(20).default(8).meta(advanced("Results")),
  timeout: timeoutSchema,
};

const search = {
  type: "tool",
  icon: "search",
  summary: (config: JsonObject) => textOf(config.name) ?? "web_search",
  toolSchema: ({ name, description }: { name: string; description: string }): ToolSchema => ({
    name,
    description,
    parameters: {
      type: "object",
      properties: { query: { type: "string", minLength: 1, description: "What to search for, in a few words." } },
      required: ["query"],
      additionalProperties: false,
    },
  }),
  repeatable: () => true,
  harmless: () => true,
} as const;

export const searxngSearch = defineKind({
  ...search,
  provider: "teamwright.tools.SearxngSearch",
  label: "Web search (SearXNG)",
  help: "Searches the web through a SearXNG instance, with no key. The instance must allow the json format.",
  schema: z.object({
    ...searchShape,
    base_url: httpUrlSchema.min(1).meta({ title: "Address of the instance" }),
    headers: z.record(z.string(), z.string()).optional().meta(advanced("Headers", "For an instance behind a login.")),
    ...searchLimits,
  }),
  starter: { name: "web_search", base_url: "http://localhost:8888" },
  endpoint: (config) => ({ address: config.base_url }),
});

export const braveSearch = defineKind({
  ...search,
  provider: "teamwright.tools.BraveSearch",
  label: "Web search (Brave)",
  help: "Searches the web through the Brave Search API, with your key.",
  schema: z.object({
    ...searchShape,
    api_key: keySchema(`Empty means ${BRAVE_KEY}.`),
    base_url: httpUrlSchema.optional().meta({ ...advanced("Address"), placeholder: BRAVE_ADDRESS }),
    ...searchLimits,
  }),
  starter: { name: "web_search" },
  endpoint: (config) => ({
    address: chosenAddress(config.base_url, BRAVE_ADDRESS),
    defaultKey: config.api_key ? undefined : BRAVE_KEY,
  }),
});

export const kinds: Kind[] = [fetchPage, searxngSearch, braveSearch];
