import type { Extension } from "@codemirror/state";
import type { ControlProps } from "../form";

export type CodeLanguage = "prose" | "text" | "python" | "typescript" | "json";

export interface CodeProps extends Partial<ControlProps> {
  /** Its accessible name. A `<label>` cannot name an editable region. */
  label: string;
  language: CodeLanguage;
  value: string;
  /** Without this, the text can only be read. */
  onChange?: ((value: string) => void) | undefined;
  onBlur?: (() => void) | undefined;
  placeholder?: string | undefined;
  /** Keep its identity between renders. */
  extension?: Extension;
}

export interface SurfaceProps extends CodeProps {
  hasLineNumbers?: boolean;
  /** Only where Escape leads out, or Tab would trap the keyboard. */
  indentsWithTab?: boolean;
  takesFocus?: boolean;
}
