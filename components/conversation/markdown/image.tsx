"use client";

import { ImageIcon, LoaderCircle } from "lucide-react";
import { type ReactNode, useContext, useState } from "react";
import { callForResponse } from "../../api/call";
import { UNREACHABLE } from "../../api/refusal";
import { Button } from "../../ui/button";
import { workFileUrl } from "../files";
import { Picture } from "../picture";
import { ConversationContext } from "../store";

export const EMBEDDED_IMAGE = /^data:image\/(png|jpeg|gif|webp);base64,/;

/** The images that the reader has asked for, by address. They outlive the rows that show them. */
const loaded = new Map<string, string>();

/** Loading it would tell its host that the text was read, and could carry data out in its address. */
function RemoteImage({ url, alt }: { url: URL; alt: string }): ReactNode {
  const [{ isLoading, problem }, setState] = useState<{ isLoading?: boolean; problem?: string | undefined }>({});
  const src = loaded.get(url.href);
  if (src) return <Picture src={src} alt={alt} />;

  async function load(): Promise<void> {
    setState({ isLoading: true });
    const { value: response, error } = await callForResponse("fetchImage", { url: url.href });
    const image = await response?.blob().catch(() => undefined);
    if (image) loaded.set(url.href, URL.createObjectURL(image));
    setState({ problem: image ? undefined : (error ?? UNREACHABLE).message });
  }

  return (
    <span className="my-0.5 inline-flex max-w-full flex-wrap items-center gap-x-2 gap-y-1 rounded-lg border bg-subtle py-1 pr-1 pl-2.5 align-middle text-base">
      <ImageIcon className="text-muted" />
      <span className="max-w-60 truncate">{alt}</span>
      <a
        href={url.href}
        title={url.href}
        target="_blank"
        rel="noopener noreferrer"
        className="max-w-48 truncate text-sm"
      >
        {url.host}
      </a>
      <Button disabled={isLoading} onClick={load}>
        {isLoading && <LoaderCircle className="animate-spin" />} Load image
      </Button>
      {problem && (
        <span role="alert" className="basis-full text-danger text-sm">
          {problem}
        </span>
      )}
    </span>
  );
}

/** An address without a host is taken for a file that the session's code has made. */
export function MarkdownImage({ src, alt }: { src: string; alt: string }): ReactNode {
  const sessionId = useContext(ConversationContext)?.getState().session?.id;
  const [failed, setFailed] = useState<string>();
  if (/^https?:/i.test(src) && URL.canParse(src)) return <RemoteImage url={new URL(src)} alt={alt} />;
  const name = src
    .replace(/^\.\//, "")
    .replace(/(%[\da-f]{2})+/gi, (run) => new URLSearchParams(`_=${run}`).get("_") ?? "");
  const own = EMBEDDED_IMAGE.test(src) ? src : sessionId && /^[^/]/.test(name) && workFileUrl(sessionId, name);
  if (!own || failed === src) return <span className="text-muted">[{alt}]</span>;
  return <Picture src={own} alt={alt} onError={() => setFailed(src)} />;
}
