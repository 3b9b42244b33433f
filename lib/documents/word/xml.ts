import { Parser } from "htmlparser2";

/** Names have no prefix, so that `p` and `t` are a paragraph and its text in a drawing or an equation too. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export function parseXml(xml: string): XmlElement {
  const root: XmlElement = { name: "", attributes: {}, children: [], text: "" };
  const open = [root];
  new Parser(
    {
      onopentag(name, written) {
        const attributes = Object.fromEntries(Object.entries(written).map(([key, value]) => [localName(key), value]));
        const element = { name: localName(name), attributes, children: [], text: "" };
        open.at(-1)?.children.push(element);
        open.push(element);
      },
      ontext(text) {
        (open.at(-1) ?? root).text += text;
      },
      onclosetag: () => open.pop(),
    },
    { xmlMode: true },
  ).end(xml);
  return root.children[0] ?? root;
}

export function childAt(element: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((parent, name) => parent?.children.find((child) => child.name === name), element);
}

export function valueAt(element: XmlElement | undefined, ...path: string[]): string | undefined {
  return childAt(element, ...path)?.attributes.val;
}

/** A setting is on when its element is there and does not say otherwise. */
export function isOn(element: XmlElement | undefined, ...path: string[]): boolean {
  const setting = childAt(element, ...path);
  return setting !== undefined && !/^(0|false|off)$/.test(setting.attributes.val ?? "");
}

/** The outermost elements of this name, through any wrappers such as content controls. */
export function findAll(element: XmlElement, name: string): XmlElement[] {
  return element.children.flatMap((child) => (child.name === name ? child : findAll(child, name)));
}
