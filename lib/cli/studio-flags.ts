// AutoGen Studio's flags that have no meaning here. They are accepted, so that its users' scripts still start.
import { type Command, Option } from "commander";

const DOCS = "the API is always described at /api/openapi.json";
const RELOAD = "`serve` reads its team file again whenever it changes, and the studio needs no reloading";
const UPGRADE = "the database is upgraded at each start, after a backup";

const REASONS: Record<string, string> = {
  "--workers <count>": "one process runs many teams at once, and `teamwright worker` adds more on PostgreSQL",
  "--reload": RELOAD,
  "--no-reload": RELOAD,
  "--docs": DOCS,
  "--no-docs": DOCS,
  "--auth-config <file>": "callers sign in with the printed link or an API key",
  "--upgrade-database": UPGRADE,
  "--no-upgrade-database": UPGRADE,
};

export function acceptStudioFlags(command: Command): Command {
  for (const [flags, reason] of Object.entries(REASONS)) {
    const option = new Option(flags).hideHelp();
    command.addOption(option).on(`option:${option.name()}`, () => {
      console.error(`note: AutoGen Studio's ${option.long} has no effect here: ${reason}.`);
    });
  }
  return command;
}
