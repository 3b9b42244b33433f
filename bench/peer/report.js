const number = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 }).format;
const milliseconds = (ms) => `${number(ms)} ms`;
const megabytes = (bytes) => `${number(bytes / 1e6)} MB`;

/** How a row is scored, so that more is better, and how a score is written. */
const SHARE = { score: (ours, theirs) => theirs / ours, write: (score) => `1/${number(score)}` };
const TIMES = { score: (ours, theirs) => ours / theirs, write: (score) => `${number(score)} times` };
const COUNT = { score: (ours) => ours, write: number };

const ROWS = [
  ["cpuPerTurn", "CPU per turn, 100 turns, instant model", milliseconds, SHARE, 7, 10],
  ["firstMessage", "Task submitted to first agent message", milliseconds, SHARE, 5, 10],
  ["runsAtOnce", "Runs at once within twice the ideal time", number, COUNT, 100, 200],
  ["chunksPerSecond", "Streamed chunks a second at the client", number, TIMES, 10, 25],
  ["healthy", "Spawn to healthy", milliseconds, SHARE, 4, 6],
  ["idle", "Idle memory", megabytes, SHARE, 2, 3],
  ["idleAfterPage", "Idle memory after a page", megabytes, SHARE, 2, 3],
  ["storedRunning", "Bytes stored by 500 turns, running", megabytes, SHARE, 20, 50],
  ["storedStopped", "Bytes stored by 500 turns, stopped", megabytes, SHARE, 20, 50],
];

const SHORT = "FALLS SHORT";

function verdictOf(score, must, aim) {
  if (score >= aim) return "meets the aim";
  return score >= must ? "reached" : SHORT;
}

function printTable(lines) {
  const widths = lines[0].map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  const [head, ...body] = lines.map((cells) => cells.map((cell, column) => cell.padEnd(widths[column])));
  for (const cells of [head, widths.map((width) => "-".repeat(width)), ...body])
    console.log(`| ${cells.join(" | ")} |`);
}

/** Prints the figures as a Markdown table, and returns whether every row that could be scored is reached. */
export function report({ studio = {}, bare = {}, teamwright = {} }) {
  const measured = ROWS.filter(([key]) => key in { ...studio, ...bare, ...teamwright });
  const lines = measured.map(([key, label, unit, { score, write }, must, aim]) => {
    const figures = [studio[key], bare[key], teamwright[key]].map((figure) =>
      figure === undefined ? "" : unit(figure),
    );
    const reached = score(teamwright[key], studio[key]);
    const [result, verdict] = reached >= 0 ? [write(reached), verdictOf(reached, must, aim)] : ["", ""];
    return [label, ...figures, result, write(must), write(aim), verdict];
  });
  printTable([["Work", "AutoGen Studio", "Bare client", "Teamwright", "Result", "Must reach", "Aim", ""], ...lines]);
  return lines.every((cells) => cells.at(-1) !== SHORT);
}
