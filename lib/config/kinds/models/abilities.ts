import { z } from "zod";
import { advanced } from "./fields";
import { modelInfoSchema } from "./model-info";

export function contextWindowSchema(description: string) {
  return z.int().min(1).optional().meta({ title: "Context window", description });
}

export const abilitiesShape = {
  context_window: contextWindowSchema("In tokens. Empty means the price list's figure, else 128,000."),
  sees_images: z
    .enum(["yes", "no"])
    .optional()
    .meta({ title: "Sees images", description: "Unless you choose, the model's name decides." }),
  model_info: modelInfoSchema.optional().meta(advanced("Abilities", "AutoGen's model_info. Export fills it in.")),
  model_capabilities: modelInfoSchema.optional().meta({ widget: "hidden" }),
};
