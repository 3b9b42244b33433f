import { toast } from "sonner";
import { callAction } from "@/app/actions/operations";
import type { BrowserRoute, InputOf, OperationName, OutcomeOf } from "@/lib/api/types";
import { isTeamwrightError, type Outcome, toFailure } from "@/lib/base/errors";
import { fillPath, outsidePath, toUrl } from "@/lib/protocol/route-url";
import { tellOtherTabs } from "./changes";
import { isWaitingForPage } from "./outage";
import { refusalOf, UNREACHABLE } from "./refusal";
import { routeOf } from "./routes";

interface CallOptions {
  signal?: AbortSignal | undefined;
  /** The body of an operation that takes a file. */
  file?: Blob | undefined;
  /** For an operation that takes a form. */
  files?: File[] | undefined;
  /** For an operation that starts a run or adds something. */
  idempotencyKey?: string | undefined;
}

function fetchRoute({ method, path, bodyField }: BrowserRoute, input: object, options: CallOptions): Promise<Response> {
  const { signal, file, files = [], idempotencyKey } = options;
  const headers = new Headers(idempotencyKey ? { "idempotency-key": idempotencyKey } : undefined);
  if (file || method === "GET" || method === "DELETE")
    return fetch(toUrl(path, input), { method, headers, body: file, signal });
  const fields = outsidePath(path, input);
  const json = JSON.stringify(bodyField ? fields[bodyField] : fields);
  const form = new FormData();
  form.set("json", json);
  for (const one of files) form.append("file", one);
  return fetch(fillPath(path, input), { method, headers, body: files.length ? form : json, signal });
}

/** For an operation that answers with a stream or a file. It never throws. */
export async function callForResponse<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
  options: CallOptions = {},
): Promise<Outcome<Response>> {
  const route = routeOf(name);
  if (!route) throw new Error(`The operation ${name} has no route.`);
  try {
    const response = await fetchRoute(route, input, options);
    return response.ok ? { value: response } : { error: await refusalOf(response) };
  } catch {
    return { error: UNREACHABLE };
  }
}

async function send<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
  options: CallOptions,
): Promise<OutcomeOf<Name>> {
  const route = routeOf(name);
  try {
    if (!route || (route.prefersAction && !options.file && !options.files?.length))
      return isWaitingForPage()
        ? { error: UNREACHABLE }
        : JSON.parse(await callAction(name, JSON.stringify(input), options.idempotencyKey));
    const { value: response, error } = await callForResponse(name, input, options);
    return error ? { error } : { value: await response.json() };
  } catch (error) {
    return { error: isTeamwrightError(error) ? toFailure(error) : UNREACHABLE };
  }
}

function isRead(name: OperationName): boolean {
  return routeOf(name)?.method === "GET" || /^(get|list)[A-Z]/.test(name);
}

/** Calls an operation: a read, an upload or slow work by its route, and the rest by the server action. It never throws. */
export async function call<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
  options: CallOptions = {},
): Promise<OutcomeOf<Name>> {
  const outcome = await send(name, input, options);
  if (!outcome.error && !isRead(name)) tellOtherTabs();
  return outcome;
}

/** Shows a failure as a toast. */
export async function reported<Result extends Outcome<unknown>>(pending: Promise<Result>): Promise<Result> {
  const outcome = await pending;
  if (outcome.error) toast.error(outcome.error.message);
  return outcome;
}
