import type { ComponentType } from "react";
import type { Json, Path } from "@/lib/base/json";
import type { FormField } from "@/lib/config/forms/form";
import type { Diagnostic } from "@/lib/config/validate/diagnostics";
import type { ControlProps } from "../../../ui/form";

interface Editing {
  field: FormField;
  value: Json | undefined;
  /** `undefined` removes the key, so that the default applies. */
  onChange(value: Json | undefined): void;
}

/** For an editor that is one control. */
export interface EditorProps extends Editing {
  control: ControlProps;
  /** Where the value is in the document. */
  path: Path;
}

export interface FieldProps extends Editing {
  /** Where the value is in the document. */
  path: Path;
  /** Those at or below `path`. */
  problems: Diagnostic[];
}

/** For an editor whose value holds other values. */
export interface ContainerProps extends FieldProps {
  /** Draws each inner value, which may be a container again. */
  FieldView: ComponentType<FieldProps & { isBare?: boolean }>;
}

/** The place and the problems of one key or item of a value. */
export function below({ path, problems }: FieldProps, key: string | number): Pick<FieldProps, "path" | "problems"> {
  return { path: [...path, key], problems: problems.filter((problem) => problem.path[path.length] === key) };
}
