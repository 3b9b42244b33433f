// Only the pages manage secrets, so these have no route.
import { z } from "zod";
import { defineOperation } from "../operation";
import { noInput, nonEmpty, onePage } from "../shapes";

export const listSecrets = defineOperation({
  summary: "The names of the secrets, and what uses each",
  permission: "secrets.manage",
  input: noInput,
  handle: async (_, { studio }) => {
    const { items, unused } = await studio.secretUses.sweep();
    return { ...onePage(items), unusedCount: unused.length };
  },
});

export const setSecret = defineOperation({
  summary: "Store a secret, or replace its value",
  permission: "secrets.manage",
  input: z.object({
    name: nonEmpty,
    value: nonEmpty,
    replace: z.boolean().optional().describe("False refuses a name that has a value"),
  }),
  handle: ({ name, value, replace }, { studio }) => studio.secrets.set(name, value, { replace }),
});

export const deleteSecret = defineOperation({
  summary: "Delete a secret",
  permission: "secrets.manage",
  input: z.object({ name: nonEmpty }),
  handle: ({ name }, { studio }) => studio.secrets.delete(name),
});

export const deleteUnusedSecrets = defineOperation({
  summary: "Delete at once the replaced keys that nothing uses",
  permission: "secrets.manage",
  input: noInput,
  async handle(_, { studio }) {
    await studio.secretUses.sweep(0);
  },
});
