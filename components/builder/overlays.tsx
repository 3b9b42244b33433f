"use client";

import { Spline } from "lucide-react";
import type { ReactNode } from "react";
import { formatPath } from "@/lib/base/json";
import { participantName } from "@/lib/config/component";
import { isParticipant } from "@/lib/config/edit/edits";
import { linkEnds, linkRulesOf, teamLinks, whyNotLink } from "@/lib/config/edit/links";
import { LEAD } from "@/lib/config/edit/links/link-rules";
import { memberNamed } from "@/lib/config/edit/links/members";
import { isKind, typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import { endTitle, linkTitle, nonMemberAppearance } from "../diagram/non-members";
import { iconOf, kindLabel } from "../parts/appearance";
import type { PaletteEntry } from "../parts/palette-entry";
import { KindIcon } from "../ui/kind-icon";
import { addableKinds, addPart, takes } from "./add";
import { ALL_COMMANDS, COMMANDS, isOffered } from "./commands";
import { type Choice, Picker } from "./picker";
import { ShortcutList } from "./shortcut-list";
import { type BuilderStore, canvasTeamOf, type Overlay, useBuilderStore } from "./store";
import { changeKind, drawLink, drawLinkToNew } from "./team-actions";

function entryChoice({ key, label, help, icon }: PaletteEntry, section: string, choose: () => void): Choice {
  return { key: `add ${key}`, label, help, section, icon: <KindIcon name={icon} />, choose };
}

function commandChoices(store: BuilderStore, entries: PaletteEntry[]): Choice[] {
  const state = store.getState();
  const team = canvasTeamOf(state);
  const commands = ALL_COMMANDS.filter((command) => command !== COMMANDS.menu && isOffered(command, state));
  const members = allComponents(state.document).filter(
    ({ component, path }) => path.length && isParticipant(component),
  );
  const kinds = typeOf(team) === "team" ? addableKinds(["team"]).filter((kind) => !isKind(team, kind)) : [];
  return [
    ...commands.map(({ label, icon: Icon, keys, run }) => ({
      key: label,
      label,
      section: "Commands",
      icon: <Icon />,
      keys: keys[0],
      choose: () => run(store),
    })),
    ...members.map(({ component, path }) => ({
      key: formatPath(path),
      label: `Go to ${participantName(component)}`,
      help: kindLabel(component),
      section: "Agents",
      icon: <KindIcon name={iconOf(component)} />,
      choose: () => state.select(path),
    })),
    ...kinds.map((kind) => ({
      key: kind.provider,
      label: `Change to ${kind.label}`,
      help: kind.help,
      section: "Kind of team",
      icon: <KindIcon name={kind.icon} />,
      choose: () => changeKind(store, kind),
    })),
    ...entries.map((entry) =>
      entryChoice({ ...entry, label: `Add ${entry.label}` }, "Add", () => addPart(store, entry.make())),
    ),
    ...teamLinks(team).map((link) => ({
      key: `link ${link.id}`,
      label: linkTitle(team, link),
      help: link.label,
      section: "Links",
      icon: <Spline />,
      choose: () => state.selectLink(link.id),
    })),
  ];
}

/** A link that was drawn to an empty place, which `finish` knows, can only lead to someone new. */
function targetChoices(
  store: BuilderStore,
  entries: PaletteEntry[],
  { from, finish }: Overlay & { kind: "connect" },
): Choice[] {
  const team = canvasTeamOf(store.getState());
  const names = finish ? [] : linkEnds(team).filter((to) => !whyNotLink(team, from, to));
  return [
    ...names
      .toSorted((one, other) => Number(one === from) - Number(other === from))
      .map((to) => {
        const member = memberNamed(team, to)?.component;
        return {
          key: `to ${to}`,
          label: endTitle(team, to),
          help: to === from ? "itself" : member ? kindLabel(member) : to,
          section: "In this team",
          icon: <KindIcon name={member ? iconOf(member) : nonMemberAppearance(team, to).icon} />,
          choose: () => drawLink(store, from, to),
        };
      }),
    ...entries
      .filter((entry) => isParticipant(entry.make()) && takes(team, entry.make()))
      .map((entry) => entryChoice(entry, "Someone new", () => drawLinkToNew(store, from, entry.make(), finish))),
  ];
}

export function Overlays({ overlay, entries }: { overlay: Overlay; entries: PaletteEntry[] }): ReactNode {
  const store = useBuilderStore();
  const close = (): void => store.setState({ overlay: null });
  if (overlay.kind === "shortcuts") return <ShortcutList onClose={close} />;
  if (overlay.kind === "commands") {
    const choices = commandChoices(store, entries);
    return (
      <Picker
        title="Command menu"
        placeholder="Run a command, add a part, or go to an agent…"
        choices={choices}
        onClose={close}
      />
    );
  }
  const team = canvasTeamOf(store.getState());
  const { noun, shape } = linkRulesOf(team);
  const title = `${shape === "hub" && overlay.from !== LEAD ? "Rule" : noun} from ${endTitle(team, overlay.from)} to…`;
  return <Picker title={title} placeholder={title} choices={targetChoices(store, entries, overlay)} onClose={close} />;
}
