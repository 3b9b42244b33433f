// What the surfers' adapters answer, as JSON, and the calls that only the engine makes.
import { z } from "zod";

/** Describes the page for the model. Its picture has the numbered boxes. */
export const LOOK = "look";
/** The whole text of the page. */
export const READ_PAGE = "read_page";

/** Something on a page that an action can be aimed at. */
export const targetSchema = z.object({
  id: z.number(),
  name: z.string(),
  role: z.string(),
  use: z.enum(["click", "type", "scroll"]),
  isOnScreen: z.boolean(),
  /** Completes “The textbox with ID 12 …”, as in `holds "Ada"` or `is checked`. */
  state: z.string().optional(),
});

export const pageViewSchema = z.object({
  url: z.string(),
  title: z.string(),
  /** In pixels. */
  scroll: z.object({ top: z.number(), height: z.number(), total: z.number() }),
  /** What the window shows or, for `READ_PAGE`, all of it. */
  text: z.string(),
  /** What the page says about itself, as JSON. */
  metadata: z.string(),
  /** Only `LOOK` lists them. */
  targets: z.array(targetSchema),
  /** What happened that the page does not show, such as a download. */
  notes: z.array(z.string()),
});

/** Where the file surfer is. The engine keeps it and sends it with each call. */
export const filePlaceSchema = z.object({
  path: z.string(),
  page: z.int().min(1),
  search: z.string().optional(),
});

export const fileViewSchema = z.object({
  place: filePlaceSchema,
  title: z.string(),
  pages: z.number(),
  text: z.string(),
  notes: z.array(z.string()),
});

export type Target = z.output<typeof targetSchema>;
export type PageView = z.output<typeof pageViewSchema>;
export type FilePlace = z.output<typeof filePlaceSchema>;
export type FileView = z.output<typeof fileViewSchema>;
