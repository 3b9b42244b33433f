// Only the pages manage keys, so these have no route.
import { z } from "zod";
import { defineOperation } from "../operation";
import { idInput, iso, noInput, nonEmpty, onePage } from "../shapes";

export const listApiKeys = defineOperation({
  summary: "The API keys, each with only its last characters",
  permission: "keys.manage",
  input: noInput,
  async handle(_, { studio }) {
    const keys = await studio.apiKeys.list();
    return onePage(keys.map((key) => ({ ...key, createdAt: iso(key.createdAt), usedAt: iso(key.usedAt) })));
  },
});

export const createApiKey = defineOperation({
  summary: "Make a key, which cannot be read again",
  permission: "keys.manage",
  input: z.object({ name: nonEmpty.max(200) }),
  handle: async ({ name }, { studio }) => ({ key: await studio.apiKeys.create(name) }),
});

export const revokeApiKey = defineOperation({
  summary: "Revoke a key",
  permission: "keys.manage",
  input: idInput,
  handle: ({ id }, { studio }) => studio.apiKeys.revoke(id),
});
