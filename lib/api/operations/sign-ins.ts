// Signing in to the MCP servers that teams use. Only the last step, which stores the tokens, needs `secrets.manage`.
import { z } from "zod";
import { defineOperation } from "../operation";
import { idAnswer, idInput, noInput, onePage, wholeList } from "../shapes";

export const listSignIns = defineOperation({
  summary: "The MCP servers that the studio is signed in to, and those that have asked for a sign-in",
  permission: "library.read",
  route: "GET /api/sign-ins",
  input: noInput,
  answer: wholeList(z.object({ id: z.string(), address: z.string(), isSignedIn: z.boolean(), isWanted: z.boolean() })),
  handle: async (_, { studio }) => onePage(await studio.signIns.list()),
});

export const beginSignIn = defineOperation({
  summary: "The page at which a browser signs in to one of the team's MCP servers, or what must be allowed first",
  permission: "secrets.manage",
  route: "POST /api/teams/:id/sign-ins",
  isSlow: true,
  input: idInput.extend({ address: z.string().max(8000) }),
  answer: z.union([
    z.object({ url: z.string() }),
    z.object({ permits: z.array(z.looseObject({ action: z.string() })) }),
  ]),
  handle({ id, address }, { studio, request }) {
    const { headers, url } = request();
    return studio.signIns.begin(id, address, { browser: headers.get("origin"), request: new URL(url).origin });
  },
});

export const finishSignIn = defineOperation({
  summary: "Take the query with which the browser came back from the server's sign-in page",
  permission: "secrets.manage",
  input: z.object({ query: z.string() }),
  handle: async ({ query }, { studio }) => ({ address: await studio.signIns.finish(new URLSearchParams(query)) }),
});

export const signOut = defineOperation({
  summary: "Sign out of an MCP server",
  permission: "secrets.manage",
  route: "DELETE /api/sign-ins/:id",
  isSlow: true,
  input: idInput,
  answer: idAnswer,
  async handle({ id }, { studio }) {
    await studio.signIns.signOut(id);
    return { id };
  },
});
