"use client";

import { GitFork, LoaderCircle } from "lucide-react";
import { type FormEvent, type ReactNode, useState } from "react";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { isScripted } from "@/lib/config/connections/connect-model";
import { editableText } from "@/lib/protocol/message-edit";
import { isChatMessage } from "@/lib/protocol/messages";
import { isMessage } from "@/lib/protocol/run-events";
import { call } from "../../api/call";
import { useOperation } from "../../api/queries";
import { useConversation } from "../../conversation/store";
import { speakerName } from "../../parts/speaker-name";
import { type TeamChoice, TeamPicker } from "../../teams/team-picker";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Dialog, DialogActions } from "../../ui/dialog";
import { Labelled, Switch, TextArea } from "../../ui/form";
import { AgentFields } from "./agent-fields";
import { useLaunch } from "./use-launch";

interface ForkDialogProps {
  runId: string;
  /** The number of the message's event. */
  seq: number;
  onClose(): void;
}

export function ForkDialog({ runId, seq, onClose }: ForkDialogProps): ReactNode {
  const events = useConversation(({ runs }) => runs.find(({ id }) => id === runId)?.events) ?? [];
  const message = events.find((numbered) => numbered.seq === seq)?.event;
  const speaker = message && isMessage(message) ? message.source : "user";
  const written = message && editableText(message);
  // To have a turn taken again is to fork from the message before it.
  const earlier = events.findLast((numbered) => numbered.seq < seq && isChatMessage(numbered.event));
  const canRedo = earlier !== undefined && speaker !== "user";

  const [text, setText] = useState(written);
  const [isRedone, setIsRedone] = useState(false);
  const [choice, setChoice] = useState<TeamChoice>();
  const [edited, setEdited] = useState<Component>();
  const version = useOperation("getVersion", choice && { id: choice.teamId, revision: choice.revision });
  const pinned = useOperation("getRunTeam", { id: runId });
  const chosen = choice ? version : pinned;
  const original = chosen.data?.component;

  const { launch, isBusy, failure, review } = useLaunch(async (allow) => {
    const point =
      isRedone && earlier ? { eventId: earlier.seq } : { eventId: seq, content: text === written ? undefined : text };
    const component = sameJson(edited, original) ? undefined : edited;
    const { value, error } = await call("forkRun", { id: runId, ...point, ...choice, component, allow });
    return error ? { error } : { value: { href: `/sessions/${value.sessionId}` } };
  });

  function submit(event: FormEvent): void {
    event.preventDefault();
    launch();
  }

  const problem = failure ?? chosen.error;
  return (
    <Dialog
      isWide
      title="Fork from here"
      description="A new session goes on from this message. Earlier steps cost nothing, and this session stays as it is."
      onClose={onClose}
    >
      <form
        onSubmit={submit}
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
        {canRedo && (
          <Labelled
            inline
            label="Drop it, and take this turn again"
            help={edited && !isRedone ? "While it stays, your changes apply only to what comes after it." : undefined}
          >
            {(control) => <Switch {...control} checked={isRedone} onCheckedChange={setIsRedone} />}
          </Labelled>
        )}
        <hr />
        <TeamPicker
          label="Team from here on"
          none="The same as in this run"
          value={choice}
          onChange={(next) => {
            setChoice(next);
            setEdited(undefined);
          }}
        />
        {chosen.isPending && <p className="grid h-36 place-items-center text-muted">Loading the team…</p>}
        {original && (
          <AgentFields original={original} team={edited ?? original} speaker={speaker} onChange={setEdited} />
        )}
        {original && isScripted(edited ?? original) && (
          <Callout tone="info">
            A scripted model says its next line whatever you change. Choose a real one to see the effect.
          </Callout>
        )}
        <div className="sticky -bottom-5 -mt-2 -mb-5 bg-raised pb-5">
          {problem && (
            <div className="pt-3">
              <Callout tone="error">{problem.message}</Callout>
            </div>
          )}
          <DialogActions>
            <Button onClick={onClose}>Cancel</Button>
            <Button type="submit" variant="primary" disabled={isBusy}>
              {isBusy ? <LoaderCircle className="animate-spin" /> : <GitFork />} Fork and run
            </Button>
          </DialogActions>
        </div>
      </form>
      {review}
    </Dialog>
  );
}
