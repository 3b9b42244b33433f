import { once } from "node:events";
import { onTestFinished } from "vitest";
import { routesOf } from "@/lib/api/routes";
import { apiHandler, startListener } from "@/lib/server/listener";
import { startModelServer } from "./model-server";
import { studioWith } from "./open-studio";
import { OWNERS_PROGRAM } from "./start-run";

/** The API of a studio in this process, with no gate. `makeTeam` gets the address of a model that plays `script`. */
export async function apiWith(makeTeam, script?, limits?) {
  const model = await startModelServer(script);
  const handle = await studioWith(makeTeam(model.url, model), "everything", limits);
  const listener = await startListener({ host: "127.0.0.1", port: 0 });
  const api = apiHandler(handle.studio, routesOf("studio"));
  listener.answerWith((request, response) => api(request, response, OWNERS_PROGRAM));
  onTestFinished(async () => {
    model.close();
    listener.close();
    await once(listener.server, "close");
  });
  return { ...handle, model, origin: listener.origin };
}
