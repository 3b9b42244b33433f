import { useRef, useState } from "react";
import type { AnswerOf } from "@/lib/api/types";
import type { Connection } from "@/lib/config/connections/connection";
import { ASSUMED_WINDOW } from "@/lib/config/kinds/models/model-info";
import { OLLAMA_WINDOW } from "@/lib/config/kinds/models/ollama";
import { call } from "../api/call";
import { useRequestSignal } from "../api/use-request-signal";

export interface AbilityLookup {
  isAsking: boolean;
  /** What came of asking about the present model. */
  note: string | undefined;
  /** Asks the server about this connection's model, and fills in what it tells. */
  lookUp(connection: Connection): Promise<void>;
}

const subjectOf = ({ protocol, baseUrl, model }: Connection): string => JSON.stringify([protocol, baseUrl, model]);
const tokens = (count: number): string => `${count.toLocaleString("en")} tokens`;

function noteOn({ contextWindow, listedWindow }: AnswerOf<"getModelAbilities">, { protocol }: Connection): string {
  if (contextWindow && protocol === "ollama") return `This model can take up to ${tokens(contextWindow)}.`;
  if (contextWindow) return `The server gives a window of ${tokens(contextWindow)}.`;
  if (listedWindow) return `The server does not tell the window. This model is listed with ${tokens(listedWindow)}.`;
  return `The server does not tell the window. Unless you set it, it is taken to be ${tokens(ASSUMED_WINDOW)}.`;
}

/** Ollama sets memory aside for the whole window, so the model's maximum only ever lowers it. */
function windowFrom(told: number, { protocol, contextWindow }: Connection): number {
  return protocol === "ollama" ? Math.min(told, contextWindow ?? OLLAMA_WINDOW) : told;
}

export function useAbilityLookup(present: Connection, onChange: (connection: Connection) => void): AbilityLookup {
  const [state, setState] = useState<{ subject: string; note?: string }>();
  const latest = useRef(present);
  latest.current = present;
  const request = useRequestSignal();

  async function lookUp(asked: Connection): Promise<void> {
    const subject = subjectOf(asked);
    const signal = request.next();
    setState({ subject });
    const { value, error } = await call("getModelAbilities", asked, { signal });
    if (signal.aborted) return;
    const now = latest.current;
    if (subjectOf(now) !== subject) return setState((other) => (other?.subject === subject ? undefined : other));
    setState({ subject, note: error ? `The window was not looked up. ${error.message}` : noteOn(value, now) });
    if (!value) return;
    // What the user has typed meanwhile stays.
    const told = now.contextWindow === asked.contextWindow ? value.contextWindow : undefined;
    const contextWindow = told ? windowFrom(told, now) : now.contextWindow;
    onChange({ ...now, contextWindow, seesImages: value.seesImages ?? now.seesImages });
  }

  const current = state?.subject === subjectOf(present) ? state : undefined;
  return { isAsking: current !== undefined && !current.note, note: current?.note, lookUp };
}
