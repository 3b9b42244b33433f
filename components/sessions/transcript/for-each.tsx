"use client";

import { Check, CircleAlert, CircleDashed, ListOrdered, LoaderCircle } from "lucide-react";
import { memo, type ReactNode } from "react";
import { isObject, type Json } from "@/lib/base/json";
import { describeProgress } from "@/lib/protocol/for-each";
import type { InputRequest } from "@/lib/protocol/run-events";
import { Card, Chevron, Fold } from "../../conversation/cards/card";
import type { Item, ItemRun, Turn } from "../../conversation/cards/items";
import { LostAnswer, RequestCard, useTypedAnswer, WaitingCard } from "../../conversation/cards/request-card";
import { isAnswered } from "../../conversation/conversation-state";
import { Markdown } from "../../conversation/markdown";
import { useConversation } from "../../conversation/store";
import { Button } from "../../ui/button";
import { Form, Input } from "../../ui/form";
import { Structured } from "./structured";

const MOST_FAILURES = 3;
const FIRST_ANSWERS = 10;

interface RunProps {
  runId: string;
  isLive: boolean;
  /** Draws one turn within an item. */
  Talk(props: { turn: Turn; runId: string; isLive: boolean }): ReactNode;
}

function Mark({ run: { outcome }, isLive }: { run: ItemRun; isLive: boolean }): ReactNode {
  if (outcome?.error) return <CircleAlert role="img" aria-label="failed" className="text-danger" />;
  if (outcome) return <Check role="img" aria-label="done" className="text-muted" />;
  if (isLive) return <LoaderCircle role="img" aria-label="under way" className="animate-spin text-muted" />;
  return <CircleDashed role="img" aria-label="not finished" className="text-muted" />;
}

const ItemRow = memo(function ItemRow({ run, Talk, ...rest }: RunProps & { run: ItemRun }): ReactNode {
  const { id, index, label, outcome, turns } = run;
  const summary = (
    <summary className="flex h-7 list-none items-center gap-2 rounded-sm">
      <Mark run={run} isLive={rest.isLive} />
      <span className="text-muted tabular-nums">{index + 1}</span>
      <span className="max-w-[50%] shrink-0 truncate">{label}</span>
      <span className={`min-w-0 flex-1 truncate text-sm ${outcome?.error ? "text-danger" : "text-muted"}`}>
        {(outcome?.error?.message ?? outcome?.answer)?.slice(0, 200)}
      </span>
      <Chevron />
    </summary>
  );
  return (
    <Fold id={id} summary={summary} className="">
      <div className="mt-1 mb-2 ml-1.5 grid grid-cols-1 gap-2 border-l pr-2 pl-3.5">
        {turns.map((turn, number) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: turns are only ever added at the end
          <Talk key={number} turn={turn} {...rest} />
        ))}
        {outcome?.error && <p className="text-danger wrap-anywhere">{outcome.error.message}</p>}
      </div>
    </Fold>
  );
});

/** How far a for-each has come. It opens to its items, and each of those to what was said in it. */
export function ItemsCard({ item, ...rest }: RunProps & { item: Item & { kind: "items" } }): ReactNode {
  const { id, count, runs } = item;
  const finished = runs.filter(({ outcome }) => outcome).length;
  const failures = runs.filter(({ outcome }) => outcome?.error);
  const progress = describeProgress({ count, finished, failed: failures.length });
  const bar = finished < count && (
    <progress
      aria-label="Items done"
      value={finished}
      max={count}
      className="h-1.5 w-20 appearance-none overflow-hidden rounded-full bg-line [&::-moz-progress-bar]:bg-accent [&::-webkit-progress-bar]:bg-line [&::-webkit-progress-value]:bg-accent"
    />
  );
  return (
    <>
      <Card id={id} icon={<ListOrdered />} title={count ? `Items: ${progress}` : "No items"} status={bar}>
        <div className="max-h-[60vh] overflow-y-auto overflow-x-hidden pr-1">
          {runs.map((run) => (
            <ItemRow key={run.id} run={run} {...rest} />
          ))}
          {!count && <p className="text-muted">The list was empty.</p>}
        </div>
      </Card>
      {failures.slice(0, MOST_FAILURES).map(({ id: key, index, label, outcome }) => (
        <p key={key} className="line-clamp-2 text-danger text-sm wrap-anywhere">
          Item {index + 1} ({label}) failed: {outcome?.error?.message}
        </p>
      ))}
    </>
  );
}

function AnswerList({ answers, start }: { answers: Json[]; start: number }): ReactNode {
  return (
    <ol start={start + 1} className="grid grid-cols-1 gap-1.5">
      {answers.map((answer, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a message never changes
        <li key={index} className="flex gap-2">
          <span className="min-w-6 shrink-0 text-lg text-muted tabular-nums">{start + index + 1}.</span>
          <div className="min-w-0 grow overflow-x-auto">
            {typeof answer === "string" ? (
              <Markdown text={answer} />
            ) : isObject(answer) && answer.failed === true && "item" in answer ? (
              <p className="text-danger text-lg">Failed</p>
            ) : (
              <Structured value={answer} />
            )}
          </div>
        </li>
      ))}
    </ol>
  );
}

/** A for-each's message, which is the JSON list of its items' answers. */
export function Answers({ id, answers }: { id: string; answers: Json[] }): ReactNode {
  const summary = (
    <summary className="flex list-none items-center gap-1.5 rounded-sm text-muted">
      <Chevron /> {answers.length - FIRST_ANSWERS} more
    </summary>
  );
  return (
    <div className="grid grid-cols-1 gap-1.5">
      <AnswerList answers={answers.slice(0, FIRST_ANSWERS)} start={0} />
      {answers.length > FIRST_ANSWERS && (
        <Fold id={id} summary={summary} className="">
          <AnswerList answers={answers.slice(FIRST_ANSWERS)} start={FIRST_ANSWERS} />
        </Fold>
      )}
    </div>
  );
}

/** Several items may ask at once, so each question has a field of its own. */
function ItemQuestion({ request, heard }: { request: InputRequest; heard: string | undefined }): ReactNode {
  const answer = useConversation((state) => state.answer);
  const isHeld = useConversation((state) => state.isSending || state.isSettling || isAnswered(state, request));
  const [text, setText] = useTypedAnswer(request);
  return (
    <WaitingCard kind="question" title={`It is your turn, as ${request.agent}`} deadline={request.deadline}>
      {heard && <Markdown text={heard} />}
      <Form onSubmit={() => answer(request, { content: text })} className="mt-2.5 flex flex-wrap gap-2">
        <Input
          aria-label="Reply"
          placeholder="Reply"
          className="h-7! min-w-40 flex-1"
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        <Button type="submit" variant="primary" disabled={isHeld || !text.trim()}>
          Send the reply
        </Button>
      </Form>
      <LostAnswer request={request} />
    </WaitingCard>
  );
}

/** Something that one item waits for. */
export function ItemRequest({ request, run }: { request: InputRequest; run: ItemRun }): ReactNode {
  const last = run.turns.at(-1)?.items.at(-1);
  const heard = last?.kind === "data" ? JSON.stringify(last.value) : last && "text" in last ? last.text : undefined;
  return (
    <fieldset aria-label={`Item ${run.index + 1}`} className="min-w-0">
      <p className="mb-1 truncate text-muted text-sm">
        Item {run.index + 1} · {run.label}
      </p>
      {request.kind === "question" ? (
        <ItemQuestion request={request} heard={heard} />
      ) : (
        <RequestCard request={request} />
      )}
    </fieldset>
  );
}
