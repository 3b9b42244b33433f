import type { ReactNode } from "react";
import type { ComponentType } from "@/lib/config/component";
import type { LibraryPart } from "../api/answers";
import { Section } from "../ui/section";
import { SavedPart } from "./saved-part";

const HOW_TO_SAVE = "Select one in the builder and choose “Save to the Library”, or take one from a gallery.";

const GROUPS: { title: string; help: string; types: ComponentType[] }[] = [
  {
    title: "Agents",
    help: "Each with its instructions and tools. A team that takes one gets a copy.",
    types: ["agent", "team"],
  },
  { title: "Tools", help: "Functions, HTTP calls and queries that any agent can be given.", types: ["tool"] },
  { title: "MCP servers and tool sets", help: "Their keys are kept in the secret store.", types: ["workbench"] },
];

export function SavedParts({ parts }: { parts: LibraryPart[] }): ReactNode {
  const rows = (shown: LibraryPart[]): ReactNode => shown.map((part) => <SavedPart key={part.id} part={part} />);
  const others = parts.filter(({ type }) => type !== "model" && !GROUPS.some(({ types }) => types.includes(type)));
  return (
    <>
      {GROUPS.map(({ title, help, types }) => {
        const inGroup = parts.filter(({ type }) => types.includes(type));
        return (
          <Section key={title} title={title} help={help}>
            {inGroup.length ? rows(inGroup) : <p className="px-4 py-4 text-muted">None yet. {HOW_TO_SAVE}</p>}
          </Section>
        );
      })}
      {others.length > 0 && (
        <Section title="Other parts" help="Stop conditions, memories and the like.">
          {rows(others)}
        </Section>
      )}
    </>
  );
}
