"use client";

import { clsx } from "clsx";
import { TriangleAlert } from "lucide-react";
import { Fragment, type ReactNode, useMemo } from "react";
import { type Path, sameJson } from "@/lib/base/json";
import { ceilingOf, lacksLimit } from "@/lib/config/ceiling";
import { allCondition } from "@/lib/config/kinds/teams/conditions";
import { TURN_CAP } from "@/lib/config/kinds/teams/teams";
import { isKind } from "@/lib/config/registry";
import { allComponents, childrenOf, componentAt, type Placed } from "@/lib/config/walk";
import { formatCount } from "../../ui/format";
import { useBuilder } from "../store";
import { CeilingChip } from "./ceiling-chip";
import { CHIP, Chip } from "./chip";

const WORD = "shrink-0 text-muted";
/** More than this would be cut to a few letters each, so they are counted and not named. */
const MOST_NAMED = 4;

/** A tree of stop conditions, written out as a sentence. */
function Conditions({ component, path, isNested }: Placed & { isNested?: boolean }): ReactNode {
  const children = childrenOf(component, path);
  if (!children.length) return <Chip component={component} path={path} />;
  const inBrackets = isNested && children.length > 1;
  return (
    <>
      {inBrackets && "("}
      {children.map((child, index) => (
        <Fragment key={String(child.path)}>
          {index > 0 && <span className={WORD}>{isKind(component, allCondition) ? "and" : "or"}</span>}
          <Conditions {...child} isNested />
        </Fragment>
      ))}
      {inBrackets && ")"}
    </>
  );
}

export function StopSummary({ path }: { path: Path }): ReactNode {
  const team = useBuilder((state) => componentAt(state.document, path) ?? state.document);
  const isCapped = useBuilder((state) =>
    state.diagnostics.some(
      (problem) => problem.severity === "warning" && sameJson(problem.path, [...path, "config", "max_turns"]),
    ),
  );
  const select = useBuilder((state) => state.select);
  const condition = childrenOf(team, path).find((child) => child.path.at(-1) === "termination_condition");
  const count = condition
    ? allComponents(condition.component).filter(({ component }) => !component.config.conditions).length
    : 0;
  const turns = Number(team.config.max_turns) || (isCapped ? TURN_CAP : 0);
  const document = useBuilder((state) => state.document);
  const ceiling = useMemo(() => ceilingOf(document), [document]);
  if (!condition && !turns) return null;
  return (
    <div className="ml-auto flex min-w-0 items-center gap-1.5 text-sm">
      <span className={WORD}>{condition ? "Stops when" : "Stops after"}</span>
      {condition && count <= MOST_NAMED && <Conditions {...condition} />}
      {count > MOST_NAMED && (
        <button type="button" onClick={() => select(path)} className={clsx(CHIP, "shrink-0")}>
          a rule of {count} conditions holds
        </button>
      )}
      {condition && turns > 0 && <span className={WORD}>or</span>}
      {turns > 0 && (
        <button
          type="button"
          onClick={() => select(path)}
          className={clsx(CHIP, "shrink-0", isCapped && "text-warning")}
        >
          {isCapped && <TriangleAlert className="size-3" />}
          {formatCount(turns, "turn")}
        </button>
      )}
      {ceiling && ((!ceiling.isDefault && !path.length) || (!isCapped && lacksLimit(team))) && (
        <>
          <span className={WORD}>or</span>
          <CeilingChip {...ceiling} />
        </>
      )}
    </div>
  );
}
