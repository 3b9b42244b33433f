import { expect, onTestFinished, test } from "vitest";
import { capable } from "@/testing/agents";
import { assistant, component } from "@/testing/components";
import { StudioProcess } from "@/testing/studio-process";
import { startWebServer } from "@/testing/web-server";

test("the built studio reads a page of an allowed host, but never its own", async () => {
  const site = await startWebServer((_, response) =>
    response.writeHead(200, { "content-type": "text/html" }).end("<p>High <b>tide</b>.</p>"),
  );
  const studio = await new StudioProcess({ env: { TEAMWRIGHT_ALLOW_HOSTS: "127.0.0.1" } }).start();
  onTestFinished(() => studio.remove());
  const calls = [site.origin, `${studio.origin}/api/health`].map((url) => ["fetch_page", { url }]);
  const ann = assistant("ann", capable(calls), { tools: [component("teamwright.tools.FetchPage", "tool")] });

  const { result } = await studio.finished(await studio.run(await studio.session(ann), "Go."));

  expect(result.messages.at(-1).results).toMatchObject([
    { is_error: false, content: "High **tide**." },
    { is_error: true, content: expect.stringContaining("Teamwright itself") },
  ]);
});
