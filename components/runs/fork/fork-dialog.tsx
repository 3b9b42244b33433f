"use client";

import { GitFork, LoaderCircle } from "lucide-react";
import { type ReactNode, useState } from "react";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { isScripted } from "@/lib/config/connections/connect-model";
import { changedUsersOf, type ModelUser } from "@/lib/config/edit/agent-edits";
import { splitNote } from "@/lib/protocol/attachments";
import { editableText, mayHaveFiles } from "@/lib/protocol/message-edit";
import { isMessage, type NumberedEvent } from "@/lib/protocol/run-events";
import { useOperation } from "../../api/queries";
import { AttachedNames } from "../../conversation/attached-names";
import { useConversation } from "../../conversation/store";
import { inputFieldsOf, inputValues, type TypedInputs } from "../../inputs/input-fields";
import { InputsForm, isAtField } from "../../inputs/inputs-form";
import { useLastInputs } from "../../inputs/last-inputs";
import { speakerName } from "../../parts/speaker-name";
import { type TeamChoice, TeamPicker } from "../../teams/team-picker";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Dialog, DialogActions } from "../../ui/dialog";
import { Form, Labelled, Switch, TextArea } from "../../ui/form";
import { ProtectionSwitch, useStubbedNames } from "../protection-switch";
import { AgentFields } from "./agent-fields";
import { endsAt, isSilentAfter, messageBeforeTurn, talkAround } from "./fork-point";
import { useLaunch } from "./use-launch";

interface ForkDialogProps {
  runId: string;
  /** The number of the message's event. */
  seq: number;
  onClose(): void;
}

interface OutlookProps {
  events: NumberedEvent[];
  eventId: number;
  changed: ModelUser[];
  /** Another text or another team may not meet the stop condition that ended the run. */
  mayGoOn: boolean;
}

/** Says beforehand when the fork would not show the effect of a change. */
function Outlook({ events, eventId, changed, mayGoOn }: OutlookProps): ReactNode {
  const silent = changed.filter(({ name, isAgent }) => isAgent && isSilentAfter(events, eventId, name));
  const names = silent.map(({ name }) => name).join(" and ");
  const remedy = names && ` To see your change, have ${names} take a turn again.`;
  if (endsAt(events, eventId)) {
    const until = mayGoOn ? "unless your change undoes what stopped it" : "until you send the fork a message";
    return (
      <Callout tone={names ? "warning" : "info"}>
        The run ended here, so nothing will run {until}.{remedy}
      </Callout>
    );
  }
  return (
    names && (
      <Callout tone="warning">
        In this run, {names} did not speak after this point.{remedy}
      </Callout>
    )
  );
}

