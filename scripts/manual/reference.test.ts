// `npm run reference` runs this file with --update, which writes the pages.
import { expect, onTestFinished, test } from "vitest";
import { StudioProcess } from "@/testing/studio-process";
import { commandsPage } from "./commands-page";
import { kindsPage } from "./kinds-page";
import { routesPage } from "./routes-page";
import { settingsPage } from "./settings-page";

async function servedDocument() {
  const studio = new StudioProcess();
  // With this flag the studio starts without built pages.
  studio.flags = ["--dev"];
  onTestFinished(() => studio.remove());
  await studio.start();
  return studio.api("GET", "/openapi.json");
}

test.each([
  ["kinds", kindsPage],
  ["settings", settingsPage],
  ["commands", commandsPage],
  ["routes", async () => routesPage(await servedDocument())],
])("docs/reference/%s.md is what `npm run reference` generates", async (name, generate) => {
  const remedy = `docs/reference/${name}.md is stale; run \`npm run reference\``;
  await expect(`${await generate()}\n`, remedy).toMatchFileSnapshot(`../../docs/reference/${name}.md`);
});
