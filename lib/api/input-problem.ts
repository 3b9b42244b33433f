// What a person is told about a wrong input. A program is told the field's own name instead.
import { z } from "zod";
import { explainIssue, isMissing } from "@/lib/base/explain-issue";

function fieldsOf(schema: z.core.$ZodType, name: string): z.core.$ZodType[] {
  if (schema instanceof z.ZodObject) return [schema.shape[name] ?? []].flat();
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => fieldsOf(option, name));
  if (schema instanceof z.ZodArray) return fieldsOf(schema.element, name);
  return "innerType" in schema._zod.def ? fieldsOf(schema._zod.def.innerType as z.core.$ZodType, name) : [];
}

/** The `title` in the field's `.meta()`, or else its name as words. */
function titleOf(schema: z.ZodType, path: PropertyKey[]): string {
  const names = path.filter((step) => typeof step === "string");
  const [field] = names.reduce<z.core.$ZodType[]>((all, name) => all.flatMap((one) => fieldsOf(one, name)), [schema]);
  const title = (field && z.globalRegistry.get(field)?.title) ?? names.at(-1) ?? "input";
  return title.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").replace(/\b[A-Z](?=[a-z])/g, (letter) => letter.toLowerCase());
}

function problemOf(issue: z.core.$ZodIssue): string {
  if (issue.code === "too_big" && typeof issue.input === "string") {
    const [length, most] = [issue.input.length, issue.maximum].map((count) => count.toLocaleString("en"));
    return `has ${length} characters; shorten it to ${most} or fewer`;
  }
  return isMissing(issue) ? "is empty; fill it in" : explainIssue(issue);
}

/** Such as "The title has 340 characters; shorten it to 200 or fewer." */
export function describeInputProblem(schema: z.ZodType, { issues: [issue] }: z.ZodError): string {
  return issue ? `The ${titleOf(schema, issue.path)} ${problemOf(issue)}.` : "The input is not valid.";
}
