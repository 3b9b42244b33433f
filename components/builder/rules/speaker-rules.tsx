"use client";

import { clsx } from "clsx";
import { ArrowDown, ArrowUp, ChevronRight, ListOrdered, Plus, X } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { type Json, type Path, startsWithPath } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { updateAt } from "@/lib/config/edit/edits";
import type { TeamLink } from "@/lib/config/edit/links/link-rules";
import { speakerIndexOf, speakersOf, withSpeakers } from "@/lib/config/edit/links/speakers";
import { SPEAKERS } from "@/lib/config/rules/places";
import { type SpeakerRule, speakersSchema } from "@/lib/config/rules/rule";
import { speakerSentence } from "@/lib/config/rules/sentence";
import type { Diagnostic } from "@/lib/config/validate/diagnostics";
import { Button, IconButton } from "../../ui/button";
import { ProblemNotes } from "../problems";
import { fieldMark, reveal } from "../reveal";
import { useBuilder, useBuilderStore } from "../store";
import { editCanvasTeam } from "../team-actions";
import { SpeakerCondition, SpeakerRuleEditor } from "./speaker-rule-editor";
import { subjectsOf } from "./subjects";

const UNREADABLE = "A rule that cannot be read";

function readRule(entry: Json | undefined): SpeakerRule | undefined {
  return speakersSchema.safeParse([entry]).data?.[0];
}

/** A selector team's rules as sentences, in their order. One at a time is open. */
export function SpeakerRules({ team, path }: { team: Component; path: Path }): ReactNode {
  const store = useBuilderStore();
  const problems = useBuilder((state) => state.diagnostics).filter((problem) =>
    startsWithPath(problem.path, [...path, ...SPEAKERS]),
  );
  const section = useRef<HTMLElement>(null);
  const entries = speakersOf(team);
  const problemsOf = (index: number): Diagnostic[] =>
    problems.filter((problem) => startsWithPath(problem.path, [...path, ...SPEAKERS, index]));
  const [open, setOpen] = useState(() => entries.findIndex((_, index) => problemsOf(index).length));

  function write(next: Json[], merge?: string): void {
    store.getState().edit((document) => updateAt(document, path, (own) => withSpeakers(own, next)), { merge });
  }

  /** Afterwards the rule at `opened` is open, and the first of these controls that is there has the focus. */
  function rearrange(next: Json[], opened: number, ...labels: string[]): void {
    flushSync(() => {
      write(next);
      setOpen(opened);
    });
    const controls = labels.map((label) => section.current?.querySelector<HTMLElement>(`${label}:enabled`));
    controls.find(Boolean)?.focus();
  }

  function move(from: number, to: number): void {
    const opened = open === from ? to : open === to ? from : open;
    const buttons = (to < from ? ["up", "down"] : ["down", "up"]).map(
      (way) => `[aria-label="Move rule ${to + 1} ${way}"]`,
    );
    rearrange(entries.with(from, entries[to] ?? null).with(to, entries[from] ?? null), opened, ...buttons);
  }

  function remove(index: number): void {
    rearrange(entries.toSpliced(index, 1), open === index ? -1 : open - Number(open > index), "[data-add]");
  }

  function add(): void {
    const [first, second = first] = subjectsOf(team, undefined).agents;
    rearrange(
      [...entries, first && second ? { after: first, next: [second] } : { next: [] }],
      entries.length,
      "select",
    );
  }

  const rows = entries.map((entry, index) => {
    const [rule, number] = [readRule(entry), index + 1];
    return (
      <li
        key={number}
        aria-label={`Rule ${number}`}
        {...fieldMark([...path, ...SPEAKERS, index])}
        className="rounded-lg border"
      >
        <button
          type="button"
          aria-expanded={open === index}
          onClick={() => setOpen(open === index ? -1 : index)}
          className="flex w-full gap-1.5 rounded-lg px-2 py-1.5 text-left"
        >
          <ChevronRight className={clsx("mt-0.75 text-muted transition", open === index && "rotate-90")} />
          <span className="text-muted tabular-nums">{number}.</span>
          <span className="line-clamp-4 min-w-0 wrap-anywhere">{rule ? speakerSentence(rule) : UNREADABLE}</span>
        </button>
        {open === index && (
          <div className="grid grid-cols-1 gap-3 border-t p-2.5 pb-1.5">
            {rule && (
              <SpeakerRuleEditor
                team={team}
                rule={rule}
                onChange={(next, place) => write(entries.with(index, next), place && `${path} rule ${index} ${place}`)}
              />
            )}
            <div className="-mr-1 flex justify-end">
              <IconButton label={`Move rule ${number} up`} disabled={!index} onClick={() => move(index, index - 1)}>
                <ArrowUp />
              </IconButton>
              <IconButton
                label={`Move rule ${number} down`}
                disabled={number === entries.length}
                onClick={() => move(index, index + 1)}
              >
                <ArrowDown />
              </IconButton>
              <IconButton label={`Remove rule ${number}`} onClick={() => remove(index)}>
                <X />
              </IconButton>
            </div>
          </div>
        )}
        <div className="grid grid-cols-1 gap-1.5 px-2.5 pb-2 empty:hidden">
          <ProblemNotes problems={problemsOf(index)} />
        </div>
      </li>
    );
  });

  return (
    <section
      ref={section}
      aria-label="Speaker rules"
      {...fieldMark([...path, ...SPEAKERS])}
      className="grid grid-cols-1 gap-1.5"
    >
      <h3 className="font-medium">Speaker rules</h3>
      <p className="text-muted text-sm">The first rule that fits says who is next. If none does, the model picks.</p>
      {rows.length > 0 && <ol className="grid grid-cols-1 gap-1.5">{rows}</ol>}
      <ProblemNotes problems={problems.filter((problem) => problem.path.length <= path.length + SPEAKERS.length)} />
      <Button data-add className="justify-self-start" onClick={add}>
        <Plus /> Add a rule
      </Button>
    </section>
  );
}

/** The settings of a link that stands for a speaker rule. Its ends are the link's, so they are changed in the list. */
export function SpeakerLinkSettings({ team, link }: { team: Component; link: TeamLink }): ReactNode {
  const store = useBuilderStore();
  const [entries, index] = [speakersOf(team), speakerIndexOf(link)];
  const rule = readRule(entries[index]);

  function showAll(): void {
    const { select, openTeam } = store.getState();
    select(openTeam);
    reveal([...openTeam, ...SPEAKERS, index]);
  }

  return (
    <>
      {rule && (
        <SpeakerCondition
          team={team}
          rule={rule}
          onChange={(next, place) =>
            editCanvasTeam(store, (own) => withSpeakers(own, entries.with(index, next)), place && `${link.id} ${place}`)
          }
        />
      )}
      <p className="text-muted text-sm">
        This is rule {index + 1} of {entries.length}. The first that fits says who is next, and if none does, the model
        picks.
      </p>
      <Button className="justify-self-start" onClick={showAll}>
        <ListOrdered /> All speaker rules
      </Button>
    </>
  );
}
