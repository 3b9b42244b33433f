import { assistant, httpTool, model as modelAt, person, roundRobin } from "../testing/components";
import { latch } from "../testing/model-server";
import { asked, button, expect, region, said, send, test } from "./fixtures";

const NOTES = { name: "notes.txt", mimeType: "text/plain", buffer: Buffer.from("The code is 4417.") };
const composer = (page) => page.getByRole("textbox", { name: "Message", exact: true });
const tray = (page) => page.getByRole("list", { name: "Attachments" });
const lastSent = (model) => model.requests.at(-1).messages.map(({ content }) => content);

async function attach(page, file) {
  const chooser = page.waitForEvent("filechooser");
  await button(page, "Attach files").click();
  await (await chooser).setFiles(file);
  await expect(tray(page)).toContainText(file.name);
}

test("a draft and a queued message outlive a reload, and a second tab follows the session to its end", async ({
  page,
  context,
  studio,
  model,
}) => {
  model.script = (_, count) => ({ text: "The total is", finish: "length", hold: count === 1 && latch().opened });
  const id = await studio.session(roundRobin([assistant("ann", modelAt(model.url))]));
  await page.goto(`${studio.origin}/sessions/${id}`);
  await send(page, "First.");
  await expect(composer(page)).toHaveValue("");
  await attach(page, NOTES);
  await composer(page).fill("Second.");
  await page.getByRole("link", { name: "Library" }).click();
  await page.waitForURL(/library/);
  await page.goto(`${studio.origin}/sessions/${id}`);
  await expect(tray(page)).toContainText("notes.txt");
  await button(page, "Send").click();
  await expect(button(page, "Take it back")).toBeVisible();

  await page.reload();
  await expect(said(page, "You").last()).toContainText(/Second\..*notes\.txt/);
  await expect(tray(page)).toBeHidden();
  const closed = await context.newPage();
  await closed.goto(page.url());
  await expect(button(closed, "Take it back")).toBeVisible();
  await composer(closed).fill("Still here.");
  await Promise.all([closed.waitForEvent("close"), closed.close({ runBeforeUnload: true })]);
  const other = await context.newPage();
  await other.goto(page.url());
  await expect(composer(other)).toHaveValue("Still here.");
  await expect(button(other, "Take it back")).toBeVisible();
  await composer(page).fill("And more.");
  await button(page, "Take it back").click();
  await expect(composer(page)).toHaveValue("Second.\n\nAnd more.");
  await expect(tray(page)).toContainText("notes.txt");
  await expect(button(other, "Take it back")).toBeHidden();

  await button(page, "Stop").click();
  // Both tabs have pressed before either has its answer.
  const pressed = latch();
  await other.route(page.url(), (route) => pressed.opened.then(() => route.fallback()));
  await button(other, "Go on").click();
  await button(page, "Go on").click();
  await expect(said(other, "ann")).toContainText("token limit");
  pressed.open();
  await expect(button(other, "Send")).toBeEnabled();
  await expect(region(other, "Chat")).not.toContainText("moved on");
  await expect(said(page, "ann")).toContainText(/The total is.*token limit/);
  await button(page, "Send").click();
  await expect(said(page, "ann")).toHaveCount(2);
  await expect(said(page, "ann").last()).toContainText("token limit");
  expect(lastSent(model).at(-1)).toMatch(/^Second\..*4417/s);
  await expect(region(page, "Timeline")).toContainText("Second.");
  await expect(region(page, "Timeline")).not.toContainText("Attached files");
  await page.getByRole("tab", { name: "Canvas" }).click();
  await expect(page.getByRole("option")).toHaveText([/First\./, /First\./, /^Run 3: Second\./]);

  await expect.poll(async () => (await studio.api("GET", `/sessions/${id}`)).status).toBe("completed");
  await studio.api("PUT", `/sessions/${id}/state`, await studio.api("POST", `/sessions/${id}/reset`));
  await studio.api("PATCH", `/sessions/${id}`, { title: "Totals" });
  await expect(region(other, "Chat")).toContainText(/remembers nothing above.*A saved state was loaded/);
  await expect(other.getByRole("heading", { level: 1 })).toHaveText("Totals");

  await said(other, "ann").last().hover();
  await button(said(other, "ann").last(), "Fork from here").click();
  await other.getByRole("dialog").getByLabel("Message from ann").fill("The total is 12.");
  await button(page, "Session menu").click();
  await page.getByRole("menuitem", { name: "Delete" }).click();
  await button(page, "Delete").dblclick();
  await expect(page.getByText("No sessions yet")).toBeVisible();
  await expect(page.getByText("There is no session")).toBeHidden();
  await expect(other.getByText("This session was deleted")).toBeVisible();
  await expect(other.getByRole("dialog").getByRole("textbox").first()).toHaveValue("The total is 12.");
  await button(other, "Cancel").click();
  expect(await asked(other, () => other.getByRole("link", { name: "Library" }).click())).toBe("confirm");
  await button(other, "Send").click();
  await expect(other.getByRole("heading", { level: 1 })).toHaveText("Still here.");
  await expect(composer(other)).toHaveValue("");
});

