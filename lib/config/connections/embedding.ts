// How a collection turns text into vectors.
import { z } from "zod";
import { LOCAL_MODEL } from "../kinds/memory/knowledge";
import { httpUrlSchema } from "../kinds/models/fields";
import { SECRET_NAME } from "../secrets/references";

export const embeddingSchema = z.discriminatedUnion(
  "type",
  [
    z.object({ type: z.literal("local") }),
    z.object({ type: z.literal("keywords") }),
    z.object({
      type: z.literal("openai"),
      model: z.string().trim().min(1).meta({ title: "Model name" }),
      /** Without one, `OPENAI_BASE_URL` or OpenAI itself. */
      base_url: httpUrlSchema.optional().meta({ title: "Address" }),
      /** The name of the secret that holds the key. */
      secret: z
        .string()
        .regex(SECRET_NAME, "must be the name of a secret, such as OPENAI_API_KEY")
        .optional()
        .meta({ title: "Secret" }),
    }),
  ],
  { error: ({ code }) => (code === "invalid_union" ? 'must be "local", "keywords" or "openai"' : undefined) },
);

export type Embedding = z.output<typeof embeddingSchema>;

export function describeEmbedding(embedding: Embedding): string {
  if (embedding.type !== "openai") return embedding.type === "local" ? LOCAL_MODEL : "keywords only";
  return embedding.base_url ? `${embedding.model} at ${new URL(embedding.base_url).host}` : embedding.model;
}

/** Whether vectors made by one can be compared with those of the other. Another key changes nothing. */
export function isSameModel(left: Embedding, right: Embedding): boolean {
  if (left.type !== "openai" || right.type !== "openai") return left.type === right.type;
  return left.model === right.model && (left.base_url ?? "") === (right.base_url ?? "");
}
