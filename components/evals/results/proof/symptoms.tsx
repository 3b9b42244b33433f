import Link from "next/link";
import type { ReactNode } from "react";
import type { Diagnosis } from "@/lib/config/evals/proof";
import { eventLink } from "../../../conversation/links";
import { Callout } from "../../../ui/callout";
import { timelineHref } from "./fork-marks";
import type { ProofPlace } from "./subject";

const MOST_STEPS = 8;
const TITLES = { repeated: "Repeated steps", cannot_stop: "It could not stop" };

export function Symptoms({ diagnosis, place }: { diagnosis: Diagnosis; place: ProofPlace }): ReactNode {
  function hrefOf(number: number): string {
    const { run = 0, start = "" } = diagnosis.steps[number] ?? {};
    const at = typeof start === "string" ? start : eventLink(diagnosis.runIds[run] ?? "", start);
    return timelineHref(`/sessions/${place.sessionId}?${new URLSearchParams({ at })}`, place);
  }
  return diagnosis.symptoms.map(({ kind, text, steps }) => (
    <Callout key={`${kind} ${steps[0]}`} tone="warning">
      <p className="font-medium">{TITLES[kind]}</p>
      <p>{text}</p>
      <p className="flex flex-wrap gap-x-2.5 text-sm">
        {steps.slice(0, MOST_STEPS).map((number) => (
          <Link key={number} href={hrefOf(number)} prefetch={false} className="py-0.5 underline underline-offset-2">
            Step {number}
          </Link>
        ))}
        {steps.length > MOST_STEPS && <span className="py-0.5">and {steps.length - MOST_STEPS} more</span>}
      </p>
    </Callout>
  ));
}
