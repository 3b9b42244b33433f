"use client";

import { memo, type ReactNode, useEffect } from "react";
import ReactMarkdown, { type Components, defaultUrlTransform, type ExtraProps, type Options } from "react-markdown";
import remarkBreaks from "remark-breaks";
import remarkCjkFriendly from "remark-cjk-friendly/parseOnly";
import remarkGfm from "remark-gfm";
import { create } from "zustand";
import { CopyButton } from "../../ui/copy-button";
import "./highlight.css";
import { markDirection } from "./direction";
import { FormulaView } from "./formula-view";
import { EMBEDDED_IMAGE, MarkdownImage } from "./image";
import { insertPlaceholders, type Piece } from "./placeholders";
import { restorePlaceholders } from "./restore-placeholders";

const FENCE_WITH_LANGUAGE = /(```|~~~) ?\w/;

const useHighlighter = create<{ plugins?: Options["rehypePlugins"] }>(() => ({}));

/** The grammars are large and slow to set up, so they come with the first block of code and serve all the others. */
async function loadHighlighter(): Promise<void> {
  const { default: createHighlighter } = await import("rehype-highlight");
  if (useHighlighter.getState().plugins) return;
  const highlight = createHighlighter();
  useHighlighter.setState({ plugins: [() => highlight] });
}

/** One tilde is a range, as in 3~5, and bold text may touch Chinese or Japanese punctuation. */
function remarkPluginsFor(pieces: Piece[]): Options["remarkPlugins"] {
  return [
    [remarkGfm, { singleTilde: false }],
    remarkCjkFriendly,
    [restorePlaceholders, pieces],
    remarkBreaks,
    markDirection,
  ];
}

function textIn(node: NonNullable<ExtraProps["node"]>["children"][number]): string {
  return node.type === "element" ? node.children.map(textIn).join("") : node.value;
}

const COMPONENTS: Components = {
  a: ({ href, children }) => (
    <a href={href || undefined} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  ),
  img: ({ src, alt }) => <MarkdownImage src={typeof src === "string" ? src : ""} alt={alt || "Image"} />,
  pre: ({ node, children }) => (
    <div dir="ltr" className="relative not-first:mt-2.5">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard scrolls it */}
      <pre tabIndex={0}>{children}</pre>
      <div className="absolute top-2 right-2 flex rounded-md bg-subtle">
        <CopyButton label="Copy code" text={node ? textIn(node).replace(/\n$/, "") : ""} />
      </div>
    </div>
  ),
  span: ({ node, className, children }) => {
    const { tex, source, isDisplay } = node?.properties ?? {};
    if (typeof tex !== "string") return <span className={className}>{children}</span>;
    return <FormulaView tex={tex} source={String(source)} isDisplay={isDisplay === true} />;
  },
  table: ({ dir, children }) => (
    <div dir={dir} className="table-frame overflow-x-auto">
      <table>{children}</table>
    </div>
  ),
};

function safeUrl(url: string, attribute: string): string {
  return attribute === "src" && EMBEDDED_IMAGE.test(url) ? url : defaultUrlTransform(url);
}

/** HTML in the text is shown as text. */
export const Markdown = memo(function Markdown({ text }: { text: string }): ReactNode {
  const hasCode = FENCE_WITH_LANGUAGE.test(text);
  const plugins = useHighlighter((state) => (hasCode ? state.plugins : undefined));
  useEffect(() => {
    if (hasCode) loadHighlighter().catch(console.error);
  }, [hasCode]);
  const { marked, pieces } = insertPlaceholders(text.replace(/\r\n?/g, "\n"));
  return (
    <div className="markdown">
      <ReactMarkdown
        remarkPlugins={remarkPluginsFor(pieces)}
        rehypePlugins={plugins}
        components={COMPONENTS}
        urlTransform={safeUrl}
      >
        {marked}
      </ReactMarkdown>
    </div>
  );
});
