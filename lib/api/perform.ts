import { requirePermission } from "@/lib/auth/caller";
import { TeamwrightError } from "@/lib/base/errors";
import { parse } from "./http/request";
import { describeInputProblem } from "./input-problem";
import type { Context, Operation } from "./operation";

function parseForPerson({ input: schema }: Operation, input: unknown): Record<string, unknown> {
  const parsed = schema.safeParse(input, { reportInput: true });
  if (parsed.success) return parsed.data;
  throw new TeamwrightError("bad_request", describeInputProblem(schema, parsed.error));
}

/** Every call of an operation passes here. The input is read only once the caller is known to have the permission. */
export async function perform(operation: Operation, readInput: () => unknown, context: Context): Promise<unknown> {
  requirePermission(context.caller, operation.permission);
  const sent = await readInput();
  const input = context.source === "studio" ? parseForPerson(operation, sent) : parse(operation.input, sent);
  return operation.handle(input, context);
}
