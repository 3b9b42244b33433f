type Time = "createdAt" | "updatedAt";

/** As a route sends it, with its times as text. */
export type Resource<View> = { [Key in keyof View]: Key extends Time ? string : View[Key] };

export function withTimes<Sent extends Record<Time, string>>(sent: Sent): Omit<Sent, Time> & Record<Time, number> {
  return { ...sent, createdAt: Date.parse(sent.createdAt), updatedAt: Date.parse(sent.updatedAt) };
}
