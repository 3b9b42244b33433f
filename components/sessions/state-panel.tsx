"use client";

import { Download, Eraser, LoaderCircle, Upload } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { toast } from "sonner";
import { isObject, type Json, type JsonObject } from "@/lib/base/json";
import { formatSize } from "@/lib/protocol/attachments";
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

/** A browser holds no longer text. The server has a limit of its own, which can be raised to this. */
const MOST_MB = 500;
const SHOWN_IMAGE_LENGTH = 200;

/** A picture is megabytes of base64, which nobody reads. */
function shortened(key: string, value: unknown): unknown {
  if (key !== "data" || typeof value !== "string" || value.length <= SHOWN_IMAGE_LENGTH) return value;
  return `${value.slice(0, 24)}… (${formatSize(value.length)}, whole in the download)`;
}

/** Every field of an agent's state is optional, so the server would take any object for an empty one. */
function isState(value: Json): value is JsonObject {
  return isObject(value) && (/State$/.test(String(value.type)) || "agent_states" in value || "llm_context" in value);
}

async function readState(file: File): Promise<StateFile | undefined> {
  const { name, size } = file;
  let problem = `${name} is not a saved state; choose a JSON file that was downloaded here, or written from save_state().`;
  try {
    if (size > MOST_MB * 2 ** 20) problem = `${name} is larger than ${MOST_MB} MB; choose a smaller state.`;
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
  const text = useMemo(() => data && JSON.stringify(data, shortened, 2), [data]);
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
