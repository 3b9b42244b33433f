const RULE = /^\|( -{3,} \|)+$/;

/** Begins each part that goes on with a table with that table's header, unless that would take half of the part. */
export function withTableHeaders(parts: string[]): string[] {
  let [header, previous] = ["", ""];
  return parts.map((part) => {
    const lines = part.replace(/\n$/, "").split("\n");
    const goesOn = lines[0]?.endsWith("|") && !lines.slice(0, 2).some((line) => RULE.test(line));
    const headed = goesOn && header.length <= (parts[0]?.length ?? 0) / 2 ? header + part : part;
    for (const line of lines) {
      if (RULE.test(line)) header = `${previous}\n${line}\n`;
      else if (!line.startsWith("|") && !line.endsWith("|")) header = "";
      previous = line;
    }
    return headed;
  });
}
