/** One thing that a team would do, and that needs the user's consent. */
export type ConsentItem =
  | { action: "contact"; origin: string }
  /** `implied`: the config names no key, so the default one would go. The team can run without it. */
  | { action: "send_secret"; origin: string; secret: string; implied: boolean }
  /** A command line on the host, with its folder and the names of its environment. */
  | { action: "run_command"; command: string }
  | { action: "install"; package: string }
  /**
   * `what` completes "This team would …", as in "read the file /srv/sales.db". `likeEndpoint`: a review lists it, but
   * it needs no `--trust`.
   */
  | { action: "grant"; what: string; likeEndpoint?: true }
  /** A secret goes to code or to a command. */
  | { action: "lend_secret"; secret: string; to: string };
