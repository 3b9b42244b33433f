"use client";

import { clsx } from "clsx";
import { Maximize2, X } from "lucide-react";
import { Dialog } from "radix-ui";
import { lazy, type ReactNode, Suspense, useState } from "react";
import { IconButton } from "../button";
import { buttonStyle } from "../button-style";
import { useIsInBrowser } from "../use-is-in-browser";
import type { CodeProps, SurfaceProps } from "./props";

const View = lazy(() => import("./view"));

/** An editor that fills its parent and has no frame. Until CodeMirror has loaded, the text holds its place. */
export function CodeSurface(props: SurfaceProps): ReactNode {
  const isInBrowser = useIsInBrowser();
  const font = props.language === "prose" ? "whitespace-pre-wrap" : "whitespace-pre font-mono text-sm";
  const text = (
    <div
      aria-busy
      className={clsx("min-h-0 grow overflow-hidden px-2.5", props.isOneLine ? "py-1.25" : "py-1.5", font)}
    >
      {props.value || " "}
    </div>
  );
  return <Suspense fallback={text}>{isInBrowser ? <View {...props} /> : text}</Suspense>;
}

/** A form's editor for prompts and code. Tab moves on to the next field; in the large window, it indents code. */
export function CodeEditor({ className, ...props }: CodeProps & { className?: string }): ReactNode {
  const [isExpanded, setIsExpanded] = useState(false);
  const isCode = props.language !== "prose";
  return (
    <Dialog.Root open={isExpanded} onOpenChange={setIsExpanded}>
      <div
        className={clsx(
          "group/editor relative flex max-h-80 min-w-0 flex-col rounded-md border bg-raised transition",
          "has-[.cm-focused]:border-accent-ink has-[.cm-focused]:ring-2 has-[.cm-focused]:ring-accent/15",
          props["aria-invalid"] && "border-danger",
          className,
        )}
      >
        <CodeSurface {...props} />
        {!props.isOneLine && (
          <Dialog.Trigger asChild>
            <IconButton
              label="Open in a large window"
              className={clsx(
                "absolute right-0.5 bottom-0.5 bg-raised",
                !isCode && "opacity-0 group-focus-within/editor:opacity-100 group-hover/editor:opacity-100",
              )}
            >
              <Maximize2 />
            </IconButton>
          </Dialog.Trigger>
        )}
      </div>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 bg-black/40" />
        <Dialog.Content
          onOpenAutoFocus={(event) => event.preventDefault()}
          className="fixed inset-0 z-40 m-auto flex h-[84vh] w-220 max-w-[calc(100vw-2rem)] flex-col overflow-hidden rounded-xl border bg-raised shadow-float outline-none"
        >
          <div className="flex h-12 shrink-0 items-center gap-3 border-b pr-2.5 pl-4">
            <Dialog.Title className="truncate font-semibold">{props.label}</Dialog.Title>
            <Dialog.Description className="grow text-muted text-sm">
              {props.onChange && "Your edits are kept. "}Escape closes this window.
            </Dialog.Description>
            <Dialog.Close aria-label="Close" className={buttonStyle("ghost", "icon")}>
              <X />
            </Dialog.Close>
          </div>
          <div className={clsx("flex min-h-0 grow flex-col", !isCode && "p-2")}>
            <CodeSurface {...props} id={undefined} hasLineNumbers={isCode} indentsWithTab={isCode} takesFocus />
          </div>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
