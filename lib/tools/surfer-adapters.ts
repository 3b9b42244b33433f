import { fileSurfer, webSurfer } from "@/lib/config/kinds/surfers";
import type { ToolAdapter } from "./adapter";

export const surferAdapters: [provider: string, load: () => Promise<ToolAdapter>][] = [
  [webSurfer.provider, async () => (await import("./surfers/web")).webSurferAdapter],
  [fileSurfer.provider, async () => (await import("./surfers/files")).fileSurferAdapter],
];
