// A server of the older revisions that answers with JSON text as it is given, so it can be as odd as those in the wild.
import { createInterface } from "node:readline";

const HELLO =
  '"result":{"protocolVersion":"2025-06-18","capabilities":{"tools":{}},"serverInfo":{"name":"raw","version":"1"}}';
const UNKNOWN = '"error":{"code":-32601,"message":"Method not found"}';

/**
 * `answers` has, by method or by tool's name, what follows the id in the response. The tool `repeat` says the text of
 * its request. `$id` in an answer stands for the request's id.
 */
export function answerRaw(answers, line) {
  const { id, method, params } = JSON.parse(line);
  if (id === undefined) return undefined;
  const repeat = `"result":${JSON.stringify({ content: [{ type: "text", text: line }] })}`;
  const rest = { initialize: HELLO, repeat, ...answers }[method === "tools/call" ? params.name : method] ?? UNKNOWN;
  return `{"jsonrpc":"2.0","id":${JSON.stringify(id)},${rest.replaceAll("$id", id)}}`;
}

if (process.argv[1] === import.meta.filename) {
  const answers = JSON.parse(Buffer.from(process.argv[2], "base64").toString());
  for await (const line of createInterface({ input: process.stdin })) console.log(answerRaw(answers, line) ?? "");
}
