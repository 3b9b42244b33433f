// Records that were put together from several files may each have their own name for the task, or for what is expected.
import { type Column, EXPECTED_NAMES, simplified, TASK_NAMES } from "./columns";
import type { Row } from "./rows";

const NAMES = { task: TASK_NAMES, expected: EXPECTED_NAMES };

/** Renames the key that stands in for the file's own in a record that lacks it. Gives the keys that did, with their meaning. */
export function unifyAliases(rows: Row[], columns: Map<string, Column>): Map<string, Column> {
  const used = new Map<string, Column>();
  for (const [role, names] of Object.entries(NAMES)) {
    const own = [...columns].find(([, column]) => column.role === role);
    if (!own) continue;
    for (const { fields } of rows) {
      if (fields.some(([key]) => columns.get(key)?.role === role)) continue;
      const unread = fields.filter(([key]) => !(columns.get(key)?.role ?? columns.get(key)?.input));
      const [alias] = names.flatMap((name) => unread.filter(([key]) => simplified(key) === name));
      if (!alias) continue;
      used.set(alias[0], own[1]);
      alias[0] = own[0];
    }
  }
  return used;
}
