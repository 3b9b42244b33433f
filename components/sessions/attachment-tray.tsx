"use client";

import { EyeOff, FileText, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { type Component, isComponent, participantName } from "@/lib/config/component";
import { seesImages } from "@/lib/config/kinds/models/model-info";
import { typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import { formatSize } from "@/lib/protocol/attachments";
import { useConversation, useConversationStore } from "../conversation/store";
import { IconButton } from "../ui/button";

const isImage = ({ type }: File): boolean => /^image\/(png|jpeg|gif|webp)$/.test(type);

function Thumbnail({ file }: { file: File }): ReactNode {
  const [src, setSrc] = useState<string>();
  useEffect(() => {
    const url = URL.createObjectURL(file);
    setSrc(url);
    return () => URL.revokeObjectURL(url);
  }, [file]);
  return <img src={src} alt="" className="size-7 rounded object-cover" />;
}

function agentsWithoutVision(team: Component): string[] {
  return allComponents(team).flatMap(({ component }) => {
    const client = component.config.model_client;
    const isBlind = typeOf(component) === "agent" && isComponent(client) && !seesImages(client);
    return isBlind ? participantName(component) : [];
  });
}

function UnseenImages({ isReply }: { isReply: boolean }): ReactNode {
  const names = useConversation(({ team }) => (team ? agentsWithoutVision(team).join(", ") : ""));
  if (!isReply && !names) return null;
  return (
    <p className="flex gap-2 px-1.5 text-sm text-warning">
      <EyeOff className="mt-0.5" />
      <span className="min-w-0 wrap-anywhere">
        {isReply
          ? "A reply holds only text, so the team gets an image’s name and file, and does not see it."
          : `${names} cannot see images, and will get only the name and the file. To change that, choose a model with vision in the builder.`}
      </span>
    </p>
  );
}

/** The files that go with the next message. */
export function AttachmentTray({ isReply }: { isReply: boolean }): ReactNode {
  const store = useConversationStore();
  const files = useConversation((state) => state.attachments);
  if (!files.length) return null;
  return (
    <>
      <ul aria-label="Attachments" className="flex max-h-28 flex-wrap gap-1.5 overflow-y-auto">
        {files.map((file, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: two files may have one name
          <li key={index} className="flex h-9 max-w-60 items-center gap-1.5 rounded-lg border bg-subtle pr-0.5 pl-1">
            {isImage(file) ? <Thumbnail file={file} /> : <FileText className="mx-1 text-muted" />}
            <span className="truncate">{file.name}</span>
            <span className="shrink-0 text-muted text-sm">{formatSize(file.size)}</span>
            <IconButton
              label={`Remove ${file.name}`}
              onClick={() => store.setState({ attachments: files.toSpliced(index, 1) })}
            >
              <X />
            </IconButton>
          </li>
        ))}
      </ul>
      {files.some(isImage) && <UnseenImages isReply={isReply} />}
    </>
  );
}
