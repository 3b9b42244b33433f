import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { isTeamwrightError } from "@/lib/base/errors";
import { checkLimitSettings } from "@/lib/base/limit-setting";
import { guard } from "@/lib/local/terminal";
import { packageInfo } from "@/lib/package-root";
import { DEFAULT_LIMITS } from "@/lib/runs/dispatch/limits";
import { EXIT, exitStatusOf } from "./exit-status";
import { addKnowledgeCommand } from "./knowledge-command";
import { warnOfOwnKeys } from "./shared-keys";
import { acceptStudioFlags } from "./studio-flags";

const TEAM_HELP = "which team, by name or number, in a file that holds several";
const TRUST_HELP = "let the file run commands, install packages, read your files and use your secrets";
const DATABASE_URI = [
  "--database-uri <uri>",
  "sqlite:///path/to/file.db or postgres://user:password@host/name (default: SQLite, in the data folder)",
] as const;

function append(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function addInput(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [name = "", ...value] = text.split("=");
  if (!name || !value.length) throw new InvalidArgumentError("Write it as NAME=VALUE.");
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`Give ${name} once, and write a list as JSON.`);
  return { ...earlier, [name]: value.join("=") };
}

const FIXED_INPUT = [
  "--input <name=value>",
  "fix one of the team's inputs, so that no caller can set it; may be repeated",
  addInput,
] as const;

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Give a number from 0 to 65535.");
  return Number(text);
}

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 up.");
  return Number(text);
}

function parseWhole(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 0 up.");
  return Number(text);
}

function parseRate(text: string): number {
  const [, figure, percent] = /^(\d+\.?\d*|\.\d+)(%?)$/.exec(text) ?? [];
  const rate = Number(percent ? `${figure}e-2` : figure);
  if (rate <= 1) return rate;
  throw new InvalidArgumentError("Give a rate from 0 to 1, such as 0.9, or a percentage, such as 90%.");
}

function parseDollars(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give an amount of US dollars above 0, such as 2.50.");
}

const { maxActiveRuns, maxQueuedRuns } = DEFAULT_LIMITS;
const MAX_ACTIVE = [
  "--max-active-runs <count>",
  "runs to execute at once; the rest queue",
  parseCount,
  maxActiveRuns,
] as const;
const MAX_QUEUED = ["--max-queued-runs <count>", "runs to queue; the rest get 429", parseCount, maxQueuedRuns] as const;

function parsePublicUrl(text: string): URL {
  const url = /^https?:\/\//.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url?.pathname !== "/")
    throw new InvalidArgumentError("Give an address with no path, such as https://studio.example.com.");
  return url;
}

