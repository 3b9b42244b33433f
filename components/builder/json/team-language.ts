// Completion, help and problems for a team's JSON, as CodeMirror extensions.
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  startCompletion,
} from "@codemirror/autocomplete";
import { linter, lintGutter, lintKeymap, type Diagnostic as Mark } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, ViewPlugin } from "@codemirror/view";
import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import type { Path } from "@/lib/base/json";
import { applyFix, diagnose, type Fix } from "@/lib/config/validate/diagnostics";
import { useRevealed } from "../reveal";
import { readTeam, writeTeam } from "./read-team";
import { helpAt, type Suggestion, suggestionsAt } from "./suggestions";

/** The value at `path`. For an object, a list or a value that is missing, the key or the bracket that opens the place. */
function rangeOf(tree: Node | undefined, path: Path): { from: number; to: number } {
  const node = tree && findNodeAtLocation(tree, [...path]);
  if (!node) return path.length ? rangeOf(tree, path.slice(0, -1)) : { from: 0, to: 0 };
  const key = node.parent?.type === "property" ? node.parent.children?.[0] : undefined;
  const { offset, length } = node.children ? (key ?? { offset: node.offset, length: 1 }) : node;
  return { from: offset, to: offset + length };
}

function fixText(view: EditorView, fix: Fix): void {
  const { team } = readTeam(view.state.doc.toString());
  if (!team) return;
  const insert = writeTeam(applyFix(team, fix));
  view.dispatch({
    changes: { from: 0, to: view.state.doc.length, insert },
    selection: { anchor: rangeOf(parseTree(insert), fix.path).to },
    scrollIntoView: true,
  });
}

function marksIn({ state }: EditorView): Mark[] {
  const text = state.doc.toString();
  const reading = readTeam(text);
  if (!reading.team) {
    const from = Math.min(reading.offset, text.length);
    return [{ from, to: Math.min(from + 1, text.length), severity: "error", message: reading.problem }];
  }
  const tree = parseTree(text);
  return diagnose(reading.team).map(({ path, severity, message, fix }) => ({
    ...rangeOf(tree, path),
    severity,
    message,
    actions: fix ? [{ name: fix.label, apply: (view) => fixText(view, fix) }] : [],
  }));
}

/** Writes the suggestion over the word from `from` to `to`, with the comma that the next line needs. */
function insert(view: EditorView, { key, value }: Suggestion, from: number, to: number): void {
  const after = view.state.sliceDoc(to, to + 400);
  const [indent] = /^\s*/.exec(view.state.doc.lineAt(from).text) ?? [""];
  const json = JSON.stringify(value, null, 2).replaceAll("\n", `\n${indent}`);
  const hasValue = key !== undefined && /^\s*:/.test(after);
  const text = key === undefined ? json : hasValue ? JSON.stringify(key) : `${JSON.stringify(key)}: ${json}`;
  const isEmpty = !hasValue && /^(""|\[\]|\{\})$/.test(json);
  view.dispatch({
    changes: { from, to, insert: /^\s*["{]/.test(after) ? `${text},` : text },
    selection: { anchor: from + text.length - Number(isEmpty) },
    userEvent: "input.complete",
    scrollIntoView: true,
  });
  if (isEmpty && value === "") startCompletion(view);
}

/** The word around `position`, with its quotes. */
function wordAt({ state, pos }: Pick<CompletionContext, "state" | "pos">): { from: number; to: number } {
  const [before = ""] = /"?[\w.]*$/.exec(state.sliceDoc(Math.max(0, pos - 200), pos)) ?? [];
  const [after = ""] = (before.startsWith('"') ? /^[\w.]*"?/ : /^[\w.]*/).exec(state.sliceDoc(pos, pos + 200)) ?? [];
  return { from: pos - before.length, to: pos + after.length };
}

function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const { from, to } = wordAt(context);
  const line = state.doc.lineAt(pos);
  const quotesBefore = state.sliceDoc(line.from, from).replace(/\\./g, "").split('"').length - 1;
  const isInText = quotesBefore % 2 === 1;
  if (isInText || (from === pos && !explicit)) return null;
  const options = suggestionsAt(state.doc.toString(), from, to).map(
    (suggestion): Completion => ({
      label: suggestion.label,
      detail: suggestion.detail,
      info: suggestion.help,
      apply(view, _completion, _from, end) {
        const word = wordAt({ state: view.state, pos: end });
        insert(view, suggestion, word.from, word.to);
      },
    }),
  );
  return { from: state.sliceDoc(from, from + 1) === '"' && from < pos ? from + 1 : from, options };
}

const help = hoverTooltip(
  ({ state }, pos) => {
    const text = helpAt(state.doc.toString(), pos);
    if (!text) return null;
    const dom = Object.assign(document.createElement("div"), { className: "cm-help", textContent: text });
    return { pos, above: true, create: () => ({ dom }) };
  },
  { hideOnChange: true },
);

/** The list of problems leads to its place in the text. */
const followsProblems = ViewPlugin.define((view) => ({
  destroy: useRevealed.subscribe(({ path }) => {
    const { from, to } = rangeOf(parseTree(view.state.doc.toString()), path);
    view.dispatch({ selection: { anchor: from, head: to }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
    view.focus();
  }),
}));

export const teamLanguage: Extension = [
  autocompletion({ override: [complete] }),
  linter(marksIn, { delay: 300 }),
  lintGutter(),
  keymap.of(lintKeymap),
  help,
  followsProblems,
];
