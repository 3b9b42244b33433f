"use client";

import { BookmarkPlus, Braces, Check, Workflow } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import type { Component } from "@/lib/config/component";
import { consentItemsOf, describeConsentItem, isImplied } from "@/lib/config/consent/consent";
import { formatJson } from "@/lib/config/parse/numbers";
import { partNameOf } from "@/lib/config/part-name";
import { typeOf } from "@/lib/config/registry";
import { call, reported } from "../api/call";
import { useOpenTeam } from "../teams/use-open-team";
import { Button, IconButton } from "../ui/button";
import { CodeSurface } from "../ui/code-editor/code-editor";
import { Dialog } from "../ui/dialog";
import { PartRow } from "./part-row";

function whatItDoes(component: Component): string {
  const consentItems = consentItemsOf(component).filter((consentItem) => !isImplied(consentItem));
  if (!consentItems.length) return "It names no command, host or secret.";
  return `It would ${new Intl.ListFormat("en").format(consentItems.map(describeConsentItem))}. You are asked before it does.`;
}

interface GalleryPartProps {
  galleryId: string;
  index: number;
  component: Component;
  isSaved: boolean;
}

export function GalleryPart({ galleryId, index, component, isSaved }: GalleryPartProps): ReactNode {
  const router = useRouter();
  const [isShown, setIsShown] = useState(false);
  const { isOpening, fromGallery } = useOpenTeam();
  const name = partNameOf(component);

  async function save(): Promise<void> {
    if ((await reported(call("saveGalleryPart", { id: galleryId, index }))).error) return;
    toast.success(`${name} is now in the builder's palette`);
    router.refresh();
  }

  return (
    <PartRow name={name} component={component}>
      <IconButton label={`Look inside ${name}`} onClick={() => setIsShown(true)}>
        <Braces />
      </IconButton>
      {typeOf(component) === "team" ? (
        <Button
          aria-label={`Open a copy of ${name}`}
          disabled={isOpening}
          onClick={() => fromGallery(galleryId, index)}
        >
          <Workflow /> Open a copy
        </Button>
      ) : (
        <Button aria-label={`${isSaved ? "Saved" : "Save"} ${name}`} disabled={isSaved} onClick={save}>
          {isSaved ? <Check /> : <BookmarkPlus />} {isSaved ? "Saved" : "Save"}
        </Button>
      )}
      {isShown && (
        <Dialog title={name} description={whatItDoes(component)} isWide onClose={() => setIsShown(false)}>
          <div className="flex max-h-[55vh] flex-col rounded-md border">
            <CodeSurface label="The part's JSON" language="json" value={formatJson(component)} />
          </div>
        </Dialog>
      )}
    </PartRow>
  );
}
