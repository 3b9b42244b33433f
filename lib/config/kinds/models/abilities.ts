import { z } from "zod";
import { modelInfoSchema } from "../../model-info";
import { advanced } from "./fields";

export const abilitiesShape = {
  context_window: z.int().min(1).optional().meta({
    title: "Context window",
    description: "How many tokens the model takes in. Empty means that it is looked up.",
  }),
  model_info: modelInfoSchema.optional().meta(advanced("Abilities", "AutoGen's model_info. Export fills it in.")),
  model_capabilities: modelInfoSchema.optional().meta({ widget: "hidden" }),
};
