import { type Command, InvalidArgumentError, Option } from "commander";

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1.");
  return Number(text);
}

/** Declares `teamwright knowledge …`, whose code is loaded only when it is called. */
export function addKnowledgeCommand(program: Command, done: (status: number) => void): void {
  const group = program.command("knowledge").description("add documents to a collection, or search one");
  const command = (usage: string, summary: string): Command =>
    group
      .command(usage)
      .description(summary)
      .option("--appdir <dir>", "the data folder (default: ~/.teamwright)")
      .option("--database-uri <uri>", "the studio's database, if it is not in the data folder");

  command("add <collection> <files...>", "index PDF, DOCX, Markdown, HTML, CSV or text files")
    .addOption(new Option("--keywords", "search by keyword only, with no embedding model").conflicts("embeddingModel"))
    .option("--embedding-model <name>", "a model on an OpenAI-compatible server, instead of the local one")
    .option("--embedding-url <url>", "that server (default: OPENAI_BASE_URL, else OpenAI)")
    .option("--embedding-secret <name>", "the secret or environment variable that holds its key")
    .action(async (collection, files, options) =>
      done(await (await import("./knowledge")).add(collection, files, options)),
    );

  command("query <collection> <text>", "print a collection's best passages")
    .option("--k <n>", "how many", parseCount, 3)
    .option("--json", "print [{content, source, score}], with the page of a PDF")
    .action(async (collection, text, options) =>
      done(await (await import("./knowledge")).query(collection, text, options)),
    );
}
