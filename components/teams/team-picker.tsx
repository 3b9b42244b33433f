"use client";

import type { ReactNode } from "react";
import { useOperation } from "../api/queries";
import { Labelled, Select } from "../ui/form";

const LIMIT = 200;

export interface TeamChoice {
  teamId: string;
  revision: number;
}

interface TeamPickerProps {
  label: string;
  /** What it means to choose no team. */
  none: string;
  isRequired?: boolean;
  value: TeamChoice | undefined;
  onChange(choice: TeamChoice | undefined): void;
}

/** A team, and one of its versions. Picking a team picks its current version. */
export function TeamPicker({ label, none, isRequired, value, onChange }: TeamPickerProps): ReactNode {
  const listing = useOperation("listTeams", { limit: LIMIT });
  const history = useOperation("listVersions", value && { id: value.teamId, limit: LIMIT });
  const teams = listing.data?.items ?? [];
  const current = teams.find(({ id }) => id === value?.teamId)?.revision;
  const revisions = history.data?.items.map(({ revision }) => revision) ?? [];
  const failure = listing.error ?? history.error;

  function chooseTeam(teamId: string): void {
    const team = teams.find(({ id }) => id === teamId);
    onChange(team && { teamId, revision: team.revision });
  }

  return (
    <Labelled label={label} problems={failure && <p className="text-danger text-sm">{failure.message}</p>}>
      {(control) => (
        <div className="flex gap-3">
          <Select
            {...control}
            required={isRequired}
            className="min-w-0 grow basis-0"
            value={value?.teamId ?? ""}
            onChange={(event) => chooseTeam(event.target.value)}
          >
            <option value="">{none}</option>
            {teams.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </Select>
          {value && (
            <Select
              aria-label={`${label}: version`}
              className="min-w-0 grow basis-0"
              value={value.revision}
              onChange={(event) => onChange({ ...value, revision: Number(event.target.value) })}
            >
              {[...new Set([...revisions, value.revision])].map((revision) => (
                <option key={revision} value={revision}>
                  Version {revision}
                  {revision === current && " (current)"}
                </option>
              ))}
            </Select>
          )}
        </div>
      )}
    </Labelled>
  );
}
