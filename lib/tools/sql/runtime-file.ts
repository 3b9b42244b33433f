import { join } from "node:path";
import { packageRoot } from "@/lib/package-root";

/** One of the files that the SQL tools ship as they are. */
export function runtimeFile(name: string): string {
  return join(packageRoot(), "lib", "tools", "sql", "runtime", name);
}
