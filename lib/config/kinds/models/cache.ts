import { z } from "zod";
import { textOf } from "@/lib/base/json";
import { isComponent } from "../../component";
import { componentSchema } from "../../fields";
import { defineKind, type Kind } from "../../kind";
import { innermostClient } from "./model-info";

export const cachedModel = defineKind({
  provider: "autogen_ext.models.cache.ChatCompletionCache",
  type: "model",
  exportedType: "chat_completion_cache",
  label: "Cached model",
  help: "Answers a request that its model has answered before without asking again.",
  icon: "database-zap",
  schema: z.object({
    client: componentSchema.meta({ title: "Model", slot: ["model"] }),
    store: componentSchema.optional().meta({ title: "Store", slot: ["cache_store"], group: "Advanced" }),
  }),
  summary: ({ client }) => (isComponent(client) ? textOf(innermostClient(client).config.model) : undefined),
});

/** A store that only Python can use. The team still runs, since a cache saves calls and decides nothing. */
function pythonStore(provider: string, label: string, shape: z.ZodRawShape): Kind {
  const help = "Teamwright keeps these replies in memory until it exits; only Python uses this store.";
  return defineKind({
    provider,
    type: "cache_store",
    label,
    help,
    icon: "database",
    schema: z.object(shape),
    check: (_, report) => report.warning([], `${help} Remove the store if the team runs only here.`),
  });
}

export const cacheStores: Kind[] = [
  defineKind({
    provider: "autogen_core.InMemoryStore",
    type: "cache_store",
    label: "Cache in memory",
    help: "Keeps replies until Teamwright exits.",
    icon: "database",
    schema: z.object({}),
  }),
  pythonStore("autogen_ext.cache_store.diskcache.DiskCacheStore", "Cache on disk", {
    directory: z.string().meta({ title: "Folder" }),
  }),
  pythonStore("autogen_ext.cache_store.redis.RedisStore", "Cache in Redis", {
    host: z.string().default("localhost").meta({ title: "Host" }),
    port: z.int().default(6379).meta({ title: "Port" }),
    db: z.int().default(0).meta({ title: "Database number" }),
    username: z.string().optional().meta({ title: "User name" }),
    password: z.string().optional().meta({ title: "Password", widget: "secret" }),
    ssl: z.boolean().default(false).meta({ title: "Use TLS" }),
    socket_timeout: z.number().optional().meta({ title: "Timeout", description: "In seconds." }),
  }),
];
