import { TeamwrightError } from "@/lib/base/errors";

export interface Source {
  text: string;
  /** For messages. */
  name: string;
}

/** `line 3, column 7`, both counted from 1. */
export function placeOf({ text }: Source, offset: number): string {
  const lines = text.slice(0, offset).split("\n");
  return `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}

/** `problem` must not quote the file, because the text at fault may be a key. */
export function syntaxError(
  source: Source,
  { format, problem, offset }: { format: "JSON" | "YAML"; problem: string; offset: number },
): TeamwrightError {
  return new TeamwrightError(
    "invalid_file",
    `${source.name} is not valid ${format} at ${placeOf(source, offset)}: ${problem}.`,
  );
}
