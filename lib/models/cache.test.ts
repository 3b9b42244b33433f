import { expect, it } from "vitest";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { assistant, component, model } from "@/testing/components";
import { askModel, completion, said, startProvider } from "@/testing/provider-server";

const cached = (client, store) =>
  component("autogen_ext.models.cache.ChatCompletionCache", "chat_completion_cache", { client, store });

it("answers a repeated request in a later run, streamed or not", async () => {
  const server = await startProvider((_, { count }) => completion(`Reply ${count}.`));
  const client = cached(model(server.url, { model: "repeated" }));
  expect((await askModel(client)).result).toMatchObject({ content: "Reply 1.", cached: false });
  expect(await askModel(client, { stream: true })).toMatchObject({
    result: { content: "Reply 1.", cached: true },
    chunks: ["Reply 1."],
  });
  expect(server.requests).toHaveLength(1);
});

it("asks again for other messages, for other settings and after an empty reply", async () => {
  const server = await startProvider((_, { count }) => completion(count === 1 ? "" : "Hi."));
  await askModel(cached(model(server.url)));
  await askModel(cached(model(server.url)));
  await askModel(cached(model(server.url)), { messages: [said("user", "Other")] });
  await askModel(cached(model(server.url, { temperature: 0 })));
  expect(server.requests).toHaveLength(4);
});

it("warns that a store of Python's is not used", () => {
  const store = component("autogen_ext.cache_store.diskcache.DiskCacheStore", "cache_store", { directory: "cache" });
  expect(diagnose(assistant("a", cached(model(""), store)))).toMatchObject([
    { severity: "warning", message: expect.stringContaining("in memory") },
  ]);
});
