// The settings that AutoGen has no field for, which live under the envelope's `teamwright` key.
import { z } from "zod";
import type { Kind } from "../kind";
import { containerExecutor } from "../kinds/tools/executors";
import { pythonTool } from "../kinds/tools/python-tool";
import { type FormField, formOf } from "./form";

const shared = z.object({
  timeout: z
    .number()
    .default(30)
    .meta({ title: "Time limit", description: "For one call, in seconds.", group: "Advanced" }),
  packages: z
    .array(z.string())
    .optional()
    .meta({ title: "Python packages", description: "You are asked before any is installed." }),
  approval: z
    .boolean()
    .default(false)
    .meta({ title: "Ask before each call", description: "The run waits until you approve or refuse." }),
  approval_timeout_seconds: z
    .number()
    .optional()
    .meta({ title: "Refuse if nobody answers within", description: "In seconds.", placeholder: "No limit" }),
});

export function extensionFormOf(kind: Kind): FormField[] {
  if (kind.runnable === false) return [];
  const canAsk = ["tool", "workbench", "code_executor"].includes(kind.type);
  const applies: Record<string, boolean> = {
    timeout: kind === pythonTool,
    packages: kind.type === "code_executor" && kind !== containerExecutor,
    approval: canAsk,
    approval_timeout_seconds: canAsk,
  };
  const own = kind.extension ? formOf(kind.extension) : [];
  return [...own, ...formOf(shared).filter(({ name }) => applies[name] && !own.some((field) => field.name === name))];
}
