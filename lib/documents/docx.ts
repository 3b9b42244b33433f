import JSZip from "jszip";
import { isTeamwrightError } from "@/lib/base/errors";
import { type Document, unreadable } from "./document";
import { readMarkup } from "./html";
import { unpacker } from "./unpack";
import { type WordParts, WordToHtml } from "./word/to-html";
import { findAll, parseXml, valueAt, type XmlElement } from "./word/xml";

const NOT_READ: [element: RegExp, what: string][] = [
  [/pic|imagedata/, "pictures"],
  [/chart/, "charts"],
  [/OLEObject|altChunk/, "embedded files"],
];

function noteOnUnread(unread: Set<string>): string[] {
  const kinds = NOT_READ.filter(([element]) => [...unread].some((name) => element.test(name))).map(([, what]) => what);
  if (!kinds.length) return [];
  return [`Its ${new Intl.ListFormat("en").format(kinds)} were not read; add what they say as text, if it matters.`];
}

async function toHtml(buffer: Buffer, name: string, unread: Set<string>): Promise<string> {
  const zip = await JSZip.loadAsync(buffer);
  const unpack = unpacker(name);
  const parts = (path: RegExp): Promise<XmlElement[]> =>
    Promise.all(zip.file(path).map(async (file) => parseXml(await unpack(file))));
  const entries = async (path: RegExp): Promise<XmlElement[]> =>
    (await parts(path)).flatMap(({ children }) => children);

  const [body] = (await parts(/^word\/document\d*\.xml$/)).flatMap((document) => findAll(document, "body"));
  if (!body) throw new Error("The archive holds no document.");
  const styles = await entries(/^word\/styles\.xml$/);
  const links = await entries(/^word\/_rels\/document\d*\.xml\.rels$/);
  const notes = await entries(/^word\/(footnotes|endnotes|comments)\.xml$/);
  const shared: WordParts = {
    styles: new Map(styles.map((style) => [style.attributes.styleId ?? "", valueAt(style, "name") ?? ""])),
    links: new Map(links.map(({ attributes: { Id = "", Target = "" } }) => [Id, Target])),
    notes: new Map(notes.map((note) => [`${note.name} ${note.attributes.id}`, note])),
    unread,
  };
  const main = new WordToHtml(shared).read(body);
  // The ids of links belong to one part.
  const { read } = new WordToHtml({ ...shared, links: new Map() });
  const apart = async (path: RegExp, heading: string): Promise<string> => {
    const texts = new Set((await parts(path)).map(read).filter((html) => /\p{L}/u.test(html.replace(/<[^>]*>/g, ""))));
    return texts.size ? `<h1>${heading}</h1>${[...texts].join("")}` : "";
  };
  return [
    main,
    await apart(/^word\/diagrams\/data\d*\.xml$/, "Diagrams"),
    await apart(/^word\/(header|footer)\d*\.xml$/, "Headers and footers"),
  ].join("");
}

export async function readDocx(buffer: Buffer, name: string): Promise<Omit<Document, "format">> {
  const unread = new Set<string>();
  const html = await toHtml(buffer, name, unread).catch((error: unknown) => {
    if (isTeamwrightError(error)) throw error;
    throw unreadable(name, "is a damaged Word file; save or download it again", error);
  });
  const { pages, notes } = readMarkup(html);
  return { pages, notes: [...notes, ...noteOnUnread(unread)] };
}
