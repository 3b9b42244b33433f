type Paint = (text: string) => string;

const SPEAKER_COLOURS = [36, 35, 32, 33, 34, 31];

function hasColours(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY && stream.hasColors();
}

/** Colours for one stream. Each speaker keeps the one that it first got. */
export function coloursFor(stream: NodeJS.WriteStream): { dim: Paint; speaker: Paint } {
  const isOn = hasColours(stream);
  const speakers: string[] = [];
  const paint = (code: string, text: string): string => (isOn ? `\x1b[${code}m${text}\x1b[0m` : text);
  return {
    dim: (text) => paint("2", text),
    speaker(name) {
      if (!speakers.includes(name)) speakers.push(name);
      return paint(`1;${SPEAKER_COLOURS[speakers.indexOf(name) % SPEAKER_COLOURS.length]}`, name);
    },
  };
}
