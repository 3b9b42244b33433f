// The least that an evaluation can cost: the same calls with `fetch`, and a regular expression on each reply.
import { readFileSync } from "node:fs";
import { INSTRUCTIONS, MODEL } from "../peer/team.js";

const { address, tasks, word } = JSON.parse(readFileSync("work.json", "utf8"));
const [queue, pattern] = [tasks.values(), new RegExp(`\\b${word}\\b`)];
let passed = 0;

async function work() {
  for (const task of queue) {
    const messages = [
      { role: "system", content: INSTRUCTIONS },
      { role: "user", content: task },
    ];
    const body = JSON.stringify({ model: MODEL, messages });
    const { choices } = await (await fetch(`${address}/chat/completions`, { method: "POST", body })).json();
    if (pattern.test(choices[0].message.content)) passed++;
  }
}

await Promise.all(Array.from({ length: Number(process.argv[2]) }, work));
console.log(passed);
