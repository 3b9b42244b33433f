import type { Extension } from "@codemirror/state";
import type { ControlProps } from "../form";

export type CodeLanguage = "prose" | "text" | "python" | "typescript" | "json";

export interface TemplateSupport {
  /** What a placeholder can name. */
  values(): { name: string; detail: string }[];
  /** Where the text names a value, and why a name is unknown. Undefined while the text cannot be read. */
  namesIn(text: string): { from: number; to: number; problem?: string | undefined }[] | undefined;
}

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
  /** The text is a template. */
  template?: TemplateSupport | undefined;
  /** It is as high as an input until its text wraps, and Enter adds no line. */
  isOneLine?: boolean | undefined;
}

export interface SurfaceProps extends CodeProps {
  hasLineNumbers?: boolean;
  /** Only where Escape leads out, or Tab would trap the keyboard. */
  indentsWithTab?: boolean;
  takesFocus?: boolean;
}
