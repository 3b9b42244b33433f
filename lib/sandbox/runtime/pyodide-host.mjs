// Runs one Python file in Pyodide. The parent starts this under Node's permission model, with its settings as input.
// Once Python starts, the event loop never turns again, so nothing asynchronous that code sets off can proceed.
import dgram from "node:dgram";
import { constants, readFileSync, readSync, writeSync } from "node:fs";
import net from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const CHANNEL = 3;
const START_SIGNAL = 4;
const pause = new Int32Array(new SharedArrayBuffer(4));

/** @param {number} milliseconds */
function sleep(milliseconds) {
  Atomics.wait(pause, 0, 0, milliseconds);
}

/** @param {() => number} transfer A read or write of a pipe, which may be one that does not block. */
function blocking(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EAGAIN") throw error;
      sleep(1);
    }
  }
}

/**
 * @param {number} descriptor
 * @param {Uint8Array} bytes
 */
function writeAll(descriptor, bytes) {
  let written = 0;
  while (written < bytes.length) written += blocking(() => writeSync(descriptor, bytes, written));
  return written;
}

function refuse() {
  throw new Error("The sandbox does not allow this.");
}

/**
 * Opens the parent's channel as Python's descriptor 3.
 * @param {import("pyodide").PyodideAPI["FS"]} files
 */
function openChannel(files) {
  const device = files.makedev(80, 0);
  /** @type {Record<string, (stream: unknown, heap: Uint8Array, offset: number, length: number) => number>} */
  const operations = {
    read: (_, heap, offset, length) => blocking(() => readSync(CHANNEL, heap.subarray(offset, offset + length))),
    write: (_, heap, offset, length) => writeAll(CHANNEL, heap.subarray(offset, offset + length)),
  };
  files.registerDevice(device, operations);
  files.mkdev("/dev/channel", device);
  const stream = files.open("/dev/channel", "r+");
  stream.seekable = false;
  if (stream.fd !== CHANNEL) throw new Error(`The channel opened as descriptor ${stream.fd}.`);
}

const { home, mounts, file, inside, environment } = JSON.parse(readFileSync(0, "utf8"));

// Emscripten reads the file flags from `process.binding`, which the permission model denies.
Object.assign(process, { binding: () => ({ fs: constants }) });

/** @type {typeof import("pyodide")} */
const { loadPyodide } = await import(pathToFileURL(join(home, "pyodide.mjs")).href);
const pyodide = await loadPyodide({ indexURL: home, jsglobals: Object.create(null), env: environment });
pyodide.setStdin({ stdin: () => null });
pyodide.setStdout({ write: (bytes) => writeAll(1, bytes) });
pyodide.setStderr({ write: (bytes) => writeAll(2, bytes) });
for (const mount of mounts) pyodide.mountNodeFS(mount.inside, mount.path);
pyodide.FS.chdir(inside.work);
openChannel(pyodide.FS);

// The permission model covers neither the network nor signals.
Object.assign(net.Socket.prototype, { connect: refuse });
Object.assign(net.Server.prototype, { listen: refuse });
Object.assign(dgram.Socket.prototype, { bind: refuse });
Object.assign(process, { kill: refuse, _kill: refuse });
Object.assign(globalThis, { fetch: refuse, WebSocket: refuse });

try {
  const source = readFileSync(new URL("pyodide_main.py", import.meta.url), "utf8");
  const globals = pyodide.toPy({ __name__: "pyodide_main" });
  pyodide.runPython(source, { globals, filename: "pyodide_main.py" });
  writeSync(START_SIGNAL, "\n");
  process.exit(globals.get("run")(file, sleep));
} catch (error) {
  // `os._exit` arrives as an error with a status.
  const { status, message } = /** @type {{ status?: number, message?: string }} */ (error);
  if (status === undefined) writeSync(2, `${message}\n`);
  process.exit(status ?? 1);
}
