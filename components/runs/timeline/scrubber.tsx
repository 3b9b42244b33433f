"use client";

import { ChevronLeft, ChevronRight, Pause, Play } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { speakerName } from "../../parts/speaker-name";
import { IconButton } from "../../ui/button";
import type { Step } from "./steps";

const PLAY_STEP_MS = 900;

interface ScrubberProps {
  steps: Step[];
  index: number;
  onSelect(step: Step | undefined): void;
}

export function Scrubber({ steps, index, onSelect }: ScrubberProps): ReactNode {
  const [isPlaying, setIsPlaying] = useState(false);
  const [step, next] = [steps[index], steps[index + 1]];
  useEffect(() => {
    if (!isPlaying) return;
    if (!next) return setIsPlaying(false);
    const timer = setTimeout(() => onSelect(next), PLAY_STEP_MS);
    return () => clearTimeout(timer);
  }, [isPlaying, next, onSelect]);

  function goTo(place: number): void {
    setIsPlaying(false);
    if (steps[place]) onSelect(steps[place]);
  }
  function play(): void {
    if (!next) onSelect(steps[0]);
    setIsPlaying(!isPlaying);
  }

  const words = [step?.kind, step?.agent && speakerName(step.agent), step?.summary.slice(0, 200)].filter(Boolean);
  return (
    <>
      <div className="flex items-center gap-0.5">
        <IconButton label={isPlaying ? "Pause" : "Play the run back"} onClick={play}>
          {isPlaying ? <Pause /> : <Play />}
        </IconButton>
        <IconButton label="Previous step" data-repeats onClick={() => goTo(index - 1)}>
          <ChevronLeft />
        </IconButton>
        <IconButton label="Next step" data-repeats onClick={() => goTo(index + 1)}>
          <ChevronRight />
        </IconButton>
        <input
          type="range"
          aria-label="Step"
          aria-valuetext={`${index + 1} of ${steps.length}: ${words.join(", ")}`}
          min={0}
          max={steps.length - 1}
          value={index}
          onChange={(event) => goTo(event.target.valueAsNumber)}
          className="mx-2 min-w-0 grow cursor-pointer accent-accent-ink"
        />
        <span className="pr-1.5 text-muted text-sm tabular-nums">
          {index + 1} of {steps.length}
        </span>
      </div>
      <p className="truncate px-1.5 text-muted text-sm">{words.join(" · ")}</p>
    </>
  );
}
