"use client";

import { LoaderCircle, Search } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { AnswerOf, OutcomeOf } from "@/lib/api/types";
import { citationOf } from "@/lib/protocol/passages";
import { call } from "../api/call";
import { Button } from "../ui/button";
import { Form, Input } from "../ui/form";
import { Section } from "../ui/section";
import { useAction } from "../ui/use-action";

const SHOWN = 5;

function Matches({ found: { matches, notice } }: { found: AnswerOf<"queryCollection"> }): ReactNode {
  return (
    <>
      {notice && <p className="px-4 py-2.5 text-sm text-warning wrap-anywhere">{notice}</p>}
      {!matches.length && <p className="px-4 py-2.5 text-muted">No passage matches. Try other words.</p>}
      <ol aria-label="Best passages" className="divide-y empty:hidden">
        {matches.map((match, rank) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: the list is replaced whole, and two passages may be alike
          <li key={rank} className="px-4 py-2.5">
            <p className="flex items-center gap-2 text-muted text-sm">
              <span className="min-w-0 grow truncate font-medium">{citationOf(match)}</span>
              <span className="h-1 w-12 shrink-0 overflow-hidden rounded-full bg-line">
                <span className="block h-full bg-accent" style={{ width: `${match.score * 100}%` }} />
              </span>
              <span className="shrink-0 tabular-nums">Score {match.score.toFixed(2)}</span>
            </p>
            <p dir="auto" className="mt-0.5 whitespace-pre-wrap wrap-anywhere">
              {match.content}
            </p>
          </li>
        ))}
      </ol>
    </>
  );
}

export function TryQuery({ collection }: { collection: string }): ReactNode {
  const [text, setText] = useState("");
  const [outcome, setOutcome] = useState<OutcomeOf<"queryCollection">>();
  const [search, isBusy] = useAction(async () =>
    setOutcome(await call("queryCollection", { collection, text, k: SHOWN })),
  );

  return (
    <Section title="Try a query" help="See what an agent would be given. Scores run from 0, unrelated, to 1.">
      <Form onSubmit={search} className="flex items-center gap-2 bg-sunken p-2.5">
        <Input
          required
          aria-label="Query"
          placeholder="Ask as a user would"
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <Button type="submit" className="h-8" disabled={isBusy}>
          {isBusy ? <LoaderCircle className="animate-spin" /> : <Search />} Search
        </Button>
      </Form>
      {outcome?.error && (
        <p role="alert" className="px-4 py-2.5 text-danger">
          {outcome.error.message}
        </p>
      )}
      {outcome?.value && <Matches found={outcome.value} />}
    </Section>
  );
}