test("hasty clicks answer one call, and an answer that was not sent says so", async ({ page, studio, model }) => {
  model.script = () => ({ calls: ["a", "b", "c", "d", "e", "f"].map((item) => ["order", { item }]) });
  const tools = [{ ...httpTool(model.port), teamwright: { approval: true } }];
  const id = await studio.session(roundRobin([assistant("ann", modelAt(model.url), { tools })]));
  const run = await studio.run(id, "Pay.");
  await page.setViewportSize({ width: 1280, height: 1400 });
  await page.goto(`${studio.origin}/sessions/${id}`);
  const approve = button(page, "Approve");
  async function expectWaiting(count) {
    await expect(approve).toHaveCount(count);
    await expect(approve.first()).toBeEnabled();
    expect((await studio.api("GET", `/runs/${run}`)).pending).toHaveLength(count);
  }
  await expectWaiting(6);

  await page.getByLabel("Reason for refusing").last().fill("Too dear.");
  const question = page.waitForEvent("dialog").then((dialog) => dialog.dismiss());
  await page.getByRole("link", { name: "Library" }).click();
  await question;
  await page.getByLabel("Reason for refusing").last().press("Enter");
  await expectWaiting(5);

  // The second click comes as soon as the next card has moved under the pointer.
  const { x, y } = await approve.first().boundingBox();
  await page.mouse.click(x + 10, y + 10);
  await page.waitForFunction(() => document.body.textContent.match(/wants to run/g).length === 4);
  await page.mouse.click(x + 10, y + 10);
  await expectWaiting(4);

  await approve.first().focus();
  for (let repeat = 0; repeat < 10; repeat++) await page.keyboard.down("Enter");
  await page.keyboard.up("Enter");
  await expectWaiting(3);
  await button(page, "Refuse").first().dblclick();
  await expectWaiting(2);
  await expect(region(page, "Chat").getByRole("alert")).toHaveCount(0);
  await expect.poll(() => model.toolRequests.length).toBe(2);

  await studio.stop();
  await approve.first().click();
  await page.getByRole("tab", { name: "State" }).click();
  await expect(page.getByText("This page catches up")).toBeVisible();
  await studio.start();
  await expect(page.getByText("This page catches up")).toBeHidden();
  await expect(region(page, "State")).toContainText("TeamState");
  await expect(page.getByText("Your answer was not sent")).toBeVisible();
  await approve.first().dblclick();
  await expectWaiting(1);
  await expect(page.getByText("Your answer was not sent")).toBeHidden();
});

