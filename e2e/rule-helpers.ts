// Editing rules in the inspector. Each takes the words that the page shows.
import { drawLink } from "./canvas-helpers";
import { button, inspector } from "./fixtures";

/** Fills one condition, such as ["verdict", "is", "approve"] or ["Turns of critic", "is more than", "2"]. */
export async function setComparison(scope, number, [subject, comparison, value]) {
  const row = scope.getByRole("group", { name: `Condition ${number}`, exact: true });
  await row.getByLabel("What to test").selectOption({ label: subject });
  await row.getByLabel("Comparison").selectOption({ label: comparison });
  if (value === undefined) return;
  const control = row.getByLabel("Value");
  const isChoice = await control.evaluate(({ tagName }) => tagName === "SELECT");
  await (isChoice ? control.selectOption({ label: value }) : control.fill(value));
}

/** Chooses when the selected edge is taken, such as "Otherwise". All of `conditions` must then hold. */
export async function takeEdge(page, sort, ...conditions) {
  await inspector(page).getByLabel("Take this edge").selectOption({ label: sort });
  for (const [index, condition] of conditions.entries()) {
    if (index) await button(inspector(page), "Add a condition").click();
    await setComparison(inspector(page), index + 1, condition);
  }
}

export async function drawRuledEdge(page, from, to, sort, ...conditions) {
  await drawLink(page, from, to);
  await takeEdge(page, sort, ...conditions);
}

/** In the settings of a selector team. It gives the rule, which is left open. */
export async function addSpeakerRule(page, { after, when, next }) {
  await button(inspector(page), "Add a rule").click();
  const rule = inspector(page)
    .getByRole("listitem", { name: /^Rule \d+$/ })
    .last();
  await rule.getByLabel("After", { exact: true }).selectOption({ label: after });
  if (when) {
    await button(rule, "Add a condition").click();
    await setComparison(rule, 1, when);
  }
  await rule.getByRole("checkbox", { checked: true }).click();
  for (const name of next) await rule.getByRole("checkbox", { name, exact: true }).check();
  return rule;
}
