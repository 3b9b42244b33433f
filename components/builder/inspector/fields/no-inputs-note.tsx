"use client";

import type { ReactNode } from "react";
import { withExtension } from "@/lib/config/component";
import { Button } from "../../../ui/button";
import { Callout } from "../../../ui/callout";
import { reveal } from "../../reveal";
import { useBuilder } from "../../store";

export const INPUTS_PATH = ["teamwright", "inputs"];

/** Under instructions that have braces, in a team without inputs. It offers to declare the inputs that `text` names. */
export function NoInputsNote({ text }: { text: string }): ReactNode {
  const edit = useBuilder((state) => state.edit);
  const named = [...new Set(text.match(/(?<=\{\{\s?inputs\.)[\p{L}_][\p{L}\p{N}_-]*/gu))];

  function declare(): void {
    const required = named.length ? named : ["input_1"];
    const properties = Object.fromEntries(required.map((name) => [name, { type: "string" }]));
    const inputs = { type: "object", properties, required };
    edit((document) => withExtension(document, { inputs }), { select: [] });
    reveal(INPUTS_PATH);
  }

  const action = (
    <Button className="max-w-full justify-self-start" onClick={declare}>
      <span className="truncate">{named.length ? `Declare ${named.join(", ")}` : "Declare an input"}</span>
    </Button>
  );
  // A diagnostic explains the names that are plainly meant as inputs.
  if (named.length) return action;
  return (
    <Callout tone="info" actions={action}>
      The braces stay as they are, because this team has no inputs. Once it has one, {"{{inputs.NAME}}"} is filled in
      for each session.
    </Callout>
  );
}
