// The hosts that the outbound guard lets through. Only the pages manage them, so these have no route.
import { z } from "zod";
import { defineOperation } from "../operation";
import { noInput, nonEmpty, onePage } from "../shapes";

const hostInput = z.object({ host: nonEmpty });

export const listAllowedHosts = defineOperation({
  summary: "The hosts that are allowed although they are not public",
  permission: "hosts.manage",
  input: noInput,
  handle: async (_, { studio }) => onePage(await studio.allowedHosts.list()),
});

export const allowHost = defineOperation({
  summary: "Allow a host",
  permission: "hosts.manage",
  input: hostInput,
  handle: async ({ host }, { studio }) => ({ host: await studio.allowedHosts.add(host) }),
});

export const removeAllowedHost = defineOperation({
  summary: "Stop allowing a host",
  permission: "hosts.manage",
  input: hostInput,
  handle: ({ host }, { studio }) => studio.allowedHosts.remove(host),
});
