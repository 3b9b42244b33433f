import type { IncomingMessage, ServerResponse } from "node:http";
import type { PageApi } from "@/lib/api/types";
import { CALLBACK_PATH } from "@/lib/config/connections/mcp-sign-in";
import { sendPage } from "./bare-pages";

export function isSignInCallback({ method, url = "" }: IncomingMessage): boolean {
  return method === "GET" && url.split("?")[0] === CALLBACK_PATH;
}

/** Where an MCP server's sign-in page sends the browser. It is behind the gate, since a link from another site has the cookie. */
export async function answerSignInCallback(
  pageApi: PageApi,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { search: query } = new URL(request.url ?? "", "http://studio");
  const headers = { get: (name: string) => request.headers[name]?.toString() ?? null };
  const { value, error } = await pageApi.call("finishSignIn", { query }, headers);
  if (error) {
    const heading = "The sign-in did not succeed";
    return sendPage(response, { status: 400, title: "Sign-in failed", heading, text: error.message });
  }
  const heading = `You are signed in to ${new URL(value.address).host}`;
  sendPage(response, { status: 200, title: "Signed in", heading, text: "Close this tab, and go on in the studio." });
}
