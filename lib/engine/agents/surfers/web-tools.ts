// The web surfer's actions. Their names and arguments are AutoGen's.
import type { JsonObject } from "@/lib/base/json";
import type { ToolSchema } from "@/lib/protocol/messages";
import { toolSchema } from "./steps";
import type { PageView } from "./views";

/** Less than this many pixels is not worth a scroll. */
const MIN_SCROLL_PIXELS = 5;

const text = (description: string): JsonObject => ({ type: "string", description });
const id = (what: string): JsonObject => ({
  type: "integer",
  description: `The id of ${what}, from the list of targets.`,
});

function action(name: string, description: string, properties: JsonObject = {}, optional?: JsonObject): ToolSchema {
  const reasoning = text("One sentence on what you are doing and why.");
  return toolSchema(name, description, { reasoning, ...properties }, optional);
}

const ALWAYS = [
  action("visit_url", "Opens an address. Use it when you know the address.", { url: text("The full address.") }),
  action("web_search", "Searches the web and shows the results.", { query: text("What to search for.") }),
  action("history_back", "Goes back to the page or tab before this one."),
  action("click", "Clicks a target, or chooses an option.", { target_id: id("the target") }),
  action(
    "input_text",
    "Replaces the text of a field. Enter is pressed afterwards, unless the field's form has more to fill in.",
    { input_field_id: id("the field"), text_value: text("What the field should hold.") },
    { press_enter: { type: "boolean", description: "Give this to decide for yourself whether Enter is pressed." } },
  ),
  action("answer_question", "Reads the whole page, beyond what is on screen, to answer a question.", {
    question: text("The question."),
  }),
  action("summarize_page", "Reads the whole page and summarises it."),
  action("sleep", "Waits a few seconds, for a page that is still loading or working."),
  action("hover", "Moves the pointer over a target, as to open a menu.", { target_id: id("the target") }),
];
const SCROLL_UP = action("scroll_up", "Scrolls the page up by one screen.");
const SCROLL_DOWN = action("scroll_down", "Scrolls the page down by one screen.");
const SCROLL_ELEMENT = ["up", "down"].map((way) =>
  action(`scroll_element_${way}`, `Scrolls a list, panel or frame ${way}.`, { target_id: id("what is to scroll") }),
);

export const WEB_TOOLS = [...ALWAYS, SCROLL_UP, SCROLL_DOWN, ...SCROLL_ELEMENT];

/** Scrolling is offered only where there is something to scroll. */
export function toolsFor({ scroll: { top, height, total }, targets }: PageView): ToolSchema[] {
  return [
    ...ALWAYS,
    ...(top > MIN_SCROLL_PIXELS ? [SCROLL_UP] : []),
    ...(top + height + MIN_SCROLL_PIXELS < total ? [SCROLL_DOWN] : []),
    ...(targets.some(({ use }) => use === "scroll") ? SCROLL_ELEMENT : []),
  ];
}

/** What the surfer says that it did. `target` is the name of what the action was aimed at. */
export function describeAction(name: string, args: JsonObject, target: string | undefined): string {
  const aim = target ? `'${target}'` : "the control";
  const descriptions: Record<string, string> = {
    visit_url: `I typed '${args.url}' into the browser address bar.`,
    web_search: `I typed '${args.query}' into the browser search bar.`,
    history_back: "I clicked the browser back button.",
    click: `I clicked ${aim}.`,
    input_text: `I typed '${args.text_value}' into ${aim}.`,
    hover: `I hovered over ${aim}.`,
    scroll_up: "I scrolled up one page in the browser.",
    scroll_down: "I scrolled down one page in the browser.",
    scroll_element_up: `I scrolled ${aim} up.`,
    scroll_element_down: `I scrolled ${aim} down.`,
  };
  return descriptions[name] ?? "I waited for the page.";
}
