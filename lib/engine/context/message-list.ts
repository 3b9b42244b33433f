import { z } from "zod";
import { isObject, sameJson } from "@/lib/base/json";
import { memoizeByObject } from "@/lib/base/memoize";
import { giveWay, isSliceOver } from "@/lib/base/time-slice";
import { chatMessageSchema, llmMessageSchema, messageSchema } from "@/lib/protocol/messages";

/** The fields of a saved state that hold lists of messages. */
const LISTS = new Map<string, z.ZodType>([
  ["messages", llmMessageSchema],
  ["message_thread", messageSchema],
  ["message_buffer", chatMessageSchema],
]);

const checkedBy = memoizeByObject((_: z.ZodType) => new WeakMap<object, unknown>());

function check<Message>(schema: z.ZodType<Message>, item: unknown): z.ZodSafeParseResult<Message> {
  const checked = checkedBy(schema);
  const known = checked.get(item as object);
  if (known) return { success: true, data: known as Message };
  const parsed = schema.safeParse(item, { reportInput: true });
  if (!parsed.success || !Object.isFrozen(item)) return parsed;
  const data = sameJson(item, parsed.data) ? (item as Message) : parsed.data;
  checked.set(item as object, data);
  return { success: true, data };
}

/**
 * The schema of a list of messages in a saved state. A frozen message, as a stored session gives to one run after
 * another, is checked once and then used as it is, so loading and comparing a state costs what is new in it.
 */
export function messageListOf<Message>(schema: z.ZodType<Message>): z.ZodType<Message[]> {
  function read(item: unknown, index: number, context: z.RefinementCtx): Message {
    const parsed = check(schema, item);
    if (parsed.success) return parsed.data;
    for (const issue of parsed.error.issues) context.addIssue({ ...issue, path: [index, ...issue.path] });
    return z.NEVER;
  }
  return z
    .array(z.unknown())
    .transform((items, context) => items.map((item, index) => read(item, index, context)))
    .default([]);
}

/** Checks the frozen messages of a state in slices, so that loading it, which is done at once, finds them checked. */
export async function checkMessagesAhead(state: unknown): Promise<void> {
  for (const left = [state]; left.length; ) {
    const part = left.pop();
    if (!isObject(part)) continue;
    for (const [field, value] of Object.entries(part)) {
      const schema = LISTS.get(field);
      if (!schema || !Array.isArray(value)) left.push(value);
      else
        for (const item of value) {
          check(schema, item);
          if (isSliceOver()) await giveWay();
        }
    }
  }
}
