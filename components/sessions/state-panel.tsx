"use client";

import { Download, Eraser, LoaderCircle, Upload } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { toast } from "sonner";
import { MAX_UPLOAD_BYTES } from "@/lib/base/file-reference";
import { isObject, type Json, type JsonObject } from "@/lib/base/json";
import { urlOf } from "../api/routes";
import { activeRun } from "../conversation/run-state";
import { useConversation } from "../conversation/store";
import { useSessionQuery } from "../conversation/use-session-query";
import { Button } from "../ui/button";
import { buttonStyle } from "../ui/button-style";
import { Callout } from "../ui/callout";
import { CodeSurface } from "../ui/code-editor/code-editor";
import { pickFiles } from "./pick-files";
import { ReplaceStateDialog, type StateFile } from "./replace-state-dialog";

/** Every field of an agent's state is optional, so the server would take any object for an empty one. */
function isState(value: Json): value is JsonObject {
  return isObject(value) && (/State$/.test(String(value.type)) || "agent_states" in value || "llm_context" in value);
}

async function readState(file: File): Promise<StateFile | undefined> {
  const { name, size } = file;
  let problem = `${name} is not a saved state; choose a JSON file that was downloaded here, or written from save_state().`;
  try {
    if (size > MAX_UPLOAD_BYTES)
      problem = `${name} is larger than ${MAX_UPLOAD_BYTES / 1024 / 1024} MB; choose a smaller state.`;
    else {
      const { decodeText } = await import("@/lib/base/decode-text");
      const { text } = decodeText(new Uint8Array(await file.arrayBuffer()));
      const state: Json = JSON.parse(text);
      if (isState(state)) return { name, state };
    }
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  toast.error(problem);
  return undefined;
}

/** What the team remembers, in the shape of AutoGen's `save_state`. */
export function StatePanel(): ReactNode {
  const sessionId = useConversation((state) => state.session?.id);
  const isRunning = useConversation((state) => activeRun(state.runs) !== undefined);
  const isFixed = useConversation((state) => !state.team) || isRunning;
  const { data, error } = useSessionQuery("getState", (id) => ({ id }));
  const text = useMemo(() => data && JSON.stringify(data, null, 2), [data]);
  const [asked, setAsked] = useState<{ file?: StateFile }>();

  async function upload([picked]: File[]): Promise<void> {
    const file = picked && (await readState(picked));
    if (file) setAsked({ file });
  }

  return (
    <section aria-label="State" className="flex min-h-0 grow flex-col">
      <div className="grid shrink-0 gap-2 border-b px-4 pb-3">
        <p className="text-muted text-sm">
          What the team remembers, as AutoGen saves it.{" "}
          {isRunning ? "This is from before the run under way." : "The next message starts from here."}
        </p>
        <div className="flex flex-wrap gap-2">
          <a href={sessionId && urlOf("getState", { id: sessionId })} download="state.json" className={buttonStyle()}>
            <Download /> Download
          </a>
          <Button disabled={isFixed} onClick={() => pickFiles({ accept: ".json,application/json" }, upload)}>
            <Upload /> Upload
          </Button>
          <Button disabled={isFixed} onClick={() => setAsked({})}>
            <Eraser /> Reset
          </Button>
        </div>
      </div>
      {text && <CodeSurface label="The team's state" language="json" value={text} hasLineNumbers />}
      {error && (
        <div className="p-4">
          <Callout tone="error">{error.message}</Callout>
        </div>
      )}
      {!text && !error && <LoaderCircle role="img" aria-label="Loading" className="m-auto animate-spin text-faint" />}
      {asked && <ReplaceStateDialog file={asked.file} onClose={() => setAsked(undefined)} />}
    </section>
  );
}
