import { isObject, type Json, sameJson } from "@/lib/base/json";
import { componentsIn } from "@/lib/config/component";
import type { FormField } from "@/lib/config/forms/form";
import { shortNameOf } from "@/lib/config/part-name";
import { isOn } from "./editors";

const SHORT = 24;

function inBrief(item: Json | undefined): string | undefined {
  const first = isObject(item) ? Object.values(item)[0] : item;
  return typeof first !== "object" && String(first ?? "").length <= SHORT ? String(first ?? "") : undefined;
}

/** What a folded section says of one field. Nothing, while a plain value has its default. */
export function summaryOf(field: FormField, value: Json | undefined): string | undefined {
  if (field.slot) return componentsIn(value).map(shortNameOf).join(", ") || field.placeholder;
  if (field.shape.is === "list" && ![value ?? []].flat().length) return field.placeholder;
  if (value === undefined || value === null || value === "" || sameJson(value, field.default)) return undefined;
  if (field.shape.is === "flag") return isOn(field, value) ? (field.summary ?? field.title) : `${field.title}: no`;
  if (Array.isArray(value)) return value.map(inBrief).filter(Boolean).join(", ") || field.title;
  if (isObject(value)) return Object.keys(value).length ? field.title : undefined;
  const isShown = !field.widget && inBrief(value);
  return isShown ? `${field.title}: ${value}` : field.title;
}