export function ForkDialog({ runId, seq, onClose }: ForkDialogProps): ReactNode {
  const events = useConversation(({ runs }) => runs.find(({ id }) => id === runId)?.events) ?? [];
  const talk = talkAround(events, seq);
  const message = talk.find((numbered) => numbered.seq === seq)?.event;
  const speaker = message && isMessage(message) ? message.source : "user";
  const whole = message && editableText(message);
  // Only what was typed is edited. The server keeps the files that came with it.
  const noted = message && whole !== undefined && mayHaveFiles(message) ? splitNote(whole) : undefined;
  const written = noted?.typed ?? whole;
  const earlier = speaker === "user" ? undefined : messageBeforeTurn(talk, seq, speaker);

  const [text, setText] = useState(written);
  const [wantsRedo, setWantsRedo] = useState<boolean>();
  const [choice, setChoice] = useState<TeamChoice>();
  const [edited, setEdited] = useState<Component>();
  const version = useOperation("getVersion", choice && { id: choice.teamId, revision: choice.revision });
  const pinned = useOperation("getRunTeam", { id: runId });
  const chosen = choice ? version : pinned;
  const original = chosen.data?.component;

  // The session's inputs are fixed, so only those that another team adds are asked for.
  const given = useConversation((state) => state.session?.inputs) ?? {};
  const fixed = [...Object.keys(given), ...inputFieldsOf(pinned.data?.component).map(({ name }) => name)];
  const added = pinned.data ? inputFieldsOf(original).filter(({ name }) => !fixed.includes(name)) : [];
  const [typed, setTyped] = useState<TypedInputs>({});
  const typedInputs = { ...useLastInputs(choice?.teamId ?? ""), ...typed };

  const changed = original && edited ? changedUsersOf(original, edited) : [];
  // A change to whoever gave the last reply can only be meant for that reply.
  const isMeantForIt = choice !== undefined || changed.some(({ name }) => name === speaker);
  const isRedone = earlier !== undefined && (wantsRedo ?? (endsAt(events, seq) && isMeantForIt && text === written));
  const eventId = isRedone ? earlier : seq;

  const isProtectedAlready = useConversation((state) => state.session?.isProtected);
  const stubbedNames = useStubbedNames(isProtectedAlready ? undefined : original);
  const [isProtected, setIsProtected] = useState(false);

  const { launch, isBusy, failure, review } = useLaunch(async (callOnce, allow) => {
    const point = { eventId, content: isRedone || text === written ? undefined : text };
    const component = sameJson(edited, original) ? undefined : edited;
    const inputs = inputValues(added, typedInputs);
    const { value, error } = await callOnce("forkRun", {
      id: runId,
      ...point,
      ...choice,
      component,
      inputs,
      isProtected,
      allow,
    });
    return error ? { error } : { value: { href: `/sessions/${value.sessionId}` } };
  });

  const problem = isAtField(failure, added) ? undefined : (failure ?? chosen.error);
  return (
    <Dialog
      isWide
      isUnsaved={!isBusy && (text !== written || changed.length > 0 || Object.keys(typed).length > 0)}
      title="Fork from here"
      description="A new session goes on from this message. Earlier steps cost nothing, and this session stays as it is."
      onClose={onClose}
    >
      <Form
        onSubmit={launch}
        onKeyDown={(event) =>
          event.key === "Enter" && (event.metaKey || event.ctrlKey) && event.currentTarget.requestSubmit()
        }
        className="grid grid-cols-1 gap-3"
      >
        {text !== undefined && (
          <Labelled label={speaker === "user" ? "Your message" : `Message from ${speakerName(speaker)}`}>
            {(control) => (
              <TextArea
                {...control}
                dir="auto"
                disabled={isRedone}
                className="max-h-40! disabled:text-muted disabled:line-through"
                value={text}
                onChange={(event) => setText(event.target.value)}
              />
            )}
          </Labelled>
        )}
        <AttachedNames files={noted?.files ?? []} />
        {earlier !== undefined && (
          <Labelled
            inline
            label="Drop it, and take this turn again"
            help={edited && !isRedone ? "While it stays, your changes apply only to what comes after it." : undefined}
          >
            {(control) => <Switch {...control} checked={isRedone} onCheckedChange={setWantsRedo} />}
          </Labelled>
        )}
        <hr />
        <TeamPicker
          label="Team from here on"
          none="The same as in this run"
          value={choice}
          onChange={(next) => {
            if (changed.length && !confirm("Another team does not get your changes to these agents. Drop them?"))
              return;
            setChoice(next);
            setEdited(undefined);
          }}
        />
        {chosen.isPending && <p className="grid h-36 place-items-center text-muted">Loading the team…</p>}
        <InputsForm
          fields={added}
          typed={typedInputs}
          onChange={(next) => setTyped({ ...typed, ...next })}
          failure={failure}
        />
        {original && (
          <AgentFields original={original} team={edited ?? original} speaker={speaker} onChange={setEdited} />
        )}
        <ProtectionSwitch names={stubbedNames} isOn={isProtected} onChange={setIsProtected} />
        {original && isScripted(edited ?? original) && (
          <Callout tone="info">
            A scripted model says only what was written for it, so your change may have no effect. Choose a real one to
            see it.
          </Callout>
        )}
        <div className="sticky -bottom-5 -mt-2 -mb-5 bg-raised pb-5">
          <div className="grid grid-cols-1 gap-2 pt-3 empty:hidden">
            <Outlook
              events={events}
              eventId={eventId}
              changed={changed}
              mayGoOn={choice !== undefined || text !== written}
            />
            {problem && <Callout tone="error">{problem.message}</Callout>}
          </div>
          <DialogActions>
            <Button onClick={onClose}>Cancel</Button>
            <Button type="submit" variant="primary" disabled={isBusy}>
              {isBusy ? <LoaderCircle className="animate-spin" /> : <GitFork />} Fork and run
            </Button>
          </DialogActions>
        </div>
      </Form>
      {review}
    </Dialog>
  );
}
