import { clientTool } from "@/lib/config/kinds/tools/client-tool";
import { toolParameters } from "@/lib/config/schema/pydantic-schema";
import { implement } from "../builder";
import type { Tool } from "../contracts";
import { askAbout } from "./ask-about";
import { shortened } from "./result-size";

/** The caller's answer is the result. With `approve: false` it is an error. */
export const client = implement(
  clientTool,
  ({ name, description, json_schema, timeout }): Tool => ({
    schema: { name, description, parameters: toolParameters(json_schema) },
    async invoke(invocation, scope) {
      const answer = await askAbout(invocation, scope, { kind: "result", timeoutSeconds: timeout });
      if (answer.timedOut)
        return { content: `The caller gave no result within ${timeout} s.`, isError: true, isFinal: true };
      const content = shortened(answer.content ?? "The caller could not do this.");
      return { content, isError: answer.approve === false };
    },
  }),
);
