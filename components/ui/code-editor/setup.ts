// CodeMirror's behaviour and look. Colours are the page's own variables, so one theme serves light and dark.
import {
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  closeCompletion,
  currentCompletions,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import {
  bracketMatching,
  foldGutter,
  foldKeymap,
  HighlightStyle,
  indentOnInput,
  syntaxHighlighting,
} from "@codemirror/language";
import { closeSearchPanel, searchKeymap } from "@codemirror/search";
import { type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, tooltips, ViewPlugin } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { CodeLanguage, SurfaceProps } from "./props";

const colors = HighlightStyle.define([
  { tag: [tags.keyword, tags.modifier], color: "var(--agent-4)" },
  { tag: [tags.string, tags.regexp], color: "var(--agent-1)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--agent-2)" },
  {
    tag: [tags.function(tags.variableName), tags.function(tags.definition(tags.variableName))],
    color: "var(--agent-0)",
  },
  { tag: [tags.propertyName, tags.typeName, tags.className], color: "var(--agent-3)" },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
]);

const SMALL_CONTROL = {
  background: "var(--raised)",
  color: "var(--ink)",
  border: "1px solid var(--line-strong)",
  borderRadius: "6px",
  fontSize: "12px",
};

const theme = EditorView.theme({
  "&": { flexGrow: 1, minHeight: 0 },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { flexGrow: 1, overflow: "auto" },
  ".cm-content": { padding: "6px 0", caretColor: "var(--ink)" },
  ".cm-line": { padding: "0 10px" },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-gutters": { background: "var(--sunken)", color: "var(--muted)", borderColor: "var(--line)" },
  ".cm-lineNumbers .cm-gutterElement": { padding: "0 4px 0 12px" },
  ".cm-foldPlaceholder": { background: "var(--hover)", color: "var(--muted)", border: "none", padding: "0 6px" },
  "&.cm-focused .cm-matchingBracket, .cm-searchMatch": { background: "var(--accent-soft)" },
  ".cm-panels": { background: "var(--subtle)", color: "var(--ink)", zIndex: 1 },
  ".cm-panels-bottom": { borderColor: "var(--line)" },
  ".cm-button, .cm-button:active, .cm-textfield": SMALL_CONTROL,
  ".cm-tooltip": {
    background: "var(--raised)",
    color: "var(--ink)",
    border: "1px solid var(--line)",
    borderRadius: "8px",
    boxShadow: "0 8px 28px rgb(var(--shadow) / 0.14)",
    maxWidth: "min(560px, 90vw)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { padding: "4px", fontFamily: "var(--font-mono)", maxHeight: "16em" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "3px 8px", borderRadius: "4px", fontSize: "12px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": {
    background: "var(--accent-soft)",
    color: "var(--ink)",
  },
  ".cm-completionDetail": { color: "var(--muted)", fontFamily: "var(--font-sans)", fontStyle: "normal" },
  ".cm-completionMatchedText": { textDecoration: "none", fontWeight: 600 },
  ".cm-tooltip.cm-completionInfo, .cm-diagnostic, .cm-help": { padding: "6px 10px", fontSize: "12px" },
  ".cm-diagnostic-error, .cm-diagnostic-warning": { border: "none" },
  ".cm-diagnosticAction": { ...SMALL_CONTROL, padding: "2px 8px" },
});

/** Escape first closes the editor's own list or search panel. It is heard before any dialog around the editor hears it. */
const ownEscape = ViewPlugin.define((view) => {
  function close(event: KeyboardEvent): void {
    if (event.key !== "Escape" || !view.dom.contains(document.activeElement)) return;
    if (currentCompletions(view.state).length ? closeCompletion(view) : closeSearchPanel(view)) event.stopPropagation();
  }
  addEventListener("keydown", close, true);
  return { destroy: () => removeEventListener("keydown", close, true) };
});

const EDITING = [ownEscape, history(), keymap.of([...defaultKeymap, ...historyKeymap]), theme];

const PROSE = [EditorView.lineWrapping, EditorView.theme({ ".cm-scroller": { font: "inherit" } })];

const CODE = [
  keymap.of(closeBracketsKeymap),
  closeBrackets(),
  bracketMatching(),
  indentOnInput(),
  autocompletion({ icons: false }),
  syntaxHighlighting(colors),
  tooltips({ position: "fixed" }),
  EditorView.theme({ ".cm-scroller": { fontFamily: "var(--font-mono)", fontSize: "12px", lineHeight: "18px" } }),
];

const GUTTERS = [lineNumbers(), foldGutter(), keymap.of([...searchKeymap, ...foldKeymap])];
const TAB = keymap.of([indentWithTab]);
const ONE_LINE = [
  Prec.high(keymap.of([{ key: "Enter", run: () => true }])),
  Prec.high(EditorView.theme({ ".cm-content": { padding: "5px 0" } })),
];

export function editingFor({
  language,
  hasLineNumbers,
  indentsWithTab,
  isOneLine,
}: Pick<SurfaceProps, "language" | "hasLineNumbers" | "indentsWithTab" | "isOneLine">): Extension {
  return [
    language === "prose" ? PROSE : CODE,
    EDITING,
    hasLineNumbers ? GUTTERS : [],
    indentsWithTab ? TAB : [],
    isOneLine ? ONE_LINE : [],
  ];
}

export async function loadLanguage(language: CodeLanguage): Promise<Extension> {
  switch (language) {
    case "python":
      return (await import("./python")).pythonSupport;
    case "typescript":
      return (await import("@codemirror/lang-javascript")).javascript({ typescript: true });
    case "json":
      return (await import("@codemirror/lang-json")).json();
    default:
      return [];
  }
}
