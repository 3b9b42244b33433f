// What Python demands of the export-only kinds, where a file may lack it and the value is plain.
import { isObject } from "@/lib/base/json";
import type { Kind } from "../../kind";

type Defaults = Pick<Kind, "fillForExport">;

export const hostedAgent: Defaults = {
  fillForExport: () => ({ description: "An assistant.", instructions: "" }),
};

/** Export leaves the credentials out, and Python wants their keys all the same. */
export const bedrock: Defaults = {
  fillForExport: ({ bedrock_info }) =>
    isObject(bedrock_info)
      ? { "bedrock_info.aws_access_key": "", "bedrock_info.aws_secret_key": "", "bedrock_info.aws_session_token": "" }
      : {},
};
