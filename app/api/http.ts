// What the route handlers share. The gate has checked the caller before any of them runs.
import type { z } from "zod";
import { pageOf, pageQuery, readJson } from "@/lib/api/request";
import { statusOf } from "@/lib/server/http-status";
import type { PageRequest } from "@/lib/studio/views";
import { parse, publicFailure } from "../parse";

type Handler = (request: Request, context: { params: Promise<unknown> }) => Promise<Response>;

/** `handle` returns a Response, or a value to send as JSON with `status`. */
export function route(handle: (request: Request, id: string) => Promise<unknown>, status = 200): Handler {
  return async (request, { params }) => {
    try {
      const { id = "" } = ((await params) ?? {}) as { id?: string };
      const answer = await handle(request, id);
      return answer instanceof Response ? answer : Response.json(answer, { status });
    } catch (thrown) {
      const error = publicFailure(thrown);
      return Response.json({ error }, { status: statusOf(error.code) });
    }
  };
}

export { readBytes } from "@/lib/api/request";

export async function readBody<Schema extends z.ZodType>(request: Request, schema: Schema): Promise<z.output<Schema>> {
  return parse(schema, await readJson(request));
}

export function readQuery<Schema extends z.ZodType>(request: Request, schema: Schema): z.output<Schema> {
  return parse(schema, Object.fromEntries(new URL(request.url).searchParams));
}

export function readPage(request: Request): PageRequest {
  return pageOf(readQuery(request, pageQuery));
}
