import { python } from "@codemirror/lang-python";
import { indentUnit } from "@codemirror/language";
import { linter } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { syntaxProblemIn } from "@/lib/config/parse/python-syntax";

const syntaxLinter = linter(({ state }) => {
  const problem = state.readOnly ? undefined : syntaxProblemIn(state.doc.toString());
  return problem ? [{ ...problem, severity: "warning" }] : [];
});

export const pythonSupport: Extension = [python(), indentUnit.of("    "), syntaxLinter];
