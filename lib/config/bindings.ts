// What a tool's envelope, or a workbench's for one of its tools, takes out of the model's hands.
import { z } from "zod";
import { longestWaitSchema } from "./approval-timeout";

const NOT_BINDINGS =
  'must be an object that gives each argument its value, such as {"customer": "{{inputs.customer}}"}';

/** By an argument's name or dotted path: a template, a constant, or JSON that holds templates. */
export const bindingsSchema = z.record(z.string(), z.unknown(), NOT_BINDINGS).nullish().meta({
  title: "Bound arguments",
  description: "The model neither sees nor sets these.",
  widget: "hidden",
});

export const approvalSchema = z
  .boolean("must be true or false, or the tool would run unasked")
  .nullable()
  .default(false)
  .meta({ title: "Ask before each call", description: "The run waits until you approve or refuse." });

export const approvalTimeoutSchema = longestWaitSchema.meta({
  title: "Refuse if nobody answers within",
  description: "In seconds.",
  placeholder: "No limit",
});

export const toolSettingsSchema = z
  .record(
    z.string(),
    z.strictObject({
      arguments: bindingsSchema,
      approval: approvalSchema,
      approval_timeout_seconds: approvalTimeoutSchema,
    }),
    'must be an object with the settings of each tool under its name, such as {"refund": {"approval": true}}',
  )
  .nullish()
  .meta({ title: "Settings of single tools", description: "By the tool's name.", widget: "hidden" });
