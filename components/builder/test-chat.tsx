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
    <aside aria-label="Test chat" className="flex min-h-0 min-w-0 grow flex-col md:border-l">
      {/* In a drawer, which has the title and the closing button, the rest stands beside those. */}
      <header className="flex h-10 shrink-0 items-center gap-0.5 max-md:absolute max-md:top-1 max-md:right-10 md:border-b md:pr-2 md:pl-4">
        <h2 className="mr-auto font-semibold max-md:hidden">Test chat</h2>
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
        <IconButton label="Close the test chat" className="max-md:hidden" onClick={onClose}>
          <X />
        </IconButton>
      </header>
      <Chat />
      {sessionId && <Timeline className={`shrink-0 border-t ${hasSelection ? "h-[58%]" : "max-h-[32%]"}`} compact />}
    </aside>
  );
}
