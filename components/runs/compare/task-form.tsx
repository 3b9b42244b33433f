"use client";

import { LoaderCircle, Play } from "lucide-react";
import { type ReactNode, useState } from "react";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { splitNote, withTyped } from "@/lib/protocol/attachments";
import { type ChatMessage, isChatMessage, type Task } from "@/lib/protocol/messages";
import type { ComparedRun } from "../../api/answers";
import { useOperation } from "../../api/queries";
import { AttachedNames } from "../../conversation/attached-names";
import { inputFieldsOf, inputValues, type TypedInputs, typedFrom } from "../../inputs/input-fields";
import { InputsForm, isAtField } from "../../inputs/inputs-form";
import { useLastInputs } from "../../inputs/last-inputs";
import { type TeamChoice, TeamPicker } from "../../teams/team-picker";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Form, Labelled, TextArea } from "../../ui/form";
import { useLeaveGuard } from "../../ui/use-leave-guard";
import { useLaunch } from "../fork/use-launch";
import { ProtectionSwitch, useStubbedNames } from "../protection-switch";
import { compareHref } from "./compare-href";

/** The messages that the run began with, without the ids and times that a new run gives them afresh. */
function openingOf(run: ComparedRun | undefined): ChatMessage[] {
  const events = run?.events.map(({ event }) => event).filter(({ type }) => type !== "Notice") ?? [];
  const end = events.findIndex((event) => !isChatMessage(event));
  return events
    .slice(0, end < 0 ? undefined : end)
    .filter(isChatMessage)
    .map(({ id: _, created_at: __, ...message }) => message);
}

function textOf(messages: ChatMessage[]): string {
  return messages.flatMap(({ content }) => [content].flat().filter((part) => typeof part === "string")).join("\n\n");
}

/** The opening with other words, and the same documents and pictures. */
function reworded(opening: ChatMessage[], typed: string): Task {
  const text = withTyped(textOf(opening), typed);
  const images = opening.flatMap((message) =>
    message.type === "MultiModalMessage" ? message.content.filter((part) => typeof part !== "string") : [],
  );
  if (!images.length) return text;
  return { type: "MultiModalMessage", source: "user", models_usage: null, metadata: {}, content: [text, ...images] };
}

function useTeamOf(choice: TeamChoice | undefined): Component | undefined {
  return useOperation("getVersion", choice && { id: choice.teamId, revision: choice.revision }).data?.component;
}

interface TaskFormProps {
  /** The run at hand, whose task and team fill the form. */
  run: ComparedRun | undefined;
}

/** Sends one task to two teams or versions. If the run at hand already is that task on team A, only B runs. */
export function TaskForm({ run }: TaskFormProps): ReactNode {
  const opening = openingOf(run);
  const { typed, files } = splitNote(textOf(opening));
  const [text, setText] = useState(typed);
  const [first, setFirst] = useState<TeamChoice | undefined>(
    run && { teamId: run.session.teamId, revision: run.teamRevision },
  );
  const [second, setSecond] = useState<TeamChoice>();
  const isSameTask = opening.length > 0 && text === typed;
  const isPlain = opening.length === 1 && opening[0]?.type === "TextMessage" && opening[0].source === "user";
  const task = isSameTask && !isPlain ? opening : reworded(opening, text.trim());
  const isSameTeam = first?.teamId === run?.session.teamId && first?.revision === run?.teamRevision;

  const [teamA, teamB] = [useTeamOf(first), useTeamOf(second)];
  const fields = inputFieldsOf(teamA, teamB);
  const ranWith = run ? typedFrom(inputFieldsOf(run.team), run.session.inputs) : {};
  const [edited, setEdited] = useState<TypedInputs>({});
  const last = { ...useLastInputs(second?.teamId ?? ""), ...useLastInputs(first?.teamId ?? "") };
  const typedInputs = { ...last, ...ranWith, ...edited };
  const isSameInputs = sameJson({ ...typedInputs, ...ranWith }, typedInputs);
  const kept = run?.isFresh && isSameTask && isSameTeam && isSameInputs ? run : undefined;

  const stubbedNames = useStubbedNames(kept ? undefined : teamA, teamB);
  const [wantsProtection, setWantsProtection] = useState(true);

  const { launch, isBusy, failure, review } = useLaunch(async (callOnce, allow) => {
    const choices = [!kept && first, second].flatMap((choice) => choice || []);
    const { value, error } = await callOnce("startComparison", {
      task,
      choices,
      inputs: inputValues(fields, typedInputs),
      isProtected: wantsProtection,
      recordedRunId: kept?.id,
      allow,
    });
    if (error) return { error };
    const [a = "", b] = [...(kept ? [kept] : []), ...value.items].map(({ id }) => id);
    return { value: { href: compareHref(a, b) } };
  });

  useLeaveGuard(!isBusy && (text !== typed || Object.keys(edited).length > 0));

  return (
    <Form onSubmit={launch} className="grid grid-cols-1 gap-3 p-4">
      <Labelled label="Task">
        {(control) => (
          <TextArea
            {...control}
            dir="auto"
            className="max-h-48! min-h-16"
            value={text}
            onChange={(event) => setText(event.target.value)}
          />
        )}
      </Labelled>
      <AttachedNames files={files} />
      <div className="grid grid-cols-1 gap-x-6 gap-y-3 sm:grid-cols-2">
        <TeamPicker isRequired label="Team A" none="Choose a team…" value={first} onChange={setFirst} />
        <TeamPicker isRequired label="Team B" none="Choose a team…" value={second} onChange={setSecond} />
      </div>
      <InputsForm
        fields={fields}
        typed={typedInputs}
        onChange={(next) => setEdited({ ...edited, ...next })}
        failure={failure}
      />
      <ProtectionSwitch names={stubbedNames} isOn={wantsProtection} onChange={setWantsProtection} />
      {failure && !isAtField(failure, fields) && <Callout tone="error">{failure.message}</Callout>}
      <div className="flex flex-wrap items-center justify-between gap-3">
        <p className="text-muted text-sm">
          {kept ? "Team A has run this task already, so only B runs." : "Each runs in a new session."}
        </p>
        <Button type="submit" variant="primary" disabled={isBusy || !task}>
          {isBusy ? <LoaderCircle className="animate-spin" /> : <Play />} Run and compare
        </Button>
      </div>
      {review}
    </Form>
  );
}
