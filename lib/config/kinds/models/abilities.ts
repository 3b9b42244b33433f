import { z } from "zod";
import { advanced } from "./fields";
import { modelInfoSchema } from "./model-info";

export const abilitiesShape = {
  context_window: z.int().min(1).optional().meta({
    title: "Context window",
    description: "In tokens. Empty means the price list's figure, else 128,000. Ollama is told to use this size.",
  }),
  sees_images: z
    .enum(["yes", "no"])
    .optional()
    .meta({ title: "Sees images", description: "Unless you choose, the model's name decides." }),
  model_info: modelInfoSchema.optional().meta(advanced("Abilities", "AutoGen's model_info. Export fills it in.")),
  model_capabilities: modelInfoSchema.optional().meta({ widget: "hidden" }),
};
