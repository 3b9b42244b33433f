import { assistant, model as modelAt, roundRobin, scripted } from "../testing/components";
import { latch, startModelServer } from "../testing/model-server";
import { downloaded, expect, region, said, send, test } from "./fixtures";

const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);

const sessionList = (page) => page.getByRole("navigation", { name: "Sessions" });
const lastSent = (model) => model.requests.at(-1).messages.map(({ content }) => content);

async function pick(page, button, files) {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: button, exact: true }).click();
  await (await chooser).setFiles(files);
}

async function fromMenu(page, name) {
  await page.getByRole("button", { name: "Session menu" }).click();
  await page.getByRole("menuitem", { name }).click();
}

/** Pastes a file into the composer, or drops it there. */
function bring(page, way, name, content) {
  return page.getByRole("textbox", { name: "Message" }).evaluate(
    (box, [type, fileName, text]) => {
      const data = new DataTransfer();
      data.items.add(new File([text], fileName));
      const options = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
      box.dispatchEvent(type === "paste" ? new ClipboardEvent(type, options) : new DragEvent(type, options));
    },
    [way, name, content],
  );
}

test("files come by picker, paste and drop, and a reply's code and images are the reader's to use", async ({
  page,
  context,
  studio,
  model,
}) => {
  const pictures = await startModelServer(undefined, () => PNG);
  const host = `127.0.0.1:${pictures.port}`;
  model.script = () => `\`\`\`python\nimport os\n\`\`\`\n\n![chart](http://${host}/chart.png)`;
  const team = roundRobin([
    assistant("ann", modelAt(model.url, { model: "gpt-4o" })),
    assistant("bob", scripted("Seen nothing.")),
  ]);
  await page.goto(`${studio.origin}/sessions/${await studio.session(team)}`);
  await expect(sessionList(page)).toContainText("Today");

  await pick(page, "Attach files", { name: "dot.png", mimeType: "image/png", buffer: PNG });
  await expect(region(page, "Chat")).toContainText("bob cannot see images");
  await bring(page, "paste", "empty.txt", "");
  await expect(region(page, "Chat").getByRole("alert")).toContainText("empty.txt is empty");
  await bring(page, "paste", "notes.txt", "Pasted words.");
  await bring(page, "drop", "team.json", '{"dropped": true}');
  await expect(page.getByRole("list", { name: "Attachments" }).getByRole("listitem")).toHaveCount(3);
  await send(page, "Look at these.");

  await expect(said(page, "ann").locator(".hljs-keyword")).toHaveText("import");
  const [[text, image]] = lastSent(model);
  expect(text.text).toMatch(/^Look at these\..*Pasted words\..*"dropped": true/s);
  expect(image.image_url.url).toBe(`data:image/png;base64,${PNG.toString("base64")}`);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Look at these.");
  await expect(said(page, "You")).not.toContainText("Pasted words.");
  expect(await downloaded(page, () => page.getByRole("link", { name: "notes.txt" }).click())).toBe("Pasted words.");

  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.getByRole("button", { name: "Copy code" }).click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("import os");

  await page.getByRole("button", { name: "Load image" }).click();
  await expect(said(page, "ann").getByRole("alert")).toContainText(host);
  expect(pictures.toolRequests).toEqual([]);
  await studio.stop();
  studio.options.env.TEAMWRIGHT_ALLOW_HOSTS = host;
  await studio.start();
  await page.getByRole("button", { name: "Load image" }).click();
  await expect(page.getByRole("img", { name: "chart" })).toHaveJSProperty("naturalWidth", 1);
  pictures.close();
});

