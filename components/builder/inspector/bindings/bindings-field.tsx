"use client";

import { type ReactNode, useId } from "react";
import type { Component } from "@/lib/config/component";
import { argumentsOf } from "../../../parts/written-tools";
import { fieldMark } from "../../reveal";
import type { FieldProps } from "../fields/props";
import { BoundArguments } from "./bound-arguments";
import { SingleTools } from "./single-tools";
import { useOfferedTools } from "./use-offered-tools";

/** A tool's `teamwright.arguments`, or a workbench's `teamwright.tools`. */
export function BindingsField({ component, ...props }: FieldProps & { component: Component }): ReactNode {
  const { field, path } = props;
  const helpId = useId();
  const offered = useOfferedTools(component, path.slice(0, -2));
  return (
    <fieldset
      {...fieldMark(path)}
      aria-label={field.title}
      aria-describedby={helpId}
      className="grid min-w-0 grid-cols-1 gap-2"
    >
      <div>
        <p className="font-medium">{field.title}</p>
        <p id={helpId} className="text-muted text-sm">
          {field.description}
        </p>
      </div>
      {field.name === "tools" ? (
        <SingleTools {...props} {...offered} />
      ) : (
        <BoundArguments
          {...props}
          names={argumentsOf(offered.tools?.[0])}
          listing={offered.listing("Read its arguments")}
        />
      )}
    </fieldset>
  );
}
