"use client";

import { clsx } from "clsx";
import { diffWordsWithSpace } from "diff";
import { CornerDownRight, Shuffle, Wrench } from "lucide-react";
import { memo, type ReactNode } from "react";
import { splitNote } from "@/lib/protocol/attachments";
import { imageUrl } from "@/lib/protocol/raster";
import { AttachedNames } from "../../conversation/attached-names";
import { CutNotice } from "../../conversation/cards/cut-notice";
import { StubMark } from "../../conversation/cards/stub-mark";
import { Markdown } from "../../conversation/markdown";
import { useAppearances } from "../../conversation/use-appearances";
import { PERSON } from "../../parts/appearance";
import { speakerName } from "../../parts/speaker-name";
import { Avatar, toneStyle } from "../../ui/avatar";
import type { Entry } from "./entries";

const MOST_WORDS_CHANGED = 60;
const LEAST_SHARE_KEPT = 0.5;
const CARD_LENGTH = 2000;
const PLAIN = "whitespace-pre-wrap text-lg wrap-anywhere";
const MARKUP = /[*`|[$\\]|^[ \t]*([#>-]|\d+\.)/m;

/** The text with the words that `other` lacks marked, if the two are alike enough for that to help. */
function withChangesMarked(text: string, other: string | undefined): ReactNode[] | undefined {
  if (other === undefined || other === text) return undefined;
  const changes = diffWordsWithSpace(other, text, { maxEditLength: MOST_WORDS_CHANGED });
  const kept = changes?.reduce((sum, { added, removed, value }) => sum + (added || removed ? 0 : value.length), 0) ?? 0;
  if (kept < LEAST_SHARE_KEPT * Math.max(text.length, other.length)) return undefined;
  return changes?.map(({ added, removed, value }, index) => {
    if (!added) return removed ? null : value;
    return (
      // biome-ignore lint/suspicious/noArrayIndexKey: the pieces of a text have no other identity
      <mark key={index} className="rounded-xs bg-warning/25 text-ink">
        {value}
      </mark>
    );
  });
}

export function SpeakerMessage({ speaker, children }: { speaker: string; children: ReactNode }): ReactNode {
  const appearance = useAppearances()(speaker);
  return (
    <article aria-label={speakerName(speaker)} style={toneStyle(appearance.color)} className="flex gap-2.5">
      <Avatar {...appearance} />
      <div className="grid min-w-0 grow grid-cols-1 gap-1">
        <p className="truncate font-medium text-tone">{speakerName(speaker)}</p>
        {children}
      </div>
    </article>
  );
}

function Card({
  entry: { kind, name, text, isError, stubbed },
  other,
}: {
  entry: Entry;
  other: string | undefined;
}): ReactNode {
  const shown = text.slice(0, CARD_LENGTH);
  const body = "whitespace-pre-wrap font-mono text-sm wrap-anywhere";
  return (
    <div className="rounded-lg border bg-raised px-2.5 py-1.5">
      {name !== undefined && (
        <p className={clsx("flex items-center gap-1.5 text-sm", isError ? "text-danger" : "text-muted")}>
          {kind === "call" ? <Wrench /> : <CornerDownRight />}
          <span className="truncate">{kind === "call" ? name : `${name} ${isError ? "failed" : "returned"}`}</span>
          {stubbed && <StubMark source={stubbed} />}
        </p>
      )}
      <p className={body}>{withChangesMarked(shown, other?.slice(0, CARD_LENGTH)) ?? shown}</p>
      {text.length > CARD_LENGTH && (
        <details>
          <summary className="text-accent-ink text-sm">The rest</summary>
          <p className={body}>{text.slice(CARD_LENGTH)}</p>
        </details>
      )}
    </div>
  );
}

/** Changed words are marked in the paragraphs that have no markup. A fenced block or a formula may span paragraphs. */
function Reply({ text, other }: { text: string; other: string | undefined }): ReactNode {
  if (other === undefined || /```|~~~|\$\$|\\\[/.test(text)) return <Markdown text={text} />;
  const others = other.split(/\n{2,}/);
  return text.split(/\n{2,}/).map((paragraph, index) => {
    const marked = !MARKUP.test(paragraph) && withChangesMarked(paragraph, others[index]);
    return (
      // biome-ignore lint/suspicious/noArrayIndexKey: a stored message never changes
      <div key={index} className="not-last:mb-1.5">
        {marked ? (
          <p dir="auto" className={PLAIN}>
            {marked}
          </p>
        ) : (
          <Markdown text={paragraph} />
        )}
      </div>
    );
  });
}

function Typed({ text, other }: { text: string; other: string | undefined }): ReactNode {
  const { typed, files } = splitNote(text);
  return (
    <>
      <p dir="auto" className={PLAIN}>
        {withChangesMarked(typed, other && splitNote(other).typed) ?? typed}
      </p>
      <AttachedNames files={files} />
    </>
  );
}

function Body({ entry, other }: { entry: Entry; other: string | undefined }): ReactNode {
  const { kind, speaker, name, text, images } = entry;
  const isHuman = useAppearances()(speaker) === PERSON;
  if (kind === "handoff")
    return (
      <>
        {!text.startsWith("Transferred to ") && <Markdown text={text} />}
        <p className="flex items-center gap-1.5 text-muted">
          <Shuffle /> Handed off to <span className="truncate font-medium text-ink">{name}</span>
        </p>
      </>
    );
  if (kind !== "text") return <Card entry={entry} other={other} />;
  return (
    <>
      {isHuman ? <Typed text={text} other={other} /> : <Reply text={text} other={other} />}
      {entry.cut && <CutNotice reason={entry.cut} />}
      {images?.map(({ data }) => (
        <img
          key={data.slice(-64)}
          src={imageUrl({ data })}
          alt="Sent with the message"
          className="max-h-48 max-w-full rounded-lg border"
        />
      ))}
    </>
  );
}

interface EntryViewProps {
  entry: Entry;
  /** The text beside it, where changed words are to be marked. */
  other: string | undefined;
  /** The entry above has the same speaker. */
  continues: boolean;
}

export const EntryView = memo(function EntryView({ entry, other, continues }: EntryViewProps): ReactNode {
  if (entry.kind === "end")
    return (
      <p className={clsx("py-1 text-center text-sm wrap-anywhere", entry.isError ? "text-danger" : "text-muted")}>
        {entry.text}
      </p>
    );
  const body = <Body entry={entry} other={other} />;
  return continues ? (
    <div className="-mt-2 pl-8.5">{body}</div>
  ) : (
    <SpeakerMessage speaker={entry.speaker}>{body}</SpeakerMessage>
  );
});
