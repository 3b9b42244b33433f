// Signing in to the MCP servers that teams use.
import { z } from "zod";
import { defineRoute, type Route } from "./route";
import { idAnswer } from "./shapes";

export const signInRoutes: Route[] = [
  defineRoute({
    method: "GET",
    path: "/api/sign-ins",
    name: "listSignIns",
    summary: "The MCP servers that the studio is signed in to, and those that have asked for a sign-in",
    answer: z.object({
      items: z.array(z.object({ id: z.string(), address: z.string(), isSignedIn: z.boolean(), isWanted: z.boolean() })),
      next: z.null(),
    }),
    handle: async ({ studio }) => ({ items: await studio.signIns.list(), next: null }),
  }),
  defineRoute({
    method: "POST",
    path: "/api/teams/:id/sign-ins",
    name: "beginSignIn",
    summary: "The page at which a browser signs in to one of the team's MCP servers, or what must be allowed first",
    body: z.object({ address: z.string().max(8000) }),
    answer: z.union([
      z.object({ url: z.string() }),
      z.object({ consentItems: z.array(z.looseObject({ action: z.string() })) }),
    ]),
    handle: ({ studio, params, body, request }) =>
      studio.signIns.begin(params.id, body.address, {
        browser: request.headers.get("origin"),
        request: new URL(request.url).origin,
      }),
  }),
  defineRoute({
    method: "DELETE",
    path: "/api/sign-ins/:id",
    name: "signOut",
    summary: "Sign out of an MCP server",
    answer: idAnswer,
    async handle({ studio, params }) {
      await studio.signIns.signOut(params.id);
      return params;
    },
  }),
];
