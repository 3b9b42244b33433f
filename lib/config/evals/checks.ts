// What a test case can ask of a try.
import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { componentSchema } from "../fields";
import { OPERATORS } from "../rules/rule";

/** Turns the check into its opposite: the answer lacks the text, or the tool was not called. */
const not = z.boolean().optional();
const text = z.string().min(1);

export const checkSchema = z.discriminatedUnion("type", [
  /** As whole words, whatever the case. Of a list, any one will do. */
  z.strictObject({ type: z.literal("holds"), text: z.union([text, z.array(text).min(1)]), not }),
  z.strictObject({ type: z.literal("equals"), text: z.string(), not }),
  z.strictObject({ type: z.literal("matches"), pattern: text, ignoreCase: z.boolean().optional(), not }),
  /** A field of a structured answer, tested as an edge's rule tests it. */
  z.strictObject({
    type: z.literal("field"),
    field: text,
    op: z.enum(OPERATORS),
    value: z.union([z.string(), z.number(), z.boolean(), z.null()]).optional(),
  }),
  /** Who gave the answer. */
  z.strictObject({ type: z.literal("agent"), name: text, not }),
  /** `arguments` need only be among those of the call. */
  z.strictObject({ type: z.literal("tool"), name: text, arguments: jsonObjectSchema.optional(), not }),
  z.strictObject({ type: z.literal("max_turns"), limit: z.int().nonnegative() }),
  z.strictObject({ type: z.literal("max_cost"), limit: z.number().nonnegative() }),
  z.strictObject({ type: z.literal("max_seconds"), limit: z.number().positive() }),
  /** A Python or TypeScript function tool, which runs in the sandbox. */
  z.strictObject({ type: z.literal("function"), function: componentSchema }),
  z.strictObject({ type: z.literal("rubric"), text }),
  /** A check from a file that we cannot make. Its case never passes. */
  z.strictObject({ type: z.literal("unknown"), name: z.string(), source: z.string() }),
]);

export type Check = z.output<typeof checkSchema>;
