// Streamed text, cut into lines and into server-sent events however its pieces fall.
const LINE_END = /\r\n|\n|\r/;

/** The function returned takes each piece. It stops, and returns true, once `onLine` does. */
export function splitLines(onLine: (line: string) => boolean): (text: string) => boolean {
  let held = "";
  let isAfterReturn = false;
  return (text) => {
    const lines = (isAfterReturn && text.startsWith("\n") ? text.slice(1) : text).split(LINE_END);
    isAfterReturn = text.endsWith("\r");
    lines[0] = held + lines[0];
    held = lines.pop() ?? "";
    return lines.some((line) => onLine(line));
  };
}

/** As `splitLines`, for events. `name` is empty for an event without one. */
export function splitEvents(onEvent: (data: string, name: string) => boolean): (text: string) => boolean {
  let data: string | undefined;
  let name = "";
  return splitLines((line) => {
    if (line.startsWith("event:")) name = line.slice("event:".length).trim();
    if (line.startsWith("data:")) {
      const value = line.slice(line.startsWith("data: ") ? "data: ".length : "data:".length);
      data = data === undefined ? value : `${data}\n${value}`;
    }
    if (line || (data === undefined && !name)) return false;
    const isLast = onEvent(data ?? "", name);
    data = undefined;
    name = "";
    return isLast;
  });
}
