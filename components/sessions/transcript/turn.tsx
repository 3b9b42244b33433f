"use client";

import { clsx } from "clsx";
import { GitFork, ListPlus, Users } from "lucide-react";
import { memo, type ReactNode, useDeferredValue } from "react";
import { Card } from "../../conversation/cards/card";
import { CutNotice } from "../../conversation/cards/cut-notice";
import type { Item, Turn } from "../../conversation/cards/items";
import { Markdown } from "../../conversation/markdown";
import { useConversation, useConversationStore } from "../../conversation/store";
import { useAppearances } from "../../conversation/use-appearances";
import { speakerName } from "../../parts/speaker-name";
import { toneStyle } from "../../ui/avatar";
import { buttonStyle } from "../../ui/button-style";
import { formatCount } from "../../ui/format";
import { ItemsCard } from "./for-each";
import { ItemBody } from "./item-body";
import type { TurnRow, Writing } from "./rows";
import { Speaker } from "./speaker";
import { transcriptOf } from "./turns";

interface ItemProps<Shown = Item> {
  item: Shown;
  runId: string;
  /** The run is still under way. */
  isLive: boolean;
}

/** These have a border of their own, which the selection takes over. */
const CARDS: Item["kind"][] = ["tool", "memory", "data", "output"];

function ItemAction({ label, onClick, children }: { label: string; onClick(): void; children: ReactNode }): ReactNode {
  return (
    <button
      type="button"
      aria-label={label}
      onClick={(event) => {
        event.stopPropagation();
        onClick();
      }}
      className={clsx(buttonStyle(), "h-6! text-sm after:content-[attr(aria-label)]")}
    >
      {children}
    </button>
  );
}

function ItemView({ item, runId, isLive }: ItemProps<Exclude<Item, { kind: "inner" | "items" }>>): ReactNode {
  const store = useConversationStore();
  const isSelected = useConversation(({ selected, runs }) => {
    const run = selected && runs.findLast(({ id }) => id === runId);
    return run ? transcriptOf(run).places.get(selected)?.item === item : false;
  });
  const hasTeam = useConversation(({ team }) => team !== undefined);
  const canFork = useConversation(({ runs }) => !runs.findLast(({ id }) => id === runId)?.isImported);
  const isTapped = useConversation(({ tapped }) => tapped === item.id);
  const { link, seq } = item;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: a shortcut for the pointer; the timeline's rows select by keyboard
    // biome-ignore lint/a11y/useKeyWithClickEvents: as above
    <div
      data-selected={isSelected || undefined}
      onClick={() => store.setState({ tapped: item.id, ...(item.speaker !== "user" && { selected: link }) })}
      className={clsx(
        "group/item relative scroll-my-8 rounded-md outline-accent-ink",
        isSelected && "outline",
        !CARDS.includes(item.kind) && "-mx-2 -my-1 px-2 py-1",
      )}
    >
      <ItemBody item={item} isLive={isLive} />
      {item.cut && <CutNotice reason={item.cut} />}
      {hasTeam && seq !== undefined && (
        <div
          className={clsx(
            "absolute -top-3.5 right-8 z-10 flex gap-1",
            !isSelected &&
              !isTapped &&
              "pointer-events-none opacity-0 has-focus-visible:opacity-100 group-hover/item:pointer-events-auto group-hover/item:opacity-100",
          )}
        >
          <ItemAction label="Add to test set" onClick={() => store.setState({ addingCase: { runId, seq } })}>
            <ListPlus />
          </ItemAction>
          {canFork && (
            <ItemAction label="Fork from here" onClick={() => store.setState({ forking: { runId, seq } })}>
              <GitFork />
            </ItemAction>
          )}
        </div>
      )}
    </div>
  );
}

function InnerName({ name }: { name: string }): ReactNode {
  return (
    <p style={toneStyle(useAppearances()(name).color)} className="-mb-1 truncate font-medium text-sm text-tone">
      {speakerName(name)}
    </p>
  );
}

/** Where nothing follows the fold, its last message stands for the team's answer and stays in sight. */
function InnerTeam({ item, isLast, ...rest }: ItemProps<Item & { kind: "inner" }> & { isLast: boolean }): ReactNode {
  const answer = isLast && item.items.at(-1)?.kind !== "tool" ? item.items.slice(-1) : [];
  const folded = item.items.slice(0, item.items.length - answer.length);
  const list = (items: Item[]): ReactNode =>
    items.map((inner, index) => (
      <div key={inner.id} className="grid grid-cols-1 gap-2">
        {inner.speaker !== items[index - 1]?.speaker && <InnerName name={inner.speaker} />}
        <TurnItems items={[inner]} {...rest} />
      </div>
    ));
  const names = [...new Set(folded.map(({ speaker }) => speaker))].join(", ");
  return (
    <>
      {folded.length > 0 && (
        <Card id={item.id} icon={<Users />} title={`Inside: ${names}`} status={formatCount(folded.length, "step")}>
          {list(folded)}
        </Card>
      )}
      {list(answer)}
    </>
  );
}

function TurnItems({ items, ...rest }: Omit<ItemProps, "item"> & { items: Item[] }): ReactNode {
  return items.map((item) => {
    if (item.kind === "items") return <ItemsCard key={item.id} item={item} Talk={TurnInItem} {...rest} />;
    if (item.kind === "inner") return <InnerTeam key={item.id} item={item} isLast={item === items.at(-1)} {...rest} />;
    return <ItemView key={item.id} item={item} {...rest} />;
  });
}

function TurnInItem({ turn, ...rest }: Omit<ItemProps, "item"> & { turn: Turn }): ReactNode {
  return (
    <>
      {turn.speaker !== "user" && <InnerName name={turn.speaker} />}
      <TurnItems items={turn.items} {...rest} />
    </>
  );
}

function Thinking(): ReactNode {
  return (
    <span
      role="status"
      aria-label="Working"
      className="flex h-5.5 items-center gap-1 *:size-1.5 *:animate-pulse *:rounded-full *:bg-faint"
    >
      <span />
      <span className="[animation-delay:200ms]" />
      <span className="[animation-delay:400ms]" />
    </span>
  );
}

function Reply({ speaker, text, owner, isLive }: Writing & { owner: string; isLive: boolean }): ReactNode {
  // A long reply takes longer to draw than its chunks take to come, and must not hold up typing or Stop.
  const shown = useDeferredValue(text);
  return (
    <>
      {speaker !== owner && <InnerName name={speaker} />}
      {text && shown ? (
        <div aria-busy={isLive}>
          <Markdown text={shown} />
          {!isLive && <p className="mt-1 text-muted text-sm">This reply was cut off, and is not kept.</p>}
        </div>
      ) : (
        <Thinking />
      )}
    </>
  );
}

export const TurnView = memo(function TurnView({ runId, turn, writing, isLive, goesOn }: TurnRow): ReactNode {
  const { speaker, items, duration } = turn;
  return (
    <Speaker name={speaker} duration={duration} goesOn={goesOn}>
      <TurnItems items={items} runId={runId} isLive={isLive} />
      {writing.map((reply) => (
        <Reply key={reply.speaker} {...reply} owner={speaker} isLive={isLive} />
      ))}
    </Speaker>
  );
});
