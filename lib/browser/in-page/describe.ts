import type { Target } from "@/lib/engine/agents/surfers/views";

/** What an element is to someone who would use it, or nothing if it is not a control. */
export function kindOf(element: Element): Pick<Target, "role" | "use"> | undefined {
  const CONTROL_ROLES =
    /^(button|link|checkbox|radio|switch|tab|option|menuitem\w*|treeitem|combobox|textbox|searchbox|slider|spinbutton)$/;
  const PRESSED_INPUTS = /^(button|submit|reset|image|file|checkbox|radio)$/;
  const INPUT_ROLES: Record<string, string> = { search: "searchbox", number: "spinbutton", range: "slider" };
  const TAG_ROLES: Record<string, string> = { button: "button", summary: "button", select: "combobox" };
  const [written = ""] = (element.getAttribute("role") ?? "").trim().split(" ");
  const as = (role: string, use: Target["use"] = "click") => ({ role: written || role, use });

  if (element.matches(":disabled, [aria-disabled=true]")) return undefined;
  if (element instanceof HTMLInputElement) {
    const { type, readOnly } = element;
    if (PRESSED_INPUTS.test(type)) return as(type === "checkbox" || type === "radio" ? type : "button");
    return as(INPUT_ROLES[type] ?? "textbox", readOnly ? "click" : "type");
  }
  if (element.matches(":read-write") && !element.parentElement?.isContentEditable) return as("textbox", "type");
  if (element.matches("a[href]")) return as("link");
  const role = TAG_ROLES[element.localName];
  if (role || CONTROL_ROLES.test(written)) return as(role ?? written);
  const { onclick, onmousedown, onmouseover, onmouseenter } = element as HTMLElement;
  const hasHandler = onclick || onmousedown || onmouseover || onmouseenter || element.matches("[aria-haspopup]");
  return hasHandler && !element.matches("html, body") ? as(element.localName) : undefined;
}

/** Roughly its accessible name. */
export function nameOf(element: Element): string {
  const LONG_TEXT = 1000;
  const root = element.getRootNode() as Document | ShadowRoot;
  const attribute = (name: string): string | null => element.getAttribute(name);
  const wordsIn = (node: Node | null): string => {
    if (!(node instanceof Element)) return node instanceof Text ? node.data : "";
    if (node.matches("select, textarea, script, style") || getComputedStyle(node).display === "none") return "";
    if (node.textContent.length > LONG_TEXT) return node.textContent.trim().slice(0, LONG_TEXT);
    const children =
      node instanceof HTMLSlotElement ? node.assignedNodes({ flatten: true }) : (node.shadowRoot ?? node).childNodes;
    const words = node.getAttribute("aria-label") ?? node.getAttribute("alt") ?? [...children].map(wordsIn).join("");
    return getComputedStyle(node).display === "inline" && node.localName !== "br" ? words : ` ${words} `;
  };
  const candidates = [
    () =>
      (attribute("aria-labelledby") ?? "")
        .split(" ")
        .map((id) => root.getElementById(id)?.textContent)
        .join(" "),
    () => attribute("aria-label"),
    () => [...((element as HTMLInputElement).labels ?? [])].map(wordsIn).join(" "),
    () =>
      element.matches("input:is([type=submit], [type=button], [type=reset])") &&
      (attribute("value") ?? (attribute("type") === "reset" ? "Reset" : "Submit")),
    () => (element instanceof HTMLOptionElement ? element.label : !element.matches(":read-write") && wordsIn(element)),
    ...["placeholder", "title", "name", "id", "href"].map((name) => () => attribute(name)),
  ];
  for (const candidate of candidates) {
    const name = (candidate() || "").replace(/\s+/g, " ").trim();
    if (name) return name.slice(0, 100);
  }
  return "";
}

/** What a control holds, which the page's text does not tell. */
export function stateOf(element: Element): string | undefined {
  const holds = (value: string): string | false => value !== "" && `holds ${JSON.stringify(value.slice(0, 100))}`;
  const FORMATS: Record<string, string> = {
    date: "YYYY-MM-DD",
    time: "HH:MM",
    month: "YYYY-MM",
    "datetime-local": "YYYY-MM-DDTHH:MM",
  };
  const { type, value } = element as HTMLInputElement;
  const isField = element.matches("input:read-write, input[readonly], input[type=range], textarea");
  const states = [
    element.matches("input:checked, [aria-checked=true]") && "is checked",
    element.matches("[aria-expanded=true]") && "is open",
    element instanceof HTMLSelectElement && holds([...element.selectedOptions].map(({ label }) => label).join(", ")),
    isField && (type === "password" ? value && "holds a password" : holds(value)),
    element instanceof HTMLSelectElement && element.length > 20 && "has more options, which input_text chooses by name",
    isField && FORMATS[type] && `takes ${FORMATS[type]}`,
    element.matches(":user-invalid") &&
      `is refused by the form (${(element as HTMLInputElement).validationMessage.slice(0, 200)})`,
    element.matches(":focus") && "has the input focus",
  ];
  return states.filter(Boolean).join(" and ") || undefined;
}

/** What the page says about itself in its meta tags and JSON-LD. */
export function readMetadata(): string {
  const WANTED = /^(description|author|keywords|date|(og|article|citation)[:_].+)$/i;
  const tags = [...document.querySelectorAll("meta")].flatMap((tag) => {
    const name = tag.getAttribute("property") ?? tag.name;
    return WANTED.test(name) && tag.content ? [[name, tag.content]] : [];
  });
  const jsonld = [...document.querySelectorAll('script[type="application/ld+json"]')].map(({ textContent }) =>
    textContent.replace(/\s+/g, " ").trim(),
  );
  const found = {
    ...(tags.length > 0 && { meta_tags: Object.fromEntries(tags) }),
    ...(jsonld.length > 0 && { jsonld }),
  };
  return tags.length || jsonld.length ? JSON.stringify(found, null, 1) : "";
}
