// Word's XML as HTML. An element that is not known here still gives the text inside it, so none is lost.
import { hex as symbolOf } from "dingbat-to-unicode";
import { escapeUTF8 as escapeHtml } from "entities";
import { equationPart } from "./equation";
import { tableToHtml } from "./table";
import { childAt, findAll, isOn, valueAt, type XmlElement } from "./xml";

export interface WordParts {
  /** The name of each style, by its id. */
  styles: Map<string, string>;
  /** The address of each link, by its id. */
  links: Map<string, string>;
  /** Footnotes, endnotes and comments, by their kind and id, as in "footnote 2". Each is taken out when it is used. */
  notes: Map<string, XmlElement>;
  /** Gains the name of each element that has content other than text. */
  unread: Set<string>;
}

/** Settings, the geometry of shapes, text that tracked changes removed, and reading aids above letters. */
const SKIPPED = /Pr$|^(formulas|del|moveFrom|rt)$/;
const NOT_TEXT = /^(pic|imagedata|chart|OLEObject|altChunk)$/;
/** Each link writes its address again. */
const LONGEST_ADDRESS = 2000;
const NOTE_LABELS = new Map([
  ["footnoteReference", "Footnote"],
  ["endnoteReference", "Endnote"],
  ["commentReference", "Comment"],
]);
const CHARACTERS = new Map([
  ["tab", " "],
  ["ptab", " "],
  ["br", "<br>"],
  ["cr", "<br>"],
  ["noBreakHyphen", "-"],
]);

export class WordToHtml {
  /** The text boxes of the paragraph being read, which follow it so as not to cut a sentence. */
  private boxes: string[] = [];

  constructor(private readonly parts: WordParts) {}

  read = (element: XmlElement): string => {
    const { name, attributes } = element;
    if (SKIPPED.test(name)) return "";
    if (NOT_TEXT.test(name)) this.parts.unread.add(name);
    switch (name) {
      case "t":
        // A diagram has paragraphs in an element of this name.
        return element.children.length ? this.content(element) : escapeHtml(element.text);
      case "p":
        return this.paragraph(element);
      case "r":
        return this.run(element);
      case "tbl":
        return tableToHtml(element, "", this.read);
      case "txbxContent":
        return this.box(element);
      case "AlternateContent":
        // Each child holds the same content, for another version of Word.
        return element.children.reduce((html, child) => html || this.version(child), "");
      case "hyperlink": {
        const address = this.parts.links.get(attributes.id ?? "");
        return address && address.length <= LONGEST_ADDRESS
          ? `<a href="${escapeHtml(address)}">${this.content(element)}</a>`
          : this.content(element);
      }
      case "sym":
        return escapeHtml(symbolOf(attributes.font ?? "", attributes.char?.replace(/^F0/i, "") ?? "")?.string ?? "");
      case "checkBox":
        return isOn(element, childAt(element, "checked") ? "checked" : "default") ? "☒" : "☐";
      default:
        return CHARACTERS.get(name) ?? this.note(element) ?? equationPart(element, this.read) ?? this.content(element);
    }
  };

  private styleOf(paragraph: XmlElement | undefined): string {
    const id = valueAt(paragraph, "pPr", "pStyle") ?? "";
    return this.parts.styles.get(id) ?? id;
  }

  /** A caption goes with its table, on the side where most of its neighbours have theirs. */
  private content({ children }: XmlElement): string {
    const tables = children.flatMap(({ name }, at) => (name === "tbl" ? at : []));
    const captioned = (side: number): number[] =>
      tables.filter((at) => /^(table )?caption$/i.test(this.styleOf(children[at + side])));
    const side = captioned(1).length > captioned(-1).length ? 1 : -1;
    const captions = new Set(captioned(side).map((at) => at + side));
    const htmlOf = (child: XmlElement, at: number): string => {
      const caption = child.name === "tbl" && captions.has(at + side) && children[at + side];
      if (caption) return tableToHtml(child, this.read(caption), this.read);
      return captions.has(at) ? "" : this.read(child);
    };
    return children.map(htmlOf).join("");
  }

  private paragraph(element: XmlElement): string {
    const outer = this.boxes;
    this.boxes = [];
    const style = this.styleOf(element);
    const [, level] = /^heading ?([1-6])$/i.exec(style) ?? [];
    const list = valueAt(element, "pPr", "numPr", "numId");
    const isItem = list ? list !== "0" : /^list ?(bullet|number)/i.test(style);
    const [tag, html] = [level ? `h${level}` : isItem ? "li" : "p", this.content(element)];
    const whole = (html && `<${tag}>${html}</${tag}>`) + this.boxes.join("");
    this.boxes = outer;
    return whole;
  }

  private run(element: XmlElement): string {
    const html = this.content(element);
    if (!childAt(element, "t")) return html;
    if (isOn(element, "rPr", "strike")) return `<s>${html}</s>`;
    return valueAt(element, "rPr", "vertAlign") === "superscript" ? `<sup>${html}</sup>` : html;
  }

  private box(element: XmlElement): string {
    const html = this.content(element);
    this.boxes.push(html);
    return "";
  }

  private version(element: XmlElement): string {
    const count = this.boxes.length;
    return this.read(element) || (this.boxes.length > count ? " " : "");
  }

  /** A note stands where it is cited, so that a passage keeps its exceptions. */
  private note({ name, attributes }: XmlElement): string | undefined {
    const label = NOTE_LABELS.get(name);
    if (!label) return undefined;
    const key = `${label.toLowerCase()} ${attributes.id}`;
    const note = this.parts.notes.get(key);
    this.parts.notes.delete(key);
    const paragraphs = note ? findAll(note, "p").map((paragraph) => this.content(paragraph).trim()) : [];
    return note ? ` [${label}: ${paragraphs.join(" ")}]` : "";
  }
}
