export type ErrorCode =
  | "bad_request"
  | "unauthorized"
  | "forbidden"
  | "not_found"
  | "method_not_allowed"
  | "conflict"
  | "too_large"
  | "queue_full"
  | "invalid_file"
  | "invalid_team"
  | "invalid_binding"
  | "invalid_state"
  | "consent_required"
  | "secret_missing"
  | "sign_in_required"
  | "model_key"
  | "model_unreachable"
  | "model_failed"
  | "script_ended"
  | "replay_mismatch"
  | "run_failed"
  | "ended_as_failed"
  | "run_stopped"
  | "unavailable"
  | "internal";

/** What would put a failure right, where one code has many causes. A page offers a button for some. */
export type Remedy = "connect_model" | "new_session" | "reword" | "remove_image";

export interface Failure {
  code: ErrorCode;
  message: string;
  remedy?: Remedy;
  /** The input of a team that is missing or wrong. */
  field?: string;
}

/** How a server action answers. Next hides the message of an error that an action throws, so it returns one. */
export type Outcome<Value, Error = Failure> = { value: Value; error?: undefined } | { value?: undefined; error: Error };

/** A failure written for the user: its message names the cause and the remedy. */
export class TeamwrightError extends Error {
  override readonly name = "TeamwrightError";
  readonly remedy: Remedy | undefined;
  readonly field: string | undefined;

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions & { remedy?: Remedy | undefined; field?: string | undefined },
  ) {
    super(message, options);
    this.remedy = options?.remedy;
    this.field = options?.field;
  }
}

/** Goes by name, because Next loads this module once per bundle and `instanceof` fails between them. */
export function isTeamwrightError(error: unknown): error is TeamwrightError {
  return error instanceof Error && error.name === "TeamwrightError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toFailure(error: unknown): Failure {
  if (!isTeamwrightError(error)) return { code: "internal", message: messageOf(error) };
  const { code, message, remedy, field } = error;
  return { code, message, ...(remedy && { remedy }), ...(field && { field }) };
}

/** The `code` of a system error, such as `ECONNREFUSED`, looked for through the chain of causes. */
export function systemCodeOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  return "code" in error && typeof error.code === "string" ? error.code : systemCodeOf(error.cause);
}

/** For a `catch` around a file that may not be there. */
export function ignoreMissing(error: unknown): undefined {
  if (systemCodeOf(error) !== "ENOENT") throw error;
}

/** A full disk, a quota, or a limit on the size of files. */
export function isOutOfRoom(error: unknown): boolean {
  return ["ENOSPC", "EDQUOT", "EFBIG"].includes(systemCodeOf(error) ?? "");
}
