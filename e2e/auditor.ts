import axe from "axe-core";
import { expect } from "./fixtures";

/** Faults are collected, so that one run reports them all. */
export function auditor(page) {
  const faults = [];
  page.on("console", (message) => {
    if (message.type() === "error") faults.push(`Console: ${message.text()} (${message.location().url})`);
  });

  async function audit(place) {
    if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator("html")).toContainClass(colorScheme);
      const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
      for (const { id, impact, nodes } of violations) {
        if (impact !== "serious" && impact !== "critical") continue;
        const [{ html, failureSummary }] = nodes;
        faults.push(`${place}, ${colorScheme}: ${id} ×${nodes.length} ${html.slice(0, 240)} ${failureSummary}`);
      }
    }
    if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth))
      faults.push(`${place}: the page is wider than the window`);
  }

  async function auditDialog(place, open) {
    await open();
    await expect(page.getByRole("dialog")).toBeVisible();
    await expect(page.getByRole("dialog").getByText("Loading…")).toBeHidden();
    await audit(place);
    // The first Escape may only close a tooltip.
    await expect(async () => {
      await page.keyboard.press("Escape");
      await expect(page.getByRole("dialog")).toBeHidden({ timeout: 1000 });
    }).toPass({ timeout: 15_000 });
  }

  return { faults, audit, auditDialog };
}
