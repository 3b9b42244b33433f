import { z } from "zod";
import { sameJson } from "@/lib/base/json";

/**
 * The schema of a list of messages in a saved state. A frozen message, as a stored session gives to one run after
 * another, is checked once and then used as it is, so loading and comparing a state costs what is new in it.
 */
export function messageListOf<Message extends z.ZodType>(schema: Message): z.ZodType<z.output<Message>[]> {
  const checked = new WeakMap<object, z.output<Message>>();
  function read(item: unknown, index: number, context: z.RefinementCtx): z.output<Message> {
    const known = checked.get(item as object);
    if (known) return known;
    const parsed = schema.safeParse(item, { reportInput: true });
    if (!parsed.success) {
      for (const issue of parsed.error.issues) context.addIssue({ ...issue, path: [index, ...issue.path] });
      return z.NEVER;
    }
    if (!Object.isFrozen(item)) return parsed.data;
    const message = sameJson(item, parsed.data) ? (item as z.output<Message>) : parsed.data;
    checked.set(item as object, message);
    return message;
  }
  return z
    .array(z.unknown())
    .transform((items, context) => items.map((item, index) => read(item, index, context)))
    .default([]);
}