/** Each command's code is loaded only when it is the one called. */
export function createProgram(done: (status: number) => void): Command {
  const { version, description } = packageInfo();
  const program = new Command("teamwright").description(description).version(version).exitOverride();
  program.showHelpAfterError("Add --help to see what the command takes.");
  program.hook("preAction", checkLimitSettings).hook("preAction", warnOfOwnKeys);
  const command = (usage: string, summary: string): Command =>
    program.command(usage).description(summary).option("--appdir <dir>", "the data folder (default: ~/.teamwright)");

  const withPlugins = (usage: string, summary: string): Command =>
    command(usage, summary)
      .option("--plugin <file>", "load kinds of your own from a JavaScript module; may be repeated", append)
      .hook("preAction", async (self) => {
        const { plugin } = self.opts();
        if (plugin) await (await import("@/lib/plugins/load")).loadPlugins(plugin);
      });
  const server = (name: string, summary: string, port: number): Command =>
    acceptStudioFlags(withPlugins(name, summary))
      .option("--host <host>", "the address to bind", "127.0.0.1")
      .option("--port <port>", "the port; 0 takes a free one", parsePort, port)
      .option("--public-url <url>", "the address that clients use, behind a proxy", parsePublicUrl)
      .option(...MAX_ACTIVE)
      .option(...MAX_QUEUED);

  server("ui", "start the studio", 8081)
    .option(...DATABASE_URI)
    .option("--no-open", "do not open a browser")
    .addOption(new Option("--dev", "reload pages as their source changes").default(false).hideHelp())
    .action(async (options) => done(await (await import("./ui")).ui(options)));

  withPlugins("worker", "execute runs for a PostgreSQL deployment")
    .requiredOption(DATABASE_URI[0], "postgres://user:password@host/name")
    .option(...MAX_ACTIVE)
    .option("--public-url <url>", "the studio's address, to which no model may send a request", parsePublicUrl)
    .action(async (options) => done(await (await import("./worker")).worker(options)));

  withPlugins("run <file>", "run a team or an agent once, with no server")
    .option("--team <name>", TEAM_HELP)
    .option("--task <text>", "what to do; without it, the team resumes")
    .option("--input <name=value>", "a value for one of the team's inputs; may be repeated", addInput)
    .option("--state <file>", "load this state if it exists, and write it after the run")
    .option("--json", "print only the TaskResult")
    .option("--trust", TRUST_HELP)
    .action(async (file, options) => done(await (await import("./run")).run(file, options)));

  withPlugins("eval <team> <cases>", "run a team on a file of test cases, with no server, and check its answers")
    .option("--repeats <count>", "tries of each case; it passes if all of them do", parseCount, 1)
    .option("--against <team>", "compare with this team's file, case by case")
    .option("--min-pass <rate>", "end with status 1 below this pass rate, such as 0.9 or 90%", parseRate, 1)
    .option("--max-worse <count>", "end with status 1 if more cases got worse than with --against", parseWhole)
    .option("--judge <file>", "the model that judges rubrics and plays users (default: the team's first model)")
    .option("--live-tools", "really call the tools that may act on the world")
    .option("--concurrency <count>", "tries to run at once", parseCount, 8)
    .option("--max-cost <dollars>", "start no further try once all model calls have cost this much", parseDollars)
    .option("--junit <file>", "write a JUnit report")
    .option("--html <file>", "write a report as one HTML page")
    .option("--csv <file>", "write a report as a table")
    .option("--json", "print the result as JSON, and the summary on standard error")
    .option("--team <name>", TEAM_HELP)
    .option("--trust", TRUST_HELP)
    .action(async (team, cases, options) => done(await (await import("./eval")).evaluate(team, cases, options)));

  withPlugins("validate <file>", "list a file's problems, without running anything")
    .option("--json", "print {valid, diagnostics}")
    .action(async (file, options) => done(await (await import("./validate")).validate(file, options)));

  withPlugins("export <file>", "print a file as AutoGen 0.7.5 loads it")
    .option("--team <name>", TEAM_HELP)
    .addOption(
      new Option("--format <format>", "a config, or a script that runs it").choices(["json", "python"]).default("json"),
    )
    .action(async (file, options) => done(await (await import("./export")).exportFile(file, options)));

  server("serve", "serve one team as a REST, OpenAI and MCP API", 8084)
    .requiredOption("--team <file>", "the team's file, which is read again when it changes")
    .option(...FIXED_INPUT)
    .option("--no-auth", "admit callers that send no token; only on loopback")
    .option("--trust", TRUST_HELP)
    .action(async (options) => done(await (await import("./serve")).serve(options)));

  withPlugins("mcp", "offer the studio's teams as MCP tools, over standard input and output")
    .option("--team <file>", "offer this file's team instead")
    .option(...FIXED_INPUT)
    .option("--trust", TRUST_HELP)
    .option(...DATABASE_URI)
    .action(async (options) => done(await (await import("./mcp")).mcp(options)));

  withPlugins("import", "bring a team, a gallery or an AutoGen Studio database into the studio")
    .argument("[file]", "the file, or AutoGen Studio's folder (default: ~/.autogenstudio)")
    .option("--trust", "let its teams run commands, install packages and use your secrets without a review")
    .option("--json", "print the report as JSON")
    .option(...DATABASE_URI)
    .action(async (file, options) => done(await (await import("./import")).importPath(file, options)));

  addKnowledgeCommand(program, done);

  command("backup [file]", "copy the studio's database, even while it runs (default: into its backups folder)")
    .option(...DATABASE_URI)
    .action(async (file, options) => done(await (await import("./backup")).backup(file, options)));

  command("copy", "copy a SQLite studio, with its files and secrets, into an empty PostgreSQL database")
    .requiredOption("--to <uri>", "postgres://user:password@host/name")
    .option(DATABASE_URI[0], "sqlite:///path/to/file.db, if the database is not the data folder's own")
    .action(async (options) => done(await (await import("./copy")).copy(options)));

  program
    .command("version")
    .description("print the version")
    .action(() => console.log(version));

  return program;
}

/** Runs the command line, and returns the exit status. */
export async function main(args: string[]): Promise<number> {
  let status: number = EXIT.done;
  const releases = [process.stdout, process.stderr].map(guard);
  try {
    await createProgram((value) => {
      status = value;
    }).parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.invalid;
    console.error(isTeamwrightError(error) && error.code !== "internal" ? error.message : error);
    return exitStatusOf(error);
  } finally {
    for (const release of releases) release();
  }
}
