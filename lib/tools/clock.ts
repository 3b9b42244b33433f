import { cityMapping } from "city-timezones";
import type { ToolAdapter } from "./adapter";
import { computeInQueue } from "./compute-queue";

const LONGEST_PLACE = 200;

interface Place {
  label: string;
  zone: string;
  /** For a fixed offset, which Node 20's `Intl` does not take as a zone. */
  offsetMinutes?: number;
}

function simplify(text: string): string {
  const plain = text.normalize("NFD").replace(/\p{M}|[.']/gu, "");
  return plain
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();
}

function asOffset(text: string): Place | undefined {
  const [, sign, hours, minutes = "0"] = /^(?:utc|gmt)?\s*([+-])(\d{1,2})(?::?([0-5]\d))?$/i.exec(text) ?? [];
  if (!sign || Number(hours) > 14) return undefined;
  const offsetMinutes = (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  return { label: `UTC${sign}${hours?.padStart(2, "0")}:${minutes.padStart(2, "0")}`, zone: "UTC", offsetMinutes };
}

function asZone(text: string): Place | undefined {
  try {
    new Intl.DateTimeFormat("en", { timeZone: text });
    return { label: text, zone: text };
  } catch {
    return undefined;
  }
}

/** "Portland, Maine" narrows by region or country; among namesakes, the largest city wins. */
function asCity(text: string): Place | undefined {
  const [name = "", ...regions] = text.split(",").map(simplify);
  const names = [name, name.replace(/ city$/, ""), name.replace(/^saint /, "st ")];
  const [city] = cityMapping
    .filter(
      (entry) => entry.timezone && [entry.city, entry.city_ascii].some((known) => names.includes(simplify(known))),
    )
    .filter((entry) => {
      const known = [
        entry.province,
        entry.state_ansi,
        entry.country,
        entry.iso2,
        entry.iso3,
        entry.iso2 === "GB" && "UK",
      ];
      return regions.every((region) =>
        known.some((part) => part && `${simplify(String(part))} `.startsWith(`${region} `)),
      );
    })
    .sort((left, right) => right.pop - left.pop);
  return city && { label: `${city.city}, ${city.country} (${city.timezone})`, zone: city.timezone };
}

/** Some cities are only in the name of a zone, or are spelled there in today's way. */
function asZoneCity(text: string): Place | undefined {
  const city = text.replaceAll(" ", "_");
  const areas = ["Africa", "America", "Asia", "Atlantic", "Australia", "Europe", "Indian", "Pacific"];
  return areas.map((area) => asZone(`${area}/${city}`)).find(Boolean);
}

function findPlace(text: string): Place {
  if (!text) {
    const zone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
    return { label: zone, zone };
  }
  const withComma = text.replace(/ (?=\S+$)/, ", "); // "Austin Texas"
  const place = asOffset(text) ?? asZone(text) ?? asCity(text) ?? asZoneCity(text) ?? asCity(withComma);
  if (place) return place;
  throw new Error(
    `“${text}” is not a city or time zone that I know; try a larger city nearby, or a zone such as Europe/Oslo.`,
  );
}

export function timeIn(placeName: string, now: Date): string {
  const { label, zone, offsetMinutes } = findPlace(placeName.trim().slice(0, LONGEST_PLACE));
  const format = new Intl.DateTimeFormat("en-GB", {
    timeZone: zone,
    weekday: "long",
    year: "numeric",
    month: "2-digit",
    day: "2-digit",
    hour: "2-digit",
    minute: "2-digit",
    second: "2-digit",
    hourCycle: "h23",
    timeZoneName: "longOffset",
  });
  const parts = format.formatToParts(now.getTime() + (offsetMinutes ?? 0) * 60_000);
  const {
    weekday,
    year,
    month,
    day,
    hour,
    minute,
    second,
    timeZoneName = "",
  } = Object.fromEntries(parts.map(({ type, value }) => [type, value]));
  const time = `${weekday} ${year}-${month}-${day} ${hour}:${minute}:${second}`;
  return offsetMinutes === undefined ? `${time} ${timeZoneName.replace("GMT", "UTC")} in ${label}` : `${time} ${label}`;
}

export const clockAdapter: ToolAdapter = {
  call: (_name, args, context) => computeInQueue(context, () => timeIn(String(args.place ?? ""), new Date())),
};
