import { answerWith } from "@/lib/documents/thread";
import { readTables } from "./read-tables";
import { type CsvDatabase, csvToSqlite } from "./to-sqlite";

await answerWith<CsvDatabase>(async (bytes, name) => {
  const { tables, notes } = await readTables(bytes, name);
  return { bytes: csvToSqlite(tables), notes };
});
