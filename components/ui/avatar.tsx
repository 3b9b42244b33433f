import type { CSSProperties, ReactNode } from "react";
import { KindIcon } from "./kind-icon";

/** Makes `text-tone`, `bg-tone` and their like take this colour, here and below. */
export function toneStyle(color: string): CSSProperties {
  return { "--tone": color } as CSSProperties;
}

export function Avatar({ icon, color }: { icon: string | undefined; color: string }): ReactNode {
  return (
    <span style={toneStyle(color)} className="grid size-6 shrink-0 place-items-center rounded-md bg-tone/14 text-tone">
      <KindIcon name={icon} />
    </span>
  );
}
