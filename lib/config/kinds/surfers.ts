import { z } from "zod";
import { textOf } from "../component";
import type { Kind } from "../kind";

const kept = (provider: string, label: string, icon: string): Kind => ({
  provider,
  type: "agent",
  label,
  icon,
  help: "Kept and exported as it is. Not yet runnable in Teamwright.",
  schema: z.object({}),
  runnable: false,
  summary: (config) => textOf(config.name),
});

export const kinds: Kind[] = [
  kept("autogen_ext.agents.web_surfer.MultimodalWebSurfer", "Web surfer", "globe"),
  kept("autogen_ext.agents.file_surfer.FileSurfer", "File surfer", "folder-search"),
];
