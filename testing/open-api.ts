import { once } from "node:events";
import { onTestFinished } from "vitest";
import { routesOf } from "@/lib/api/routes";
import { OWNER } from "@/lib/auth/caller";
import { apiHandler, startListener } from "@/lib/server/listener";
import { startModelServer } from "./model-server";
import { studioWith } from "./open-studio";

/** The API of a studio in this process, with no gate. `makeTeam` gets the address of a model that plays `script`. */
export async function apiWith(makeTeam, script?, limits?) {
  const model = await startModelServer(script);
  const handle = await studioWith(makeTeam(model.url, model), "everything", limits);
  const listener = await startListener({ host: "127.0.0.1", port: 0 });
  const api = apiHandler(handle.studio, routesOf("studio"));
  listener.answerWith((request, response) => api(request, response, { caller: OWNER, source: "api" }));
  onTestFinished(async () => {
    model.close();
    listener.close();
    await once(listener.server, "close");
  });
  return { ...handle, model, origin: listener.origin };
}
