"use client";

import { type ReactNode, useState } from "react";
import type { Image } from "@/lib/protocol/messages";
import { imageUrl } from "@/lib/protocol/raster";

const FOLDED_LENGTH = 600;

/** One labelled piece of a request, a reply or a result. */
export interface Part {
  label: string;
  text: string;
  images?: Image[] | undefined;
  isCode?: boolean;
}

/** A long text shows its beginning, and the rest on request. */
function PartCard({ label, text, images = [], isCode }: Part): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const isLong = text.length > FOLDED_LENGTH * 1.5;
  return (
    <div className="rounded-lg border bg-raised px-2.5 py-1.5">
      <p className="truncate text-muted text-xs">{label}</p>
      <p dir="auto" className={`whitespace-pre-wrap text-sm wrap-anywhere ${isCode ? "font-mono" : ""}`}>
        {isLong && !isOpen ? `${text.slice(0, FOLDED_LENGTH)}…` : text}
        {!text && !images.length && <span className="text-muted italic">Empty</span>}
      </p>
      {isLong && (
        <button type="button" className="text-accent-ink text-sm" onClick={() => setIsOpen(!isOpen)}>
          {isOpen ? "Show less" : `Show all ${text.length.toLocaleString("en")} characters`}
        </button>
      )}
      {images.map(({ data }) => (
        <img key={data.slice(-64)} src={imageUrl({ data })} alt="Sent to the model" className="my-1 max-h-40 rounded" />
      ))}
    </div>
  );
}

export function PartCards({ parts }: { parts: Part[] }): ReactNode {
  // biome-ignore lint/suspicious/noArrayIndexKey: what was recorded never changes order
  return parts.map((part, index) => <PartCard key={index} {...part} />);
}
