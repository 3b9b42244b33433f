"use client";

import { Link2, Unlink2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { sameJson } from "@/lib/base/json";
import { type Component, extensionOf } from "@/lib/config/component";
import { connectionOf } from "@/lib/config/connections/connection";
import { linkOf, unlinked } from "@/lib/config/library-link";
import type { LibraryPart } from "../api/answers";
import { call } from "../api/call";
import { useConversation } from "../conversation/store";
import { refreshLibrary, useLibrary } from "../parts/use-library";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/dialog";
import { EditModelDialog } from "./edit-model-dialog";

interface LinkedModelProps {
  component: Component;
  onChange(component: Component): void;
}

function LinkPanel({
  component,
  onChange,
  onEdit,
}: LinkedModelProps & { onEdit(model: LibraryPart): void }): ReactNode {
  const teamId = useConversation((state) => state.teamId);
  const [isConfirmingApply, setIsConfirmingApply] = useState(false);
  const link = linkOf(component);
  const model = useLibrary().models.find(({ id }) => id === link?.id);
  if (!link || !model) return null;

  const hasLibraryChanged = !sameJson(extensionOf(component).library, extensionOf(model.component).library);

  async function applyEverywhere({ id, name, digest }: LibraryPart): Promise<void> {
    const { value, error } = await call("savePart", { id, teamId, name, component, digest });
    if (value) onChange(value.component);
    else if (error.code !== "conflict") toast.error(error.message);
    await refreshLibrary();
    setIsConfirmingApply(error?.code === "conflict");
  }

  return (
    <section aria-label="Link to the Library" className="flex gap-2.5 rounded-lg border bg-subtle px-3 py-2.5">
      {link.isEdited ? <Unlink2 className="mt-0.75 text-warning" /> : <Link2 className="mt-0.75 text-accent-ink" />}
      <div className="min-w-0 grow wrap-anywhere">
        <p className="font-medium">{link.isEdited ? "Changed in this team only" : model.name}</p>
        <p className="text-muted text-sm">
          {link.isEdited
            ? `It no longer follows ${model.name} in the Library.`
            : "From the Library. An edit there reaches every team; an edit below, only this one."}
        </p>
        <div className="mt-2 flex flex-wrap gap-2">
          {link.isEdited ? (
            <>
              <Button onClick={() => (hasLibraryChanged ? setIsConfirmingApply(true) : applyEverywhere(model))}>
                Apply to all teams
              </Button>
              <Button onClick={() => onChange(model.component)}>Revert</Button>
            </>
          ) : (
            <>
              {connectionOf(component) && <Button onClick={() => onEdit(model)}>Edit for all teams</Button>}
              <Button onClick={() => onChange(unlinked(component))}>Unlink</Button>
            </>
          )}
        </div>
      </div>
      {isConfirmingApply && (
        <ConfirmDialog
          title={`Replace ${model.name}?`}
          description="It has changed in the Library since this team's copy was made. Every team that links to it would get this copy's key and settings instead."
          action="Replace"
          onConfirm={() => applyEverywhere(model)}
          onClose={() => setIsConfirmingApply(false)}
        />
      )}
    </section>
  );
}

/** Goes above a model's form, and says whom an edit reaches. It shows nothing for a model that has no link. */
export function LinkedModel({ component, onChange }: LinkedModelProps): ReactNode {
  // The dialog stays open if another tab deletes the model, which takes the panel away.
  const [edited, setEdited] = useState<LibraryPart>();
  return (
    <>
      <LinkPanel component={component} onChange={onChange} onEdit={setEdited} />
      {edited && (
        <EditModelDialog
          model={edited}
          onSaved={(saved) => onChange(saved.component)}
          onClose={() => setEdited(undefined)}
        />
      )}
    </>
  );
}
