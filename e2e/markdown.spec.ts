import { assistant, model as modelAt, roundRobin } from "../testing/components";
import { expect, said, send, test } from "./fixtures";

const REPLY = String.raw`Tickets cost $5 or $8 for 3~5 hours when \(a \in \{1, 2\}\), and $\frac{1}{$ is broken.

$$
${"x_1 + ".repeat(40)}\sum_{i=1}^n \frac{1}{i}
$$

- שלום עולם`;

test("formulas are typeset by the studio's own files, which load with the first of them", async ({
  page,
  studio,
  model,
}) => {
  const requested = [];
  page.on("request", (request) => requested.push(request.url()));
  const hasStyles = () => page.evaluate(() => [...document.fonts].some(({ family }) => family.includes("KaTeX")));
  model.script = (_request, count) => (count === 1 ? "It is $5 or $8." : REPLY);
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto(
    `${studio.origin}/sessions/${await studio.session(roundRobin([assistant("ann", modelAt(model.url))]))}`,
  );
  await send(page, "How much?");
  await expect(said(page, "ann")).toContainText("It is $5 or $8.");
  expect(await hasStyles()).toBe(false);

  await send(page, "Why?");
  const reply = said(page, "ann").last();
  await expect(reply.locator("math")).toHaveCount(2);
  await expect(reply).toContainText("$5 or $8 for 3~5 hours");
  await expect(reply.getByTitle("could not be typeset")).toHaveText(String.raw`$\frac{1}{$`);
  await expect(reply.getByRole("listitem")).toHaveCSS("direction", "rtl");
  await expect
    .poll(() =>
      page.evaluate(() =>
        [...document.fonts].some(({ family, status }) => family.includes("KaTeX") && status === "loaded"),
      ),
    )
    .toBe(true);
  expect((await reply.locator(".formula-display").boundingBox()).width).toBeLessThan(390);
  expect(requested.filter((url) => !url.startsWith(studio.origin))).toEqual([]);
});

test("the lines of an aligned formula are numbered in turn", async ({ page, studio, model }) => {
  model.script = () => String.raw`\begin{align} a&=b \\ c&=d \end{align}`;
  await page.goto(`${studio.origin}/sessions/${await studio.session(assistant("ann", modelAt(model.url)))}`);
  await send(page, "Show me.");
  await expect(said(page, "ann").locator(".eqn-num")).toHaveCount(2);
  // The numbers are CSS counters, whose text only the browser's layout holds.
  const browser = await page.context().newCDPSession(page);
  const { documents, strings } = await browser.send("DOMSnapshot.captureSnapshot", { computedStyles: [] });
  const drawn = documents[0].layout.text.map((index) => strings[index] ?? "").join("");
  // KaTeX numbers the MathML for screen readers first, and then the lines that are seen.
  expect(drawn.match(/\(\d\)/g)).toEqual(["(1)", "(2)", "(1)", "(2)"]);
});
