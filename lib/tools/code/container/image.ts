import { TeamwrightError } from "@/lib/base/errors";
import { allows } from "@/lib/config/consent/consent";
import { proxyEnvironment } from "@/lib/security/outbound/proxy-settings";
import type { ToolContext } from "../../adapter";
import { type Engine, errorMessageOf, runEngine } from "./engine";

const INSPECT_SECONDS = 30;
const PULL_SECONDS = 1800;

/** Podman has no default registry, and would read a name such as `dir:photos` as a folder of the host. */
function withRegistry(image: string): string {
  const [first = "", ...rest] = image.split("/");
  if (!rest.length) return `docker.io/library/${image}`;
  return /[.:]|^localhost$/.test(first) ? image : `docker.io/${image}`;
}

/** The image's id. One that is not on this machine is fetched only with consent to install it. */
export async function imageId({ command }: Engine, image: string, context: ToolContext): Promise<string> {
  const { signal, consent, onNotice } = context;
  const inspect = ["image", "inspect", "--format={{.Id}}", "--", image];
  const local = await runEngine(command, inspect, { timeoutSeconds: INSPECT_SECONDS, signal });
  if (local.exitCode === 0) return local.stdout.trim();

  const source = withRegistry(image);
  if (!allows(consent, { action: "install", package: source })) {
    throw new TeamwrightError(
      "consent_required",
      `The image ${image} is not on this machine; fetch it with “${command} pull ${source}”, or run with --trust on the command line.`,
    );
  }
  onNotice(`Fetching the image ${source}.`);
  // Podman fetches in this process. Docker's daemon has settings of its own.
  const pulling = { timeoutSeconds: PULL_SECONDS, signal, variables: proxyEnvironment() };
  const pulled = await runEngine(command, ["pull", "--quiet", "--", source], pulling);
  const fetched = pulled.exitCode
    ? pulled
    : await runEngine(command, inspect, { timeoutSeconds: INSPECT_SECONDS, signal });
  if (fetched.exitCode === 0) return fetched.stdout.trim();
  const message = `The image ${source} could not be fetched (${errorMessageOf(fetched)}); check its name and the connection.`;
  throw new TeamwrightError("unavailable", message);
}
