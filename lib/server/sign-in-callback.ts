import type { IncomingMessage, ServerResponse } from "node:http";
import { publicFailure } from "@/lib/api/request";
import { CALLBACK_PATH } from "@/lib/config/connections/mcp-sign-in";
import type { Studio } from "@/lib/studio/studio";
import { sendPage } from "./bare-pages";

export function isSignInCallback({ method, url = "" }: IncomingMessage): boolean {
  return method === "GET" && url.split("?")[0] === CALLBACK_PATH;
}

/** Where an MCP server's sign-in page sends the browser. It is behind the gate, since a link from another site has the cookie. */
export async function answerSignInCallback(
  studio: Studio,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  try {
    const address = await studio.signIns.finish(new URL(request.url ?? "", "http://studio").searchParams);
    const heading = `You are signed in to ${new URL(address).host}`;
    sendPage(response, { status: 200, title: "Signed in", heading, text: "Close this tab, and go on in the studio." });
  } catch (error) {
    const text = publicFailure(error).message;
    sendPage(response, { status: 400, title: "Sign-in failed", heading: "The sign-in did not succeed", text });
  }
}
