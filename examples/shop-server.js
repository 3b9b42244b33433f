// A small web server for the samples that call an HTTP API or read a page.
import { createServer } from "node:http";

createServer((request, response) => {
  const [, number] = /^\/orders\/(\d+)$/.exec(request.url ?? "") ?? [];
  response.setHeader("content-type", number ? "application/json" : "text/html");
  response.end(number ? JSON.stringify({ number, status: "shipped" }) : "<p>The shop opens at 9 every day.</p>");
}).listen(8090, "127.0.0.1", () => console.log("The shop is at http://127.0.0.1:8090"));
