"use client";

import { useInfiniteQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { VersionChoice } from "@/lib/config/evals/evaluation";
import { fetchAnswer } from "../../api/queries";
import { useLibrary } from "../../parts/use-library";
import { Labelled, Select } from "../../ui/form";
import { formatAge } from "../../ui/format";
import { useEvaluatedTeam } from "../frame-context";

const PAGE = 100;
const OLDER = "older";

interface VersionSelectProps {
  label: string;
  /** What it means to choose none. Without it, one must be chosen. */
  none?: string;
  value: VersionChoice | undefined;
  onChange(choice: VersionChoice | undefined): void;
}

const keyOf = ({ revision, modelId }: VersionChoice): string => JSON.stringify({ revision, modelId });

/** The draft, a saved version, or the draft on a Library model. */
export function VersionSelect({ label, none, value, onChange }: VersionSelectProps): ReactNode {
  const { id } = useEvaluatedTeam();
  const { models } = useLibrary();
  const { data, hasNextPage, fetchNextPage } = useInfiniteQuery({
    queryKey: ["listVersions", { id }, "pages"],
    queryFn: ({ pageParam, signal }) => fetchAnswer("listVersions", { id, limit: PAGE, cursor: pageParam }, signal),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: ({ next }) => next,
  });
  const saved = (data?.pages.flatMap(({ items }) => items) ?? []).map(({ revision, savedAt }) => ({
    key: keyOf({ revision }),
    text: `Version ${revision}, ${formatAge(savedAt)}`,
  }));
  const onModels = models.map((model) => ({ key: keyOf({ modelId: model.id }), text: `Draft on ${model.name}` }));
  const chosen = value ? keyOf(value) : "";
  const isListed = [{ key: "" }, { key: keyOf({}) }, ...saved, ...onModels].some(({ key }) => key === chosen);
  const options = (items: typeof saved): ReactNode =>
    items.map(({ key, text }) => (
      <option key={key} value={key}>
        {text}
      </option>
    ));

  function choose(key: string): void {
    if (key === OLDER) void fetchNextPage();
    else onChange(key ? JSON.parse(key) : undefined);
  }

  return (
    <Labelled label={label}>
      {(control) => (
        <Select {...control} value={chosen} onChange={({ target }) => choose(target.value)}>
          {none && <option value="">{none}</option>}
          <option value={keyOf({})}>Draft</option>
          {!isListed && (
            <option value={chosen}>
              {value?.revision ? `Version ${value.revision}` : "Draft"}
              {value?.modelId && " on another model"}
            </option>
          )}
          {onModels.length > 0 && <optgroup label="On another model">{options(onModels)}</optgroup>}
          <optgroup label="Saved versions">
            {options(saved)}
            {hasNextPage && <option value={OLDER}>List older versions…</option>}
          </optgroup>
        </Select>
      )}
    </Labelled>
  );
}
