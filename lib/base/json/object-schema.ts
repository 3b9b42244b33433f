import { z } from "zod";
import { isObject, type JsonObject } from "./index";

export const jsonObjectSchema = z
  .custom<JsonObject>(isObject, { error: "must be a JSON object" })
  .meta({ type: "object" });
