import type { z } from "zod";
import type { Permission } from "@/lib/auth/permissions";
import type { LimitVariable } from "@/lib/base/limit-setting";
import type { Requester } from "@/lib/studio/runs/run-request";
import type { SentFile } from "@/lib/studio/sessions/views";
import type { Studio } from "@/lib/studio/studio";
import type { StreamedAnswer } from "./http/streamed-answer";

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

/** What a handler has beside its input. */
export interface Context extends Requester {
  studio: Studio;
  /** Those of a multipart form. */
  files: SentFile[];
  /** For an operation that reads a file or a header, or ends when its caller leaves, and so can be called only by its route. */
  request(): Request;
}

/**
 * The one definition of something that a caller can do. Its name is that of its export from `operations/`. Its route, its
 * OpenAPI entry, its server action and the typed call of pages and components all come from here.
 */
export interface Operation<Input extends z.ZodObject = z.ZodObject, Answer = unknown> {
  summary: string;
  permission: Permission;
  /** A route takes each field from its path, and the others from its JSON body or, if it has none, from its query. */
  input: Input;
  /** The JSON that it answers with, for the OpenAPI document. The typed call has the handler's own type. */
  answer?: z.ZodType;
  handle(input: z.output<Input>, context: Context): Promise<Answer>;

  /** Without one, only the studio's pages can call it. */
  route?: `${Method} /${string}`;
  status?: 201;
  /** It honours an `Idempotency-Key`, as every operation that starts a run does without saying so. */
  isIdempotent?: true;
  /** The field of the input that is the route's whole body. */
  bodyField?: string;
  /** The limit in MB of a JSON body that may be larger than the others. */
  bodyLimit?: LimitVariable;
  /** A body that is not a JSON object counts as none. It is for a route that was released without a body. */
  ignoresBadBody?: true;
  /** `file`: the body is a file, which the handler reads. `form`: it may be a multipart form, which has files. */
  upload?: "file" | "form";
  /** The media types of a Response or an event stream that the handler builds itself. */
  sends?: string[];
  /** The pages call its route, because Next runs a tab's server actions one at a time and this one would hold up the others. */
  isSlow?: true;
  /** `teamwright serve` has the route too. */
  isServed?: true;
  /** A narrower input that `serve` takes. */
  servedInput?: z.ZodObject;
}

/** It checks that the handler's answer fits the `answer` schema. */
export function defineOperation<
  Input extends z.ZodObject,
  Schema extends z.ZodType,
  Answer extends z.input<Schema> | Response | StreamedAnswer,
>(operation: Operation<Input, Answer> & { answer?: Schema }): Operation<Input, Answer> {
  return operation;
}
