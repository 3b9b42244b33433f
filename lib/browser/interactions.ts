// What a person does to one element of a page.
import type { ElementHandle } from "playwright-core";
import { messageOf, TeamwrightError } from "@/lib/base/errors";
import { highlight, wantsEnter } from "./in-page/controls";
import { NAVIGATION_MS } from "./traffic";

type Handle = ElementHandle<Element>;

const READY_MS = 5000;
const KEY_MS = 60;
const TYPING_MS = 5000;

const is = (element: Handle, selector: string): Promise<boolean> =>
  element.evaluate((self, wanted) => self.matches(wanted), selector);

/** Scrolls to the element and checks that a pointer can reach it. */
async function scrollToTarget(element: Handle): Promise<void> {
  await element.hover({ trial: true, timeout: READY_MS }).catch((cause: unknown) => {
    // One that never stops moving can still be hit.
    if (/is not stable/.test(messageOf(cause))) return;
    const problem = /intercepts pointer events/.test(messageOf(cause))
      ? "Something covers that target; close or answer it first."
      : "That target is hidden or no longer on the page; choose another.";
    throw new TeamwrightError("bad_request", problem, { cause });
  });
}

/** For someone who watches the window. */
export async function highlightTarget(element: Handle): Promise<void> {
  if (!(await is(element, "option"))) await element.evaluate(highlight);
}

export async function click(element: Handle): Promise<void> {
  if (await is(element, "select option")) {
    const select = await element.evaluateHandle((option) => option.closest("select") as Element);
    await select.selectOption(element, { timeout: READY_MS });
  } else if (await is(element, "select")) {
    await element.focus();
  } else {
    await scrollToTarget(element);
    await element.click({ force: true, timeout: NAVIGATION_MS });
  }
}

export async function hover(element: Handle): Promise<void> {
  await scrollToTarget(element);
  await element.hover({ force: true, timeout: READY_MS });
}

async function choose(select: Handle, text: string): Promise<void> {
  const options = await select.evaluate((self) =>
    [...(self as HTMLSelectElement).options].map(({ label, value }) => [label, value]),
  );
  const index = options.findIndex((names) =>
    names.some((name) => name.trim().toLowerCase() === text.trim().toLowerCase()),
  );
  if (index < 0) {
    const labels = options.slice(0, 300).map(([label]) => label);
    throw new TeamwrightError("bad_request", `That list has no option “${text}”; choose from: ${labels.join(", ")}.`);
  }
  await select.selectOption({ index }, { timeout: READY_MS });
}

interface Typing {
  text: string;
  /** Without it, the field and its form decide. */
  pressEnter: boolean | undefined;
  isSlow: boolean;
}

export async function typeInto(field: Handle, { text, pressEnter, isSlow }: Typing): Promise<void> {
  if (await is(field, "select")) return choose(field, text);
  if (!(await is(field, ":read-write, [type=range], [type=color]"))) {
    throw new TeamwrightError("bad_request", "That target takes no text; click it, or choose a field.");
  }
  const takesKeys = await is(field, ":not([type]), [type=text], [type=search], [type=email], [type=password]");
  // Suggestions often wait for a key, so the last character at least is really typed. A typed line break would be Enter.
  const keys = takesKeys ? ((isSlow ? /(?<![^\r\n\t])[^\r\n\t]*$/u : /[^\r\n\t]?$/u).exec(text)?.[0] ?? "") : "";
  await field.fill(text.slice(0, text.length - keys.length), { timeout: READY_MS });
  if (!takesKeys && text && (await is(field, "input")) && !(await field.inputValue())) {
    throw new TeamwrightError("bad_request", `That field does not take “${text}”; give it in the field's own format.`);
  }
  const page = (await field.ownerFrame())?.page();
  await page?.keyboard.type(keys, { delay: isSlow ? Math.min(KEY_MS, TYPING_MS / keys.length) : 0 });
  if (pressEnter ?? (await field.evaluate(wantsEnter))) await field.press("Enter", { timeout: NAVIGATION_MS });
}
