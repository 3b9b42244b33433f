// What the route handlers share. The gate has checked the caller before any of them runs.
import { z } from "zod";
import { messageOf, TeamwrightError } from "@/lib/config/errors";
import { BODY_TOO_LARGE, MAX_BODY_BYTES, statusOf } from "@/lib/server/http-status";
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

/** The gate refuses a declared size; this also stops a body that declares none. */
export async function readBytes(request: Request): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) throw new TeamwrightError("too_large", BODY_TOO_LARGE);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** An empty body counts as `{}`. */
export async function readBody<Schema extends z.ZodType>(request: Request, schema: Schema): Promise<z.output<Schema>> {
  const text = new TextDecoder().decode(await readBytes(request));
  let body: unknown;
  try {
    body = JSON.parse(text.trim() || "{}");
  } catch (error) {
    throw new TeamwrightError("bad_request", `The body is not valid JSON (${messageOf(error)}); send a JSON object.`);
  }
  return parse(schema, body);
}

export function readQuery<Schema extends z.ZodType>(request: Request, schema: Schema): z.output<Schema> {
  return parse(schema, Object.fromEntries(new URL(request.url).searchParams));
}

const pageSchema = z.object({
  limit: z.coerce.number().int().min(1).max(200).default(50),
  cursor: z
    .string()
    .regex(/^\d+\.\w+$/, "must be the `next` value of an earlier page")
    .optional(),
});

export function readPage(request: Request): PageRequest {
  const { limit, cursor } = readQuery(request, pageSchema);
  const [time, id] = cursor?.split(".") ?? [];
  return { limit, after: id ? { time: Number(time), id } : undefined };
}
