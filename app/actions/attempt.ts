import { publicFailure } from "@/lib/api/request";
import type { Outcome } from "@/lib/base/errors";

export async function attempt<Value>(work: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { error: publicFailure(error) };
  }
}
