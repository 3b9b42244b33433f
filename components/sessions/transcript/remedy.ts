import type { Failure, Remedy } from "@/lib/base/errors";

/** What the chat offers for a failed run, beside a retry. */
export function remedyFor({ code, remedy }: Failure): Remedy | "open_secrets" | undefined {
  if (code === "secret_missing") return "open_secrets";
  return code === "script_ended" ? "connect_model" : remedy;
}
