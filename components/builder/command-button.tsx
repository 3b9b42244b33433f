"use client";

import type { ReactNode } from "react";
import { buttonStyle } from "../ui/button-style";
import { Tip } from "../ui/tip";
import { COMMANDS, type Command, isOffered } from "./commands";
import { keysText } from "./keys";
import { useBuilder, useBuilderStore } from "./store";

/** Drawn only while the tip is open, and so only in the browser, which knows the keyboard. */
function Hint({ command: { label, keys } }: { command: Command }): ReactNode {
  return (
    <>
      {label} <span className="ml-1 opacity-70">{keysText(keys[0] ?? "")}</span>
    </>
  );
}

export function CommandButton({ command }: { command: Command }): ReactNode {
  const store = useBuilderStore();
  const isEnabled = useBuilder((state) => isOffered(command, state));
  return (
    <Tip text={<Hint command={command} />}>
      <button
        type="button"
        data-repeats={command === COMMANDS.undo || command === COMMANDS.redo || undefined}
        aria-label={command.label}
        disabled={!isEnabled}
        onClick={() => command.run(store)}
        className={buttonStyle("ghost", "icon")}
      >
        <command.icon />
      </button>
    </Tip>
  );
}
