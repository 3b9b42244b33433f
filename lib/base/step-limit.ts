// References and unions let a small schema stand for any amount of work. Code that follows them counts its steps here,
// so that it gives up at the same point on every machine and in every replay. A step is about 0.1 µs.
import { TeamwrightError } from "./errors";
import { limitSetting } from "./limit-setting";

const SETTING = "TEAMWRIGHT_MAX_CHECK_STEPS";
const CHARACTERS_PER_STEP = 16;

/** The work is synchronous, so at most one is under way. */
let current: { subject: string; limit: number; left: number } | undefined;

/** `subject` starts the error's sentence. A call inside another shares the steps of the outer one. */
export function withStepLimit<Result>(subject: string, work: () => Result): Result {
  const outer = current;
  if (!outer) {
    const limit = limitSetting(SETTING);
    current = { subject, limit, left: limit };
  }
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    throw new TeamwrightError("too_large", `${subject} meets too long a chain of references; shorten it.`);
  } finally {
    current = outer;
  }
}

/** Outside `withStepLimit` it does nothing. */
export function spendSteps(count: number): void {
  if (!current) return;
  current.left -= count;
  if (current.left >= 0) return;
  throw new TeamwrightError(
    "too_large",
    `${current.subject} takes more than ${current.limit.toLocaleString("en")} steps; make it smaller, with fewer references and alternatives, or raise ${SETTING}.`,
  );
}

export function spendOnText(text: string): string {
  spendSteps(1 + text.length / CHARACTERS_PER_STEP);
  return text;
}

/** Counts the value as it would be written out, so a part that it holds many times counts each time. */
export function spendOnJson<Value>(value: Value): Value {
  if (!current) return value;
  if (typeof value === "string") spendOnText(value);
  else spendSteps(1);
  if (Array.isArray(value)) for (const item of value) spendOnJson(item);
  else if (typeof value === "object" && value !== null)
    for (const key in value) spendOnJson(value[spendOnText(key) as typeof key]);
  return value;
}

/** For work that may be left out. It never takes the second half of the steps, which the rest may need. */
export function spendIfSpare(count: number): boolean {
  if (current && current.left - count < current.limit / 2) return false;
  spendSteps(count);
  return true;
}

export function isOutOfSteps(): boolean {
  return current !== undefined && current.left < 0;
}
