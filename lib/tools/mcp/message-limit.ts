import { limitSetting } from "@/lib/base/limit-setting";

const VARIABLE = "TEAMWRIGHT_MAX_MCP_MESSAGE_MB";

/** How large a server's message may be, and what is said of a server that sends a larger one. */
export function messageLimit(): { most: number; cause: string } {
  const megabytes = limitSetting(VARIABLE);
  return {
    most: megabytes * 2 ** 20,
    cause: `it sent a message of more than ${megabytes} MB, the limit that ${VARIABLE} raises`,
  };
}
