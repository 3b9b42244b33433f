import { ENVELOPE_SETTINGS, type EnvelopeSetting, INTERNAL_KEYS } from "@/lib/config/envelope/settings";
import { formOfSetting } from "@/lib/config/forms/envelope-form";
import { blocks, code, pageHeader, table } from "./markdown";

const INTRODUCTION = `What AutoGen has no field for goes under a \`teamwright\` key, beside a component's \`config\` or on a graph's edge.
[Component kinds](kinds.md) gives the types and defaults. Python AutoGen ignores these settings, and
[an export](team-files.md#export) warns of each one that matters.`;

const MISTAKES = `## Mistakes

A setting that would do nothing gets a diagnostic, with the name that was probably meant. So does an unknown key in the config of one of
Teamwright's own kinds. Most are warnings, and the team still runs.
These are errors, because the team would otherwise do what you forbade or lack what it needs:`;

const listOf = (settings: EnvelopeSetting[]): string =>
  new Intl.ListFormat("en-GB", { type: "disjunction" }).format(settings.map(({ name }) => code(name)));

function row(setting: EnvelopeSetting): string[] {
  const { name, place, inPython } = setting;
  const [field] = formOfSetting(setting);
  const meaning = `**${field?.title}** ${field?.description ?? ""}`.trim();
  return [code(name), meaning, place, inPython ?? "nothing changes"];
}

export function settingsPage(): string {
  const guards = ENVELOPE_SETTINGS.filter(({ isGuard }) => isGuard);
  return blocks(
    pageHeader("Teamwright's own settings", "the table in lib/config/envelope/settings.ts"),
    INTRODUCTION,
    table(["Setting", "Label and meaning", "It goes on", "In Python"], ENVELOPE_SETTINGS.map(row)),
    MISTAKES,
    [
      `- A value of the wrong shape, or an unknown key inside one, except in ${listOf(ENVELOPE_SETTINGS.filter(({ isLenient }) => isLenient))}.`,
      `- A misspelling of ${listOf(guards)}, or one of them under a \`teamwright\` key inside \`config\`.`,
      `- ${listOf(guards.filter(({ name }) => name !== "approval"))} on a component that does not take it, and \`approval\` on a Step instead of its tool.`,
    ].join("\n"),
    "## Keys that the studio writes",
    `The studio keeps notes of its own under the same key, such as a card's position. Leave these as they are: ${INTERNAL_KEYS.map(code).join(", ")}.`,
  );
}
