// A plugin's code stays on the server. The browser gets a description of each kind, which is enough for its palette
// entry, its form and its checks.
import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import type { ToolSchema } from "@/lib/protocol/messages";
import type { Kind } from "./kind";
import { addedKinds, findKind, registerKind } from "./registry";

export interface KindDescription extends Pick<Kind, "provider" | "type" | "label" | "help" | "icon" | "starter"> {
  schema: JsonObject;
  tool: ToolSchema | undefined;
}

export function describeAddedKinds(): KindDescription[] {
  return addedKinds().map(({ provider, type, label, help, icon, starter, schema, toolSchema }) =>
    JSON.parse(
      JSON.stringify({
        ...{ provider, type, label, help, icon, starter },
        schema: z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }),
        tool: toolSchema?.({}),
      }),
    ),
  );
}

export function registerDescribedKinds(descriptions: KindDescription[]): void {
  for (const { schema, tool, ...kind } of descriptions) {
    if (findKind(kind.provider)) continue;
    registerKind({ ...kind, schema: z.fromJSONSchema(schema) as z.ZodObject, ...(tool && { toolSchema: () => tool }) });
  }
}
