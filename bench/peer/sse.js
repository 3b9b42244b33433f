/** Gives `onData` the data of each server-sent event in `body`, and resolves at its end. */
export async function readEvents(body, onData) {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const bytes of body) {
    const lines = (rest + decoder.decode(bytes, { stream: true })).split("\n");
    rest = lines.pop();
    for (const line of lines) if (line.startsWith("data: ")) onData(line.slice("data: ".length));
  }
}
