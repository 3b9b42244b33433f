"use client";

import { BookOpen, FileText, Globe, Paperclip, Shuffle } from "lucide-react";
import type { ReactNode } from "react";
import { splitNote } from "@/lib/protocol/attachments";
import type { Image } from "@/lib/protocol/messages";
import { imageUrl } from "@/lib/protocol/raster";
import { Card, Chevron, Fold, Output } from "../../conversation/cards/card";
import type { Item } from "../../conversation/cards/items";
import { describePassages, Passages } from "../../conversation/cards/passages";
import { ToolCard } from "../../conversation/cards/tool-card";
import { Files, workFileUrl } from "../../conversation/files";
import { Markdown } from "../../conversation/markdown";
import { Picture } from "../../conversation/picture";
import { useConversation } from "../../conversation/store";
import { useAppearances } from "../../conversation/use-appearances";
import { PERSON } from "../../parts/appearance";
import { toneStyle } from "../../ui/avatar";
import { buttonStyle } from "../../ui/button-style";
import { Answers } from "./for-each";
import { Structured } from "./structured";

function Pictures({ images = [], alt }: { images: Image[] | undefined; alt: string }): ReactNode {
  if (!images.length) return null;
  return (
    <div className="flex flex-wrap items-start gap-2">
      {images.map((image, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a message never changes
        <Picture key={index} src={imageUrl(image)} alt={alt} />
      ))}
    </div>
  );
}

function CollapsedNote({
  id,
  label,
  preview,
  text,
}: {
  id: string;
  label: string;
  preview?: string;
  text: string;
}): ReactNode {
  const summary = (
    <summary className="flex list-none items-center gap-1.5 rounded-sm">
      <Chevron /> {label}
      {preview && <span className="min-w-0 flex-1 truncate [[open]>summary>&]:hidden">· {preview.slice(0, 200)}</span>}
    </summary>
  );
  return (
    <Fold id={id} summary={summary} className="text-muted">
      <p className="mt-1 ml-1.5 whitespace-pre-wrap border-l pl-3.5 wrap-anywhere">{text}</p>
    </Fold>
  );
}

/** What a person wrote is shown as they typed it. */
function Typed({ item }: { item: Item & { kind: "text" } }): ReactNode {
  const sessionId = useConversation((state) => state.session?.id ?? "");
  const { typed, note, files } = splitNote(item.text);
  return (
    <>
      {typed && (
        <p dir="auto" className="whitespace-pre-wrap text-lg wrap-anywhere">
          {typed}
        </p>
      )}
      <Pictures images={item.images} alt="Sent with the message" />
      {note && (
        <>
          <div className="flex flex-wrap gap-2">
            {[...new Map(files.map(({ name, size }) => [name, size]))].map(([name, size]) => (
              <a key={name} href={workFileUrl(sessionId, name)} download className={`${buttonStyle()} max-w-full`}>
                <Paperclip className="text-muted" />
                <span className="truncate">{name}</span>
                <span className="font-normal text-muted text-sm">{size}</span>
              </a>
            ))}
          </div>
          <CollapsedNote id={item.id} label="What the team was told of the files" text={note} />
        </>
      )}
    </>
  );
}

export function ItemBody({
  item,
  isLive,
}: {
  item: Exclude<Item, { kind: "inner" | "items" }>;
  isLive: boolean;
}): ReactNode {
  const appearanceOf = useAppearances();
  switch (item.kind) {
    case "tool":
      return <ToolCard id={item.id} use={item} isLive={isLive} />;
    case "answers":
      return <Answers id={item.id} answers={item.answers} />;
    case "files":
      return <Files files={item.files} />;
    case "output":
      return <Output text={item.text} />;
    case "data":
      return (
        <div className="overflow-x-auto rounded-lg border bg-raised px-3 py-2.5">
          <Structured value={item.value} />
        </div>
      );
    case "handoff":
      return (
        <p className="flex items-center gap-1.5 text-muted" style={toneStyle(appearanceOf(item.target).color)}>
          <Shuffle /> <span className="shrink-0">Handed off to</span>{" "}
          <span className="truncate font-medium text-tone">{item.target === "user" ? "you" : item.target}</span>
        </p>
      );
    case "thought":
      return <CollapsedNote id={item.id} label="Thought" preview={item.text} text={item.text} />;
    case "memory":
      return (
        <Card id={item.id} icon={<BookOpen />} title={describePassages(item.passages, item.memories)}>
          <Passages passages={item.passages} />
        </Card>
      );
    case "visit":
      return (
        <div className="grid grid-cols-1 gap-2">
          {item.step && <p className="whitespace-pre-wrap text-lg wrap-anywhere">{item.step}</p>}
          <Pictures images={item.images} alt="Screenshot of the page" />
          <Card id={item.id} icon={item.images ? <Globe /> : <FileText />} title={item.title}>
            <Output text={item.text} />
          </Card>
        </div>
      );
    case "text":
      return (
        <div className="grid grid-cols-1 gap-2">
          {appearanceOf(item.speaker) === PERSON ? (
            <Typed item={item} />
          ) : (
            <>
              {item.text.trim() && <Markdown text={item.text} />}
              <Pictures images={item.images} alt="Sent with the message" />
            </>
          )}
          {!item.text.trim() && !item.images?.length && <p className="text-muted italic">An empty message.</p>}
        </div>
      );
  }
}
