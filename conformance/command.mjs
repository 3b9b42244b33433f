// Runs the command under test. `run(args, stdin)` resolves to `{exit, stdout, stderr}`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";

/** A command whose last word is oracle.py stays warm between steps; any other starts afresh for each. */
export function openCommand(words, timeout = 60) {
  return (words.at(-1).endsWith("oracle.py") ? warm : cold)(words, timeout);
}

function cold([program, ...words], timeout) {
  return {
    async run(args, stdin) {
      const child = spawn(program, [...words, ...args], { detached: true });
      await once(child, "spawn");
      child.stdin.on("error", () => {}).end(stdin); // a command may exit without reading
      const closed = once(child, "close", { signal: AbortSignal.timeout(timeout * 1000) });
      try {
        const [stdout, stderr, [code, signal]] = await Promise.all([text(child.stdout), text(child.stderr), closed]);
        return { exit: code ?? signal, stdout, stderr };
      } catch (error) {
        if (error.name !== "AbortError") throw error;
        process.kill(-child.pid, "SIGKILL"); // its own process group, so its children go too
        return { exit: "timed out", stdout: "", stderr: "" };
      }
    },
    close() {},
  };
}

function warm([program, ...words], timeout) {
  const child = spawn(program, [...words, "warm"], { stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async run(args, stdin) {
      child.stdin.write(`${JSON.stringify({ args, stdin, timeout })}\n`);
      const { value, done } = await answers.next();
      if (done) throw new Error("The oracle stopped. README.md says how to install it.");
      return JSON.parse(value);
    },
    close: () => child.stdin.end(),
  };
}
