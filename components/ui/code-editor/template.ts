// Completion and marks for the placeholders of a template, as CodeMirror extensions.
import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  insertCompletionText,
} from "@codemirror/autocomplete";
import { type EditorState, type Extension, Facet, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, tooltips } from "@codemirror/view";
import type { TemplateSupport } from "./props";

export const templateSupport = Facet.define<TemplateSupport, TemplateSupport | undefined>({
  combine: (values) => values[0],
});

const NAME = /^[\p{L}\p{N}_.-]*/u;
/** A name that is being typed at the start of a placeholder, or as the list of a loop. */
const OPENED = /(?:\{\{-?|\{%-?\s*(?:for\s+\w+\s+in|if|elsif|unless)\s)\s*([\p{L}\p{N}_.-]*)$/u;

/** After `{{` it finishes the placeholder. Anywhere else it writes a whole one, if the user asks for the list. */
function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const [opening, typed = ""] = OPENED.exec(state.sliceDoc(Math.max(0, pos - 200), pos)) ?? [];
  if (!opening && !explicit) return null;
  const options = (state.facet(templateSupport)?.values() ?? []).map(
    ({ name, detail }, index): Completion => ({
      label: name,
      detail,
      sortText: String(index).padStart(6, "0"),
      apply(view, _completion, from, to) {
        const after = view.state.sliceDoc(to, to + 200);
        const rest = NAME.exec(after)?.[0] ?? "";
        const isClosed = /^\s*(\||-?\}\}|-?%\})/.test(after.slice(rest.length));
        const closing = isClosed || opening?.startsWith("{%") ? "" : "}}";
        const { selection } = view.state;
        view.dispatch(
          opening
            ? insertCompletionText(view.state, name + closing, from, isClosed ? to + rest.length : to)
            : insertCompletionText(view.state, `{{${name}}}`, selection.main.from, selection.main.to),
        );
      },
    }),
  );
  return { from: pos - typed.length, options };
}

function marksIn(state: EditorState): DecorationSet | undefined {
  const ranges = state
    .facet(templateSupport)
    ?.namesIn(state.doc.toString())
    ?.map(({ from, to, problem }) =>
      Decoration.mark(
        problem ? { class: "cm-unknownName", attributes: { title: `Unknown: ${problem}` } } : { class: "cm-knownName" },
      ).range(from, to),
    );
  return ranges && Decoration.set(ranges, true);
}

/** While one placeholder is half typed, the others keep their marks. */
const marks = StateField.define<DecorationSet>({
  create: (state) => marksIn(state) ?? Decoration.none,
  update: (before, { docChanged, reconfigured, state, changes }) =>
    docChanged || reconfigured ? (marksIn(state) ?? before.map(changes)) : before,
  provide: (field) => EditorView.decorations.from(field),
});

const theme = EditorView.theme({
  ".cm-line": { paddingRight: "32px" },
  ".cm-knownName": { color: "var(--accent-ink)", background: "var(--accent-soft)", borderRadius: "3px" },
  ".cm-unknownName": { color: "var(--danger)", textDecoration: "underline wavy", textUnderlineOffset: "3px" },
});

export const templateEditing: Extension = [
  autocompletion({ override: [complete], icons: false }),
  keymap.of([{ key: "Tab", run: acceptCompletion }]),
  tooltips({ position: "fixed" }),
  marks,
  theme,
];
