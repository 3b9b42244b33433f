import type { Command, Option } from "commander";
import { createProgram } from "@/lib/cli/main";
import { blocks, code, pageHeader, table } from "./markdown";

function flagRow({ flags, description, mandatory, argChoices, defaultValue }: Option): string[] {
  const choices = argChoices ? `: ${argChoices.map(code).join(" or ")}` : "";
  const fallback = defaultValue === undefined ? "" : code(String(defaultValue));
  return [code(flags), mandatory ? "required" : fallback, description + choices];
}

function sections(command: Command, prefix: string): string[] {
  const name = `${prefix} ${command.name()}`.trim();
  if (command.commands.length) return command.commands.flatMap((inner) => sections(inner, name));
  const described = command.registeredArguments.filter(({ description }) => description);
  return [
    `## ${name}`,
    `${code(`${name} ${command.usage()}`)}: ${command.description()}.`,
    table(
      ["Argument or flag", "Default", "Meaning"],
      [
        ...described.map((argument) => [code(argument.name()), "", argument.description]),
        ...command.options.filter(({ hidden }) => !hidden).map(flagRow),
      ],
    ),
  ];
}

export function commandsPage(): string {
  return blocks(
    pageHeader("Commands and flags", "lib/cli"),
    "Every command also takes `--help`. [Configuration](configuration.md) lists the exit statuses, the environment variables and the data folder.",
    ...sections(
      createProgram(() => {}),
      "",
    ),
  );
}
