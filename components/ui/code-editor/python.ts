import { python } from "@codemirror/lang-python";
import { indentUnit } from "@codemirror/language";
import { linter } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { syntaxSlipIn } from "@/lib/config/parse/python-syntax";

const syntaxLinter = linter(({ state }) => {
  const slip = state.readOnly ? undefined : syntaxSlipIn(state.doc.toString());
  return slip ? [{ ...slip, severity: "warning" }] : [];
});

export const pythonSupport: Extension = [python(), indentUnit.of("    "), syntaxLinter];
