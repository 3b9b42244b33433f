// Arguments: "serve" or "reject", for what becomes of a client of the older revisions.
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { tideServer } from "./tide-server.mjs";

serveStdio(tideServer, { legacy: process.argv[2] });
