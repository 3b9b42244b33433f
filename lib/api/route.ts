import type { z } from "zod";
import type { Studio } from "@/lib/studio/studio";
import type { EventStream } from "./event-stream";

type PathParameters<Path extends string> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | PathParameters<Rest>
  : Path extends `${string}:${infer Name}{.+}`
    ? Name
    : Path extends `${string}:${infer Name}`
      ? Name
      : never;

export interface Call<Path extends string, Query, Body> {
  studio: Studio;
  request: Request;
  params: Record<PathParameters<Path>, string>;
  query: Query;
  body: Body;
}

/** The one definition of a route. Its checks, its types and its part of the OpenAPI document all come from here. */
export interface Route<
  Path extends string = string,
  Query extends z.ZodObject = z.ZodObject,
  Body extends z.ZodType = z.ZodType,
  Answer extends z.ZodType = z.ZodType,
> {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  path: Path;
  /** Its `operationId`. */
  name: string;
  summary: string;
  query?: Query;
  body?: Body;
  /** The body is a file as it is on disk, which the handler reads. */
  takesFile?: true;
  /** The body may be a multipart form instead, with a `task` and files, which the handler reads. */
  takesForm?: true;
  /** The JSON that it answers with. */
  answer?: Answer;
  /** The media types of a Response that it builds itself. */
  sends?: string[];
  status?: 201;
  /** `serve` has it too. It can change neither the team nor the studio's settings. */
  isServed?: true;
  /** A narrower body that `serve` takes. */
  servedBody?: z.ZodType<z.output<NoInfer<Body>>>;
  handle(call: Call<Path, z.output<Query>, z.output<Body>>): Promise<z.input<Answer> | Response | EventStream>;
}

export function defineRoute<
  Path extends string,
  Query extends z.ZodObject,
  Body extends z.ZodType,
  Answer extends z.ZodType = z.ZodNever,
>(route: Route<Path, Query, Body, Answer>): Route {
  return route as unknown as Route;
}
