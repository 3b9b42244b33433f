"use client";

import { Maximize2, RotateCcw, X } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { useConversation } from "../conversation/store";
import { Timeline } from "../runs/timeline/timeline";
import { Chat } from "../sessions/chat";
import { IconButton } from "../ui/button";
import { buttonStyle } from "../ui/button-style";
import { Tip } from "../ui/tip";

export function TestChat({ onClose }: { onClose(): void }): ReactNode {
  const sessionId = useConversation((state) => state.session?.id);
  const hasSelection = useConversation((state) => state.selected !== undefined);
  const startOver = useConversation((state) => state.startOver);
  return (
    <aside aria-label="Test chat" className="flex min-w-0 grow flex-col border-l">
      <header className="flex h-10 shrink-0 items-center gap-0.5 border-b pr-2 pl-4">
        <h2 className="mr-auto font-semibold">Test chat</h2>
        {sessionId && (
          <>
            <IconButton label="New session" onClick={startOver}>
              <RotateCcw />
            </IconButton>
            <Tip text="Open in the playground">
              <Link
                href={`/sessions/${sessionId}`}
                prefetch={false}
                aria-label="Open in the playground"
                className={buttonStyle("ghost", "icon")}
              >
                <Maximize2 />
              </Link>
            </Tip>
          </>
        )}
        <IconButton label="Close the test chat" onClick={onClose}>
          <X />
        </IconButton>
      </header>
      <Chat />
      {sessionId && <Timeline className={`shrink-0 border-t ${hasSelection ? "h-[58%]" : "max-h-[32%]"}`} compact />}
    </aside>
  );
}