test("a request whose answer is lost is carried out once, and a half-typed reply learns that it is late", async ({
  page,
  studio,
  model,
}) => {
  const id = await studio.session(roundRobin([assistant("ann", modelAt(model.url)), person("me")]));
  await page.goto(`${studio.origin}/sessions/${id}`);
  const loseNextAnswer = () => page.route(page.url(), (route) => route.fetch().then(() => route.abort()), { times: 1 });

  await loseNextAnswer();
  await send(page, "Pay once.");
  await expect(page.getByText("It is your turn")).toBeVisible();
  await expect(composer(page)).toHaveValue("");

  await composer(page).fill("Half an ans");
  const [run] = (await studio.api("GET", `/sessions/${id}/runs`)).items;
  await studio.api("POST", `/runs/${run.id}/input`, { content: "From a program." });
  await expect(page.getByText("no longer open")).toBeVisible();
  await composer(page).clear();
  await expect(page.getByText("no longer open")).toBeHidden();

  await said(page, "ann").getByText("Reply 1.").click();
  await button(said(page, "ann"), "Fork from here").click();
  await loseNextAnswer();
  await button(page, "Fork and run").click();
  await expect(page.getByRole("dialog")).toContainText("not answering");
  await button(page, "Fork and run").click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("(fork)");
  expect((await studio.api("GET", "/sessions")).items).toHaveLength(2);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 760 }, hasTouch: true });

  async function expectAllOnScreen(page) {
    const outside = await page.locator("main :is(a, button, input, select):visible").evaluateAll((controls) =>
      controls
        .filter((control) => {
          const { left, right } = control.getBoundingClientRect();
          return left < 0 || right > innerWidth;
        })
        .map((control) => control.outerHTML),
    );
    expect(outside).toEqual([]);
  }

  test("the panels open from buttons, and a tap leads to a fork that does what was meant", async ({
    page,
    studio,
    model,
  }) => {
    model.script = ({ messages }) => `I was told: ${messages[0].content}`;
    const team = roundRobin([assistant("ann", modelAt(model.url), { system_message: "Always refund." })]);
    const id = await studio.session({ ...team, label: "The support desk for kettles and toasters" });
    const original = `${studio.origin}/sessions/${id}`;
    await page.goto(original);
    await expect(page.getByRole("log")).toContainText("Give the team a task");
    await expect(() =>
      composer(page)
        .fill("Read this.")
        .then(() => expect(button(page, "Send")).toBeEnabled({ timeout: 500 })),
    ).toPass();
    await attach(page, NOTES);
    await button(page, "Send").tap();
    await expect(region(page, "Chat")).toContainText("Finished");

    await button(page, "Timeline, canvas and state").tap();
    await page.getByRole("tab", { name: "State" }).tap();
    await expect(region(page, "State")).toContainText("TeamState");
    await expectAllOnScreen(page);
    await button(page, "Close Timeline, canvas and state").press("Shift+Tab");
    await expect(button(page, "Timeline, canvas and state")).toBeFocused();
    await expect(region(page, "State")).toBeHidden();

    const dialog = page.getByRole("dialog", { name: "Fork from here" });
    async function forkFrom(speaker, text) {
      await said(page, speaker).getByText(text).tap();
      await button(said(page, speaker), "Fork from here").tap();
    }
    async function backToOriginal() {
      await button(page, "Sessions").tap();
      await page.getByRole("searchbox", { name: "Search sessions" }).fill("read");
      await expect(page.getByRole("heading", { name: "Matches" })).toBeVisible();
      await page.locator(`nav a[href^="/sessions/${id}"]`).tap();
      await expect(page.getByRole("heading", { level: 1 })).toHaveText("Read this.");
      await expect(page.getByRole("searchbox")).toBeHidden();
    }
    async function runFork() {
      await button(dialog, "Fork and run").tap();
      await expect(page.getByRole("heading", { level: 1 })).toContainText("(fork)");
      await expect(region(page, "Chat")).toContainText("Finished");
    }

    await forkFrom("You", "Read this.");
    await expect(dialog.getByLabel("Your message")).toHaveValue("Read this.");
    await dialog.getByLabel("Your message").fill("Sum it up.");
    await runFork();
    expect(lastSent(model).at(-1)).toMatch(/^Sum it up\..*4417/s);
    await expectAllOnScreen(page);

    await backToOriginal();
    await forkFrom("ann", "I was told");
    await expect(dialog).toContainText("nothing will run");
    await dialog.getByLabel("Instructions").fill("Never refund.");
    await expect(dialog.getByRole("switch")).toBeChecked();
    await runFork();
    await expect(said(page, "ann")).toContainText("Never refund.");
    await page.getByRole("link", { name: "Compare with original" }).tap();
    await expect(region(page, "Messages")).toContainText(/The runs part here.*Always refund.*Never refund/);
    await expectAllOnScreen(page);

    await page.goto(original);
    await forkFrom("ann", "I was told");
    await dialog.getByLabel("Instructions").fill("Never refund.");
    await dialog.getByRole("switch").tap();
    await expect(dialog).toContainText("nothing will run");
    await runFork();
    await page.getByRole("link", { name: "Compare with original" }).tap();
    await expect(page.getByText("Run B is a fork that ran nothing")).toBeVisible();
    await expect(page.getByText("did the same")).toBeHidden();
  });
});
