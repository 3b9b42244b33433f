"use client";

import Link from "next/link";
import type { ReactNode } from "react";
import { useLibrary } from "../../parts/use-library";
import { Callout } from "../../ui/callout";
import { Labelled, Select } from "../../ui/form";

interface JudgeSelectProps {
  /** The name of the team's own model, unless all its models are scripted. */
  own: string | null;
  /** A Library model's id. */
  value: string | undefined;
  onChange(id: string | undefined): void;
}

export function JudgeSelect({ own, value, onChange }: JudgeSelectProps): ReactNode {
  const { models } = useLibrary();
  return (
    <>
      <Labelled label="Judge" help="This model judges the rubrics and plays the simulated users.">
        {(control) => (
          <Select {...control} value={value ?? ""} onChange={({ target }) => onChange(target.value || undefined)}>
            <option value="">{own ? `The team's own ${own}` : "None"}</option>
            {models.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
      {!own && !value && (
        <Callout tone="warning">
          The team has no model that can judge, so a case with a rubric or a simulated user is an error. Choose a model
          of the{" "}
          <Link href="/library" prefetch={false} className="underline">
            Library
          </Link>
          , or add one there.
        </Callout>
      )}
    </>
  );
}
