import { requirePermission } from "@/lib/auth/caller";
import { parse } from "./http/request";
import type { Context, Operation } from "./operation";

/** Every call of an operation passes here. The input is read only once the caller is known to have the permission. */
export async function perform(operation: Operation, readInput: () => unknown, context: Context): Promise<unknown> {
  requirePermission(context.caller, operation.permission);
  return operation.handle(parse(operation.input, await readInput()), context);
}
