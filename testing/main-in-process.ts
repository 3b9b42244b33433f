import { Readable } from "node:stream";
import { format } from "node:util";
import { vi } from "vitest";
import { main } from "@/lib/cli/main";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Runs the command line in this process, which saves the half second that a start takes. Calls must not overlap. */
export async function runMain(args: string[], stdin = "") {
  const output = { stdout: "", stderr: "" };
  const write = (stream) => (text) => {
    output[stream] += text;
    return true;
  };
  const spies = [
    vi.spyOn(console, "log").mockImplementation((...parts) => write("stdout")(`${format(...parts)}\n`)),
    vi.spyOn(console, "error").mockImplementation((...parts) => write("stderr")(`${format(...parts)}\n`)),
    vi.spyOn(process.stdout, "write").mockImplementation(write("stdout")),
    vi.spyOn(process.stderr, "write").mockImplementation(write("stderr")),
    vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([stdin])),
  ];
  const listeners = SIGNALS.flatMap((signal) => process.listeners(signal));
  try {
    return { status: await main(args), ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
    for (const signal of SIGNALS) {
      for (const listener of process.listeners(signal))
        if (!listeners.includes(listener)) process.off(signal, listener);
    }
  }
}
