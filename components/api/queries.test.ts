import { QueryObserver } from "@tanstack/react-query";
import { expect, test, vi } from "vitest";
import { call } from "./call";
import { operationQuery, queryClient, refetch } from "./queries";

vi.mock("./call", () => ({ call: vi.fn() }));

test("a refetch does not settle for a request that began before the change", async () => {
  call.mockReturnValueOnce(new Promise(() => {})).mockResolvedValueOnce({ value: { items: ["new"] } });
  const observer = new QueryObserver(queryClient, operationQuery("listParts", {}));
  const leave = observer.subscribe(() => {});
  await refetch("listParts");
  expect(observer.getCurrentResult().data).toEqual({ items: ["new"] });
  leave();
});

test("an answer is dropped once nothing shows it", async () => {
  call.mockResolvedValue({ value: { revision: 1 } });
  const query = operationQuery("getTeam", { id: "team" });
  const leave = new QueryObserver(queryClient, query).subscribe(() => {});
  await vi.waitFor(() => expect(queryClient.getQueryData(query.queryKey)).toEqual({ revision: 1 }));
  leave();
  await vi.waitFor(() => expect(queryClient.getQueryData(query.queryKey)).toBeUndefined());
});
