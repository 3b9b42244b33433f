"use client";

import { clsx } from "clsx";
import type { ReactNode } from "react";
import { useAppearances } from "../../conversation/use-appearances";
import { speakerName } from "../../parts/speaker-name";
import { Avatar, toneStyle } from "../../ui/avatar";
import { formatDuration } from "../../ui/format";

interface SpeakerProps {
  name: string;
  duration?: number;
  /** The row above has the same speaker, and shows who it is. */
  goesOn?: boolean;
  children: ReactNode;
}

/** The time is drawn by CSS, so that it stays out of a conversation that is selected and copied. */
export function Speaker({ name, duration, goesOn, children }: SpeakerProps): ReactNode {
  const appearance = useAppearances()(name);
  return (
    <article
      aria-label={speakerName(name)}
      style={toneStyle(appearance.color)}
      className={clsx("flex gap-2.5", goesOn ? "pt-2 pl-8.5" : "pt-4")}
    >
      {!goesOn && <Avatar {...appearance} />}
      <div className="grid min-w-0 grow grid-cols-1 gap-2">
        {!goesOn && (
          <p
            data-time={duration ? formatDuration(duration) : undefined}
            className="-mb-1 truncate font-medium text-tone after:ml-2 after:font-normal after:text-muted after:text-sm after:content-[attr(data-time)]"
          >
            {speakerName(name)}
          </p>
        )}
        {children}
      </div>
    </article>
  );
}
