"use client";

import { startCompletion } from "@codemirror/autocomplete";
import { Annotation, Compartment, EditorState, type Extension, Transaction } from "@codemirror/state";
import { EditorView, placeholder as showPlaceholder } from "@codemirror/view";
import { Braces } from "lucide-react";
import { type ReactNode, useEffectEvent, useLayoutEffect, useRef } from "react";
import { IconButton } from "../button";
import type { SurfaceProps } from "./props";
import { editingFor, loadLanguage } from "./setup";
import { templateEditing, templateSupport } from "./template";

const settings = new Compartment();
const syntax = new Compartment();
const placeholders = new Compartment();
const fromOutside = Annotation.define<boolean>();

/** The least change that turns one text into the other, so that the cursor and the scroll position stay. */
function changeBetween(before: string, after: string): { from: number; to: number; insert: string } {
  const shortest = Math.min(before.length, after.length);
  let from = 0;
  while (from < shortest && before[from] === after[from]) from++;
  let kept = 0;
  while (kept < shortest - from && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  return { from, to: before.length - kept, insert: after.slice(from, after.length - kept) };
}

export default function CodeEditorView(props: SurfaceProps): ReactNode {
  const { id, label, value, language, placeholder, extension, hasLineNumbers, indentsWithTab, takesFocus } = props;
  const { "aria-describedby": describedBy, "aria-invalid": isInvalid, template, isOneLine } = props;
  const isReadOnly = !props.onChange;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const wasFocused = useRef(false);
  const changed = useEffectEvent((text: string) => props.onChange?.(text));
  const blurred = useEffectEvent(() => props.onBlur?.());
  const currentValue = useEffectEvent(() => value);

  useLayoutEffect(() => {
    const editor = new EditorView({
      parent: host.current ?? undefined,
      doc: currentValue(),
      extensions: [
        placeholders.of([]),
        settings.of([]),
        syntax.of([]),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((step) => step.annotation(fromOutside))) changed(state.doc.toString());
        }),
        EditorView.domEventObservers({
          focus() {
            wasFocused.current = true;
          },
          blur: () => blurred(),
        }),
      ],
    });
    view.current = editor;
    if (takesFocus) editor.focus();
    return () => editor.destroy();
  }, [takesFocus]);

  useLayoutEffect(() => {
    const extensions: Extension = [
      editingFor({ language, hasLineNumbers, indentsWithTab, isOneLine }),
      EditorState.readOnly.of(isReadOnly),
      EditorView.contentAttributes.of({
        "aria-label": label,
        tabindex: "0",
        ...(id && { id }),
        ...(describedBy && { "aria-describedby": describedBy }),
        ...(isInvalid && { "aria-invalid": "true" }),
        ...(language === "prose" && !isOneLine && { spellcheck: "true" }),
      }),
      placeholder ? showPlaceholder(placeholder) : [],
      extension ?? [],
    ];
    view.current?.dispatch({ effects: settings.reconfigure(extensions) });
  }, [
    id,
    label,
    language,
    placeholder,
    extension,
    hasLineNumbers,
    indentsWithTab,
    describedBy,
    isInvalid,
    isReadOnly,
    isOneLine,
  ]);

  useLayoutEffect(() => {
    view.current?.dispatch({
      effects: placeholders.reconfigure(template ? [templateEditing, templateSupport.of(template)] : []),
    });
  }, [template]);

  useLayoutEffect(() => {
    let isCurrent = true;
    // Without its language, as when the studio cannot be reached, the text can still be edited.
    loadLanguage(language).then(
      (support) => isCurrent && view.current?.dispatch({ effects: syntax.reconfigure(support) }),
      reportError,
    );
    return () => {
      isCurrent = false;
    };
  }, [language]);

  useLayoutEffect(() => {
    const editor = view.current;
    const [shown, wanted] = [editor?.state.doc.toString() ?? "", value.replace(/\r\n?/g, "\n")];
    if (shown === wanted) return;
    editor?.dispatch({
      changes: changeBetween(shown, wanted),
      annotations: [fromOutside.of(true), Transaction.addToHistory.of(false)],
    });
  }, [value]);

  function listValues(): void {
    const editor = view.current;
    if (!editor) return;
    // Until the user has put the cursor somewhere, a value goes at the end.
    if (!wasFocused.current) editor.dispatch({ selection: { anchor: editor.state.doc.length }, scrollIntoView: true });
    editor.focus();
    startCompletion(editor);
  }

  return (
    <div className="relative flex min-h-0 min-w-0 grow flex-col">
      <div ref={host} className="flex min-h-0 min-w-0 grow flex-col" />
      {template && (
        <IconButton
          label="Insert a value"
          className="absolute top-px right-0.5"
          onMouseDown={(event) => event.preventDefault()}
          onClick={listValues}
        >
          <Braces />
        </IconButton>
      )}
    </div>
  );
}
