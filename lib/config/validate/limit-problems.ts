import { z } from "zod";
import { explainIssue } from "@/lib/base/explain-issue";
import type { Path } from "@/lib/base/json";
import { longestWaitSchema } from "../approval-timeout";
import { budgetSchema } from "../budget";
import { type Component, extensionOf } from "../component";
import { fieldTitle } from "../forms/field-title";

interface Problem {
  severity: "error" | "warning";
  path: Path;
  message: string;
}

const limitsSchema = z.object({
  budget: budgetSchema.nullish(),
  approval_timeout_seconds: longestWaitSchema.meta({ title: "Refuse if nobody answers within" }),
});

/** A limit that cannot be read is an error, because ignoring it would let a run spend or wait without one. */
export function limitProblems(component: Component, place: Path): Problem[] {
  const extension = extensionOf(component);
  if (extension.budget && place.length) {
    const message = "Only the outermost team's budget counts; move this one there, or remove it.";
    return [{ severity: "warning", path: ["teamwright", "budget"], message }];
  }
  return (limitsSchema.safeParse(extension, { reportInput: true }).error?.issues ?? []).map((issue) => {
    const message = `${fieldTitle(limitsSchema, extension, issue.path as Path)} ${explainIssue(issue)}.`;
    return { severity: "error", path: ["teamwright", ...(issue.path as Path)], message };
  });
}
