// The Library's saved parts. Its models are among them.
import { z } from "zod";
import { requirePermission } from "@/lib/auth/caller";
import { markForeign } from "@/lib/config/consent/foreign";
import { componentSchema } from "@/lib/config/fields";
import { exportGallery } from "@/lib/config/io/gallery";
import { upgradeDocument } from "@/lib/config/io/upgrade";
import { assertShallow } from "@/lib/config/parse/limits";
import { formatJson } from "@/lib/config/parse/numbers";
import { partNameOf } from "@/lib/config/part-name";
import type { LibraryPart } from "@/lib/studio/library/views";
import { withWarnings } from "../exported-file";
import type { Context } from "../operation";
import { defineOperation } from "../operation";
import { idAnswer, idInput, jsonFile, noInput, nonEmpty, onePage, wholeList } from "../shapes";

const partSchema = z.object({
  id: z.string(),
  name: z.string(),
  type: z.string(),
  component: componentSchema,
  digest: z.string().describe("It changes with every edit"),
});

const partInput = z.object({
  component: componentSchema,
  name: nonEmpty.max(200).optional(),
  trust: z.boolean().optional().describe("Without it, what the part does is reviewed in each team that takes it"),
});

function store(
  input: z.output<typeof partInput>,
  { studio, caller }: Context,
  replaced?: LibraryPart,
): Promise<LibraryPart> {
  if (input.trust) requirePermission(caller, "consent.give");
  assertShallow(input.component, "This part");
  const component = upgradeDocument(input.component, () => {});
  return studio.library.save({
    id: replaced?.id,
    name: input.name ?? replaced?.name ?? partNameOf(component),
    component: input.trust ? component : markForeign(component),
  });
}

export const listParts = defineOperation({
  summary: "The Library's models and saved parts, the last used first",
  permission: "library.read",
  route: "GET /api/library",
  input: noInput,
  answer: wholeList(partSchema),
  handle: async (_, { studio }) => onePage(await studio.library.list()),
});

export const addPart = defineOperation({
  summary: "Keep a model, an agent or a tool in the Library",
  permission: "library.write",
  route: "POST /api/library",
  status: 201,
  input: partInput,
  answer: partSchema,
  handle: (input, context) => store(input, context),
});

async function ownGallery({ studio, caller }: Context): Promise<ReturnType<typeof exportGallery>> {
  requirePermission(caller, "teams.read");
  const saved = (await studio.library.list()).map(({ name, component }) => ({ ...component, label: name }));
  const teams = (await studio.teams.list({ limit: 1_000_000 })).items.map(({ component }) => component);
  const about = { id: "gallery_teamwright", name: "Teamwright library", metadata: { author: "Teamwright" } };
  return exportGallery({ about, parts: [...teams, ...saved] });
}

export const exportLibrary = defineOperation({
  summary: "The Library's models and parts and every team, as a gallery for AutoGen Studio",
  permission: "library.read",
  route: "GET /api/library/export",
  input: noInput,
  sends: ["application/json"],
  async handle(_, context) {
    const { file, warnings } = await ownGallery(context);
    return withWarnings(jsonFile(file), warnings);
  },
});

export const exportLibraryWithWarnings = defineOperation({
  summary: "The text of that gallery, and what it leaves out",
  permission: "library.read",
  input: noInput,
  async handle(_, context) {
    const { file, warnings } = await ownGallery(context);
    return { text: `${formatJson(file)}\n`, warnings };
  },
});

export const getPart = defineOperation({
  summary: "One part, and the teams that link to it",
  permission: "library.read",
  route: "GET /api/library/:id",
  input: idInput,
  answer: partSchema.extend({ usedBy: z.array(z.object({ id: z.string(), name: z.string() })) }),
  handle: async ({ id }, { studio: { library } }) => ({
    ...(await library.get(id)),
    usedBy: await library.usersOf(id),
  }),
});

export const replacePart = defineOperation({
  summary: "Replace a part. A model changes in every team that links to it",
  permission: "library.write",
  route: "PUT /api/library/:id",
  input: partInput.extend(idInput.shape),
  answer: partSchema,
  handle: async (input, context) => store(input, context, await context.studio.library.get(input.id)),
});

export const savePart = defineOperation({
  summary: "Keep a part that the user has edited in the pages. With `id` it replaces that one",
  permission: "library.write",
  input: z.object({
    id: z.string().optional(),
    digest: z.string().optional().describe("Of the part that was edited. If it has changed since, that is a conflict"),
    teamId: z.string().optional().describe("The team that it is taken from"),
    name: nonEmpty.max(200),
    component: componentSchema,
  }),
  async handle({ teamId, component, ...part }, { studio: { library, teams }, caller }) {
    if (!caller.permissions.includes("consent.give"))
      return library.save({ ...part, component: markForeign(component) });
    return library.save({ ...part, component: teamId ? await teams.forReuse(teamId, component) : component });
  },
});

export const deletePart = defineOperation({
  summary: "Delete a part. Teams that link to it keep a copy",
  permission: "library.write",
  route: "DELETE /api/library/:id",
  input: idInput,
  answer: idAnswer,
  async handle({ id }, { studio }) {
    await studio.library.delete(id);
    return { id };
  },
});