test("a session is renamed, found, exported, reset, given its state back and deleted", async ({
  page,
  studio,
  model,
}) => {
  const [ann, bob] = ["ann", "bob"].map((name) => assistant(name, modelAt(model.url)));
  const id = await studio.session(roundRobin([ann]));
  const { teamId } = await studio.api("GET", `/sessions/${id}`);
  await studio.finished(await studio.run(id, "明天去京都。"));
  const other = await studio.api("POST", "/sessions", { teamId, title: "Another" });
  await page.goto(`${studio.origin}/sessions/${other.id}`);
  await expect(sessionList(page)).toContainText("Today");

  await page.getByRole("searchbox", { name: "Search sessions" }).fill("京都");
  await expect(sessionList(page).getByRole("link")).toHaveCount(1);
  await sessionList(page).getByRole("link").click();
  await expect(said(page, "ann")).toContainText("Reply 1.");
  await page.getByRole("searchbox", { name: "Search sessions" }).clear();
  await fromMenu(page, "Rename");
  await page.getByRole("textbox", { name: "Title" }).fill("Kyoto");
  await page.keyboard.press("Enter");
  await expect(sessionList(page).getByRole("link", { name: "Kyoto" })).toBeVisible();
  expect(await downloaded(page, () => fromMenu(page, "Export as Markdown"))).toMatch(/^# Kyoto.*## ann\n\nReply 1\./s);
  expect(JSON.parse(await downloaded(page, () => fromMenu(page, "Export as JSON"))).runs[0].messages).toHaveLength(2);

  await page.getByRole("tab", { name: "State" }).click();
  await expect(region(page, "State")).toContainText("TeamState");
  const state = await downloaded(page, () => region(page, "State").getByRole("link", { name: "Download" }).click());
  await fromMenu(page, "Reset");
  await page.getByRole("dialog").getByRole("button", { name: "Reset" }).click();
  await expect(region(page, "Chat")).toContainText("remembers nothing above");
  await send(page, "Afresh.");
  await expect(said(page, "ann").last()).toContainText("Reply 2.");
  expect(lastSent(model)).toEqual(["Afresh."]);

  await pick(page, "Upload", { name: "team.json", mimeType: "application/json", buffer: Buffer.from("{}") });
  await expect(page.getByText("team.json is not a saved state")).toBeVisible();
  await pick(page, "Upload", {
    name: "a.json",
    mimeType: "application/json",
    buffer: Buffer.from(`\ufeff${state}`, "utf16le"),
  });
  await page.getByRole("button", { name: "Load", exact: true }).click();
  await expect(region(page, "Chat")).toContainText("A saved state was loaded");

  await studio.api("PUT", `/teams/${teamId}`, { component: roundRobin([ann, bob]) });
  const notice = region(page, "Chat").getByRole("status").filter({ hasText: "The team was edited" });
  await expect(notice).toContainText(/version 2.*bob/);
  await send(page, "Again.");
  await expect(said(page, "bob")).toContainText("Reply 4.");
  expect(lastSent(model)).toEqual(["明天去京都。", "Reply 1.", "Again.", "Reply 3."]);
  await expect(notice).toBeHidden();

  await fromMenu(page, "Delete");
  await page.getByRole("button", { name: "Delete", exact: true }).click();
  await expect(sessionList(page).getByRole("link")).toHaveText([/Another/]);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Another");
});

test("a long chat follows the stream until the reader scrolls away, and search leads into it", async ({
  page,
  studio,
  model,
}) => {
  const rest = latch();
  const lines = Array.from({ length: 80 }, (_, index) => `line-${index}`).join("\n\n");
  model.script = (_request, count) => (count <= 60 ? `Turn number${count}.` : { text: lines, hold: rest.opened });
  const agents = ["ann", "bob"].map((name) => assistant(name, modelAt(model.url), { model_client_stream: true }));
  const id = await studio.session(roundRobin(agents, { max_turns: 61 }));
  await page.goto(`${studio.origin}/sessions/${id}`);
  await send(page, "Talk.");
  const log = page.getByRole("log", { name: "Messages" });
  await expect(log.getByText("line-39")).toBeInViewport({ timeout: 30_000 });
  expect(await log.getByRole("article").count()).toBeLessThan(40);

  await log.hover();
  await page.mouse.wheel(0, -500);
  await expect(log.getByText("line-39")).not.toBeInViewport();
  rest.open();
  await expect(page.getByRole("button", { name: "Stop", exact: true })).toBeHidden();
  await expect(log.getByText("line-15")).toBeInViewport();
  await page.getByRole("button", { name: "Latest" }).click();
  await expect(log.getByText("line-79")).toBeInViewport();
  await log.press("Home");
  await expect(log.getByText("Talk.")).toBeInViewport();
  await log.press("End");
  await expect(log.getByText("line-79")).toBeInViewport();

  await page.getByRole("searchbox", { name: "Search sessions" }).fill("number17");
  await sessionList(page).getByRole("link", { name: "number17" }).click();
  await expect(log.locator("[data-selected]")).toHaveText("Turn number17.");
  await expect(log.locator("[data-selected]")).toBeInViewport();
  await page.reload();
  await expect(log.locator("[data-selected]")).toBeInViewport();

  // The latest part of a long history shows while the earlier ones are on their way.
  model.script = (_request, count) => `Later number${count}.`;
  for (let round = 0; round < 5; round++) await studio.finished(await studio.run(id, "More."));
  const earlier = latch();
  await page.route(/history.*cursor=/, (route) => earlier.opened.then(() => route.fallback()));
  await page.goto(`${studio.origin}/sessions/${id}`);
  await expect(log.getByText("Later number366.")).toBeInViewport();
  const totals = page.getByRole("button", { name: /^[\d,]+ tokens/ });
  await expect(totals).toBeHidden();
  earlier.open();
  await expect(totals).toContainText("6,588 tokens");
  await expect(log.getByText("Later number366.")).toBeInViewport();
});
