import { withExtension } from "@/lib/config/component";
import { mapComponents } from "@/lib/config/walk";

/** A template whose scripted models do not pause between words. */
export const unpaced = (team) => mapComponents(team, (part) => withExtension(part, { word_delay_ms: undefined }));
