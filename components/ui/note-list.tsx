import type { ReactNode } from "react";

/** A toast's description. False without notes, so that the toast keeps no room for it. */
export function noteList(notes: string[]): ReactNode {
  const items = notes.map((note) => <li key={note}>{note}</li>);
  return notes.length > 0 && <ul className="grid max-h-64 gap-1 overflow-y-auto">{items}</ul>;
}
