"use client";

import { useRouter } from "next/navigation";
import { useTransition } from "react";
import { call, reported } from "../api/call";
import { inputFieldsOf } from "../inputs/input-fields";

interface OpenTeam {
  /** Until the page has changed, which `useAction` cannot tell. */
  isOpening: boolean;
  fromTemplate(templateId: string, place: "builder" | "playground"): void;
  fromGallery(galleryId: string, index: number): void;
  /** Opens a new session, or the form that comes before one if the team has inputs. */
  chatWith(teamId: string): void;
}

export function newSessionHref(teamId: string): string {
  return `/sessions/new?${new URLSearchParams({ team: teamId })}`;
}

export function useOpenTeam(): OpenTeam {
  const router = useRouter();
  const [isOpening, startOpening] = useTransition();
  const go = (href: string): void => startOpening(() => router.push(href));
  const openSession = async (teamId: string): Promise<void> => {
    const { value: team } = await reported(call("getTeam", { id: teamId }));
    if (!team) return;
    if (inputFieldsOf(team.component).length) return go(newSessionHref(teamId));
    const { value: session } = await reported(call("createSession", { teamId }));
    if (session) go(`/sessions/${session.id}`);
  };
  return {
    isOpening,
    chatWith: (teamId) => startOpening(() => openSession(teamId)),
    fromGallery: (id, index) =>
      startOpening(async () => {
        const { value: team } = await reported(call("createTeamFromGallery", { id, index }));
        if (team) go(`/teams/${team.id}`);
      }),
    fromTemplate: (templateId, place) =>
      startOpening(async () => {
        const keepsScript = place === "playground";
        const { value: team } = await reported(call("createTeamFromTemplate", { templateId, keepsScript }));
        if (team && place === "builder") go(`/teams/${team.id}`);
        else if (team) await openSession(team.id);
      }),
  };
}
