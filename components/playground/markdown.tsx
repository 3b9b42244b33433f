"use client";

import { memo, type ReactNode } from "react";
import ReactMarkdown, { type Components } from "react-markdown";
import remarkGfm from "remark-gfm";

const PLUGINS = [remarkGfm];

function ExternalLink({ href, children }: { href?: string | undefined; children?: ReactNode }): ReactNode {
  return (
    <a href={href || undefined} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  );
}

const COMPONENTS: Components = {
  a: ExternalLink,
  // Loading an image would tell its host that the text was read, and could carry data out in its address.
  img: ({ src, alt }) => (
    <ExternalLink href={typeof src === "string" ? src : undefined}>Image: {alt || "open"}</ExternalLink>
  ),
  table: ({ children }) => (
    <div className="table-frame overflow-x-auto">
      <table>{children}</table>
    </div>
  ),
};

/** HTML in the text is shown as text. */
export const Markdown = memo(function Markdown({ text }: { text: string }): ReactNode {
  return (
    <div className="markdown">
      <ReactMarkdown remarkPlugins={PLUGINS} components={COMPONENTS}>
        {text}
      </ReactMarkdown>
    </div>
  );
});
