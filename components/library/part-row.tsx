import type { ReactNode } from "react";
import { textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { connectionOf } from "@/lib/config/connections/connection";
import { iconOf, kindLabel } from "../parts/appearance";
import { KindIcon } from "../ui/kind-icon";

/** A model's address, or what the part says it is for. */
function detailOf(component: Component): string | undefined {
  const connection = connectionOf(component);
  if (connection) return [connection.model, connection.baseUrl].filter(Boolean).join(" at ");
  return textOf(component.config.description) ?? textOf(component.description);
}

interface PartRowProps {
  name: string;
  component: Component;
  note?: string | undefined;
  children: ReactNode;
}

export function PartRow({ name, component, note, children }: PartRowProps): ReactNode {
  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-1 py-2.5 pr-2.5 pl-4">
      <KindIcon name={iconOf(component)} className="size-4 text-muted" />
      <div className="min-w-0 grow basis-48">
        <p className="truncate font-medium">{name}</p>
        <p className="truncate text-muted text-sm">
          {[kindLabel(component), detailOf(component)].filter(Boolean).join(" · ")}
        </p>
      </div>
      <span className="ml-auto flex items-center gap-1">
        {note && <span className="mr-2 shrink-0 text-muted text-sm">{note}</span>}
        {children}
      </span>
    </div>
  );
}
