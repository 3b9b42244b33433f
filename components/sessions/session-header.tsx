"use client";

import {
  Activity,
  Braces,
  Ellipsis,
  Eraser,
  FileText,
  FlaskConical,
  GitFork,
  List,
  Pencil,
  Trash2,
} from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { lazy, type ReactNode, Suspense, useEffect, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import { teamName } from "@/lib/config/component";
import type { Session } from "../api/answers";
import { call } from "../api/call";
import { urlOf } from "../api/routes";
import { useConversation, useConversationStore } from "../conversation/store";
import { iconOf } from "../parts/appearance";
import { CompareButton } from "../runs/compare/compare-button";
import { SessionTotals } from "../runs/timeline/session-totals";
import { SIDE_PANEL } from "../runs/timeline/side-panel";
import { IconButton } from "../ui/button";
import { ConfirmDialog, FormDialog } from "../ui/dialog";
import { DrawerButton } from "../ui/drawer";
import { Input } from "../ui/form";
import { KindIcon } from "../ui/kind-icon";
import { Menu, MenuItem } from "../ui/menu";
import { WayBack } from "../ui/way-back";
import { useOpenSession } from "./open-session";
import { ReplaceStateDialog } from "./replace-state-dialog";
import { SESSION_LIST } from "./session-list";

const SessionProofDialog = lazy(() => import("../evals/session-proof-dialog"));

const CHIP =
  "flex h-6 items-center gap-1.5 whitespace-nowrap rounded-md border bg-subtle px-2 text-sm transition hover:border-line-strong";

interface SessionDialogProps {
  session: Session;
  onClose(): void;
}

function RenameDialog({ session, onClose }: SessionDialogProps): ReactNode {
  const store = useConversationStore();
  const [title, setTitle] = useState(session.title ?? "");
  async function rename(): Promise<Failure | undefined> {
    const { value, error } = await call("renameSession", { id: session.id, title });
    if (value) store.setState({ session: value });
    return error;
  }
  return (
    <FormDialog
      title="Rename this session"
      description="Search finds a session by its title too."
      action="Rename"
      isIncomplete={!title.trim()}
      onSubmit={rename}
      onClose={onClose}
    >
      <Input aria-label="Title" maxLength={200} value={title} onChange={(event) => setTitle(event.target.value)} />
    </FormDialog>
  );
}

function DeleteDialog({ session: { id }, onClose }: SessionDialogProps): ReactNode {
  const store = useConversationStore();
  const router = useRouter();
  async function remove(): Promise<Failure | undefined> {
    const { error } = await call("deleteSession", { id });
    if (error && error.code !== "not_found") return error;
    onClose();
    store.setState({ draft: "", attachments: [] });
    useOpenSession.setState(({ deleted }) => ({ deleted: [...deleted, id] }));
    router.replace("/sessions");
    return undefined;
  }
  return (
    <ConfirmDialog
      title="Delete this session?"
      description="Its messages, timeline, files and state go for good. The team stays."
      onConfirm={remove}
      onClose={onClose}
    />
  );
}

function download(href: string): void {
  Object.assign(document.createElement("a"), { href, download: "" }).click();
}

export function SessionHeader(): ReactNode {
  const session = useConversation((state) => state.session);
  const team = useConversation((state) => state.team);
  const teamId = useConversation((state) => state.teamId);
  const wasDeleted = useConversation((state) => state.wasDeleted);
  const [dialog, setDialog] = useState<"rename" | "prove" | "reset" | "delete">();
  useEffect(() => {
    if (session?.title) document.title = `${session.title} · Teamwright`;
  }, [session?.title]);
  if (!session) {
    return (
      <header className="flex h-12 shrink-0 items-center gap-2 border-b px-2.5">
        <DrawerButton panel={SESSION_LIST}>
          <List />
        </DrawerButton>
        <h1 className="shrink-0 px-1.5 font-semibold">{wasDeleted ? "Deleted session" : "New session"}</h1>
        {team && (
          <Link
            href={`/teams/${teamId}`}
            prefetch={false}
            title="Open in the builder"
            className={`${CHIP} min-w-0 max-w-72`}
          >
            <KindIcon name={iconOf(team)} className="size-3 text-muted" />
            <span className="truncate">{teamName(team)}</span>
          </Link>
        )}
      </header>
    );
  }
  const close = (): void => setDialog(undefined);
  return (
    <header className="@container shrink-0 border-b">
      {/* In a narrow window, the chips and the totals take a second line. */}
      <div className="flex min-h-12 @max-3xl:flex-wrap items-center gap-x-2 pr-3 pl-2.5">
        <DrawerButton panel={SESSION_LIST}>
          <List />
        </DrawerButton>
        <WayBack />
        <h1 className="flex h-12 min-w-16 @max-3xl:flex-1 items-center font-semibold">
          <button
            type="button"
            title="Rename"
            onClick={() => setDialog("rename")}
            className="block h-7 max-w-full truncate rounded-md px-1.5 transition hover:bg-hover"
          >
            {session.title ?? "New session"}
          </button>
        </h1>
        <div className="order-last -mt-1.5 flex w-full flex-wrap items-center gap-x-2 pb-1.5 pl-1.5 @3xl:contents">
          <Link
            href={`/teams/${session.teamId}`}
            prefetch={false}
            title="Open in the builder"
            className={`${CHIP} min-w-32 max-w-72 @max-md:max-w-52`}
          >
            <KindIcon name={team && iconOf(team)} className="size-3 text-muted" />
            <span className="flex min-w-0">
              <span className="truncate">{session.teamName}</span>,{" "}
              {session.evaluationId ? "a try" : `version ${session.teamRevision}`}
            </span>
          </Link>
          {session.forkedFrom && (
            <Link
              href={`/sessions/${session.forkedFrom}`}
              prefetch={false}
              title="Open the session that this is a fork of"
              className={CHIP}
            >
              <GitFork className="size-3 text-muted" /> Original
            </Link>
          )}
          <span className="@max-md:-ml-2.5 @md:ml-auto">
            <SessionTotals />
          </span>
        </div>
        <CompareButton />
        <DrawerButton panel={SIDE_PANEL}>
          <Activity />
        </DrawerButton>
        <Menu
          trigger={
            <IconButton label="Session menu">
              <Ellipsis />
            </IconButton>
          }
        >
          <MenuItem icon={<Pencil />} onSelect={() => setDialog("rename")}>
            Rename
          </MenuItem>
          {team && (
            <MenuItem icon={<FlaskConical />} onSelect={() => setDialog("prove")}>
              Prove a fix
            </MenuItem>
          )}
          <MenuItem
            icon={<FileText />}
            onSelect={() => download(urlOf("exportSession", { id: session.id, format: "markdown" }))}
          >
            Export as Markdown
          </MenuItem>
          <MenuItem
            icon={<Braces />}
            onSelect={() => download(urlOf("exportSession", { id: session.id, format: "json" }))}
          >
            Export as JSON
          </MenuItem>
          {team && !session.evaluationId && (
            <MenuItem icon={<Eraser />} onSelect={() => setDialog("reset")}>
              Reset
            </MenuItem>
          )}
          {!session.evaluationId && (
            <MenuItem icon={<Trash2 />} onSelect={() => setDialog("delete")}>
              Delete
            </MenuItem>
          )}
        </Menu>
      </div>
      {dialog === "rename" && <RenameDialog session={session} onClose={close} />}
      <Suspense>{dialog === "prove" && <SessionProofDialog sessionId={session.id} onClose={close} />}</Suspense>
      {dialog === "reset" && <ReplaceStateDialog onClose={close} />}
      {dialog === "delete" && <DeleteDialog session={session} onClose={close} />}
    </header>
  );
}
