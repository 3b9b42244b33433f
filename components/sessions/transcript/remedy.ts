import type { Failure } from "@/lib/base/errors";

export type Remedy = "connect model" | "open secrets" | "new session";

const CONTEXT_IS_FULL = /start a new session\.$/;
const MODEL_IS_WRONG =
  /correct the model's address|choose (another |a stronger |a )model|use another key|key may use this model|failed \(40[45]\b|not a model's reply/;

/** What the chat offers for a failed run, beside a retry. One code covers many causes, so its message decides. */
export function remedyFor({ code, message }: Failure): Remedy | undefined {
  if (code === "secret_missing") return "open secrets";
  if (code === "model_key" || code === "script_ended") return "connect model";
  if (code !== "model_failed" && code !== "model_unreachable") return undefined;
  if (CONTEXT_IS_FULL.test(message)) return "new session";
  return MODEL_IS_WRONG.test(message) ? "connect model" : undefined;
}
