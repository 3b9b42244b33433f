import { studio } from "@/lib/studio/current";
import { route } from "../http";

export const GET = route(() => studio().describeSandbox());
