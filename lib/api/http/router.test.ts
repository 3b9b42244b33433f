import { once } from "node:events";
import { serve } from "@hono/node-server";
import { expect, onTestFinished, test } from "vitest";
import { OWNER } from "@/lib/auth/caller";
import { noInput } from "../shapes";
import { toRoute } from "./route";
import { createRouter } from "./router";

test("a route whose handler returns nothing succeeds, and answers null", async () => {
  const operation = { permission: "library.write", route: "DELETE /api/thing", input: noInput, handle: async () => {} };
  const router = createRouter(undefined, [toRoute("deleteThing", operation)]);
  const server = serve({
    fetch: (request, bindings) => router.fetch(request, { ...bindings, requester: { caller: OWNER } }),
    hostname: "127.0.0.1",
    port: 0,
    overrideGlobalObjects: false,
  });
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const response = await fetch(`http://127.0.0.1:${server.address().port}/api/thing`, { method: "DELETE" });
  expect([response.status, await response.json()]).toEqual([200, null]);
});
