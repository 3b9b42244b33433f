"use client";

import { KeyRound, Play, Plug, Plus, RotateCcw } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { Failure } from "@/lib/base/errors";
import { isSignInRequest } from "@/lib/config/connections/mcp-sign-in";
import { useConversation, useConversationStore } from "../../conversation/store";
import { useSignIns } from "../../tools/use-sign-ins";
import { Button } from "../../ui/button";
import { buttonStyle } from "../../ui/button-style";
import { Callout } from "../../ui/callout";
import { remedyFor } from "./remedy";

interface RunFailureProps {
  runId: string;
  error: Failure;
  /** Whether the run can be tried again from here. */
  canAct: boolean;
}

function RetryButton({ runId, children }: { runId: string; children: ReactNode }): ReactNode {
  const run = useConversation((state) => state.run);
  const isSending = useConversation((state) => state.isSending);
  return (
    <Button disabled={isSending} onClick={() => run({ retry: runId })}>
      {children}
    </Button>
  );
}

function RemedyButton({ runId, error }: Omit<RunFailureProps, "canAct">): ReactNode {
  const { askForModel, startOver } = useConversationStore().getState();
  switch (remedyFor(error)) {
    case "connect_model":
      return (
        <Button onClick={() => askForModel({ retry: runId })}>
          <Plug /> Connect a model
        </Button>
      );
    case "open_secrets":
      return (
        <Link href="/library/secrets" prefetch={false} className={buttonStyle()}>
          <KeyRound /> Open Secrets
        </Link>
      );
    case "new_session":
      return (
        <Button onClick={startOver}>
          <Plus /> New session
        </Button>
      );
    case "reword":
    case "remove_image":
    case undefined:
      return null;
  }
}

function ErrorBox({ runId, error, canAct }: RunFailureProps): ReactNode {
  const actions = canAct && (
    <>
      <RetryButton runId={runId}>
        <RotateCcw /> Try again
      </RetryButton>
      <RemedyButton runId={runId} error={error} />
      <span className="self-center text-muted text-sm">Finished steps are not paid for again.</span>
    </>
  );
  return (
    <Callout tone="error" actions={actions}>
      {error.message}
    </Callout>
  );
}

/** The error, until the user has signed in to the server that it names. */
function SignInFailure(props: RunFailureProps): ReactNode {
  const server = useSignIns()?.find(({ address }) => isSignInRequest(props.error.message, address));
  if (!server?.isSignedIn || server.isWanted) return <ErrorBox {...props} />;
  const goOn = (
    <RetryButton runId={props.runId}>
      <Play /> Go on
    </RetryButton>
  );
  return (
    <Callout tone="info" actions={goOn}>
      The run stopped for a sign-in. It can go on now.
    </Callout>
  );
}

export function RunFailure(props: RunFailureProps): ReactNode {
  // Nothing broke, and a retry would replay the same turns to the same end.
  if (props.error.code === "ended_as_failed") {
    return (
      <Callout tone="error">
        <p className="font-medium">The team ended the run as failed</p>
        <p className="whitespace-pre-wrap">{props.error.message}</p>
      </Callout>
    );
  }
  return props.canAct && props.error.code === "sign_in_required" ? (
    <SignInFailure {...props} />
  ) : (
    <ErrorBox {...props} />
  );
}
