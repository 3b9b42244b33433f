"use client";

import { clsx } from "clsx";
import { ChevronRight, Shuffle } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { useCast } from "../teams/use-cast";
import { Avatar, toneStyle } from "../ui/avatar";
import { Files } from "./files";
import { Markdown } from "./markdown";
import { useConversation, useConversationStore } from "./store";
import { ToolCard } from "./tool-card";
import type { Item } from "./turns";

export function displayName(speaker: string): string {
  return speaker === "user" ? "You" : speaker;
}

export function Speaker({ name, children }: { name: string; children: ReactNode }): ReactNode {
  const look = useCast()(name);
  return (
    <article aria-label={displayName(name)} style={toneStyle(look.color)} className="flex gap-2.5">
      <Avatar {...look} />
      <div className="grid min-w-0 grow grid-cols-1 gap-2.5">
        <p className="-mb-1 truncate font-medium text-tone">{displayName(name)}</p>
        {children}
      </div>
    </article>
  );
}

function ItemBody({ item, isLive, isHuman }: ItemProps): ReactNode {
  const cast = useCast();
  switch (item.kind) {
    case "tool":
      return <ToolCard item={item} isLive={isLive} />;
    case "files":
      return <Files files={item.files} />;
    case "data":
      return (
        <pre className="overflow-x-auto rounded-lg border bg-subtle p-3 font-mono text-sm">
          {JSON.stringify(item.value, null, 2)}
        </pre>
      );
    case "handoff":
      return (
        <p className="flex items-center gap-1.5 text-muted" style={toneStyle(cast(item.target).color)}>
          <Shuffle /> Handed off to{" "}
          <span className="font-medium text-tone">{item.target === "user" ? "you" : item.target}</span>
        </p>
      );
    case "thought":
      return (
        <details className="group text-muted">
          <summary className="flex list-none items-center gap-1.5">
            <ChevronRight className="transition group-open:rotate-90" />
            Thought <span className="min-w-0 flex-1 truncate group-open:hidden">· {item.text.slice(0, 200)}</span>
          </summary>
          <p className="mt-1 ml-1.5 whitespace-pre-wrap border-l pl-3.5 wrap-anywhere">{item.text}</p>
        </details>
      );
    case "text":
      return (
        <>
          {isHuman || item.isPlain ? (
            <p className="whitespace-pre-wrap text-lg wrap-anywhere">{item.text}</p>
          ) : (
            <Markdown text={item.text} />
          )}
          {!item.text.trim() && !item.images && <p className="text-muted italic">An empty message.</p>}
          {item.images?.map(({ data }) => (
            <img
              key={data.slice(-64)}
              src={`data:image/png;base64,${data}`}
              alt="Sent with the message"
              className="mt-2 max-h-80 rounded-lg border"
            />
          ))}
        </>
      );
  }
}

interface ItemProps {
  item: Item;
  /** The run is still under way. */
  isLive: boolean;
  isHuman: boolean;
}

export function ItemView(props: ItemProps): ReactNode {
  const store = useConversationStore();
  const { link } = props.item;
  const isSelected = useConversation((state) => state.selected === link);
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isSelected) element.current?.scrollIntoView({ block: "nearest" });
  }, [isSelected]);
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: a shortcut for the pointer; the timeline's rows select by keyboard
    // biome-ignore lint/a11y/useKeyWithClickEvents: as above
    <div
      ref={element}
      onClick={() => props.isHuman || store.setState({ selected: link })}
      className={clsx("scroll-my-8 rounded-md", isSelected && "outline outline-accent-ink outline-offset-4")}
    >
      <ItemBody {...props} />
    </div>
  );
}
