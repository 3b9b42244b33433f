/** `name`, or else the first of its numbered forms, from 2 on, that is free. */
export function freeName(
  name: string,
  isTaken: (name: string) => boolean,
  numbered = (number: number): string => `${name} (${number})`,
): string {
  let candidate = name;
  for (let number = 2; isTaken(candidate); number++) candidate = numbered(number);
  return candidate;
}
