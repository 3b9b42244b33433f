import { childAt, valueAt, type XmlElement } from "./xml";

/** A part of an equation on one line, such as (a+b)/2, if it has a form whose bare text would say something else. */
export function equationPart(element: XmlElement, read: (element: XmlElement) => string): string | undefined {
  const all = (name: string): string[] => element.children.filter((child) => child.name === name).map(read);
  const term = (name: string, mark = ""): string => {
    const text = all(name).join("");
    return text && mark + (/^[\p{L}\p{N}.]+$/u.test(text) ? text : `(${text})`);
  };
  const scripts = (): string => term("sub", "_") + term("sup", "^");
  const sign = (name: string, usual: string): string =>
    read({ ...element, name: "t", children: [], text: valueAt(childAt(element, `${element.name}Pr`), name) ?? usual });
  switch (element.name) {
    case "f":
      return `${term("num")}/${term("den")}`;
    case "sSub":
    case "sSup":
    case "sSubSup":
      return all("e").join("") + scripts();
    case "rad":
      return `${term("deg", "root ")}√${term("e")}`;
    case "nary":
      return `${sign("chr", "∫")}${scripts()} ${all("e").join("")}`;
    case "d":
      return sign("begChr", "(") + all("e").join(sign("sepChr", "|")) + sign("endChr", ")");
    case "mr":
    case "eqArr":
      return `${all("e").join(", ")}; `;
    default:
      return undefined;
  }
}
