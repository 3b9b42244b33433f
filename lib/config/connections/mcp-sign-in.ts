// Which MCP servers a user can sign in to, and how the pages and the studio speak of that.
import type { Component } from "../component";
import { anyParams, type RemoteParams, type ServerParams } from "../kinds/tools/mcp-server";
import { findKind } from "../registry";
import { allComponents } from "../walk";

/** Where a server's sign-in page sends the browser back to. */
export const CALLBACK_PATH = "/oauth/callback";

export const WANTS_SIGN_IN = "wants you to sign in";

/** A tool's result has no error code, so the request is known by its words. */
export function isSignInRequest(error: string, address: string): boolean {
  return error.includes(`${new URL(address).origin} ${WANTS_SIGN_IN}`);
}

export interface SignInSummary {
  id: string;
  address: string;
  isSignedIn: boolean;
  /** The server has asked for a sign-in, or for a new one. */
  isWanted: boolean;
}

/**
 * The address to which a sign-in is bound, from params whose secrets are not filled in. A server whose config gives it
 * an Authorization header has none.
 */
export function signInAddress(params: ServerParams): string | undefined {
  if (params.type === "StdioServerParams") return undefined;
  const hasKey = Object.entries(params.headers ?? {}).some(([name, value]) => /^authorization$/i.test(name) && value);
  return hasKey ? undefined : params.url;
}

export interface SignInServer {
  address: string;
  params: RemoteParams;
  component: Component;
}

export function signInServerOf(component: Component): SignInServer | undefined {
  const isMcp = findKind(component.provider)?.schema.shape.server_params !== undefined;
  const params = isMcp ? anyParams.safeParse(component.config.server_params).data : undefined;
  const address = params && signInAddress(params);
  return address && params.type !== "StdioServerParams" ? { address, params, component } : undefined;
}

/** An address may occur more than once. */
export function signInServersIn(team: Component): SignInServer[] {
  return allComponents(team).flatMap(({ component }) => signInServerOf(component) ?? []);
}
