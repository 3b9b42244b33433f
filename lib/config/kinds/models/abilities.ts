import { modelInfoSchema } from "../../model-info";
import { advanced } from "./fields";

export const abilitiesShape = {
  model_info: modelInfoSchema.optional().meta(advanced("Abilities", "AutoGen's model_info. Export fills it in.")),
  model_capabilities: modelInfoSchema.optional().meta({ widget: "hidden" }),
};
