import { expect, test, vi } from "vitest";
import { StorageError } from "@/db/storage-error";
import { patienceUntil } from "./patience";

const fault = new StorageError("The database is away.", undefined);
const failing = (times) => vi.fn(async () => (times-- > 0 ? Promise.reject(fault) : "stored"));
vi.spyOn(console, "error").mockImplementation(() => {});

test("attempts are repeated until they succeed, and the hold ends with the last of them", async () => {
  const onHold = vi.fn();
  const patiently = patienceUntil(new AbortController().signal, onHold);
  expect(await Promise.all([patiently(failing(1)), patiently(failing(2))])).toEqual(["stored", "stored"]);
  expect(onHold.mock.calls.flat()).toEqual([fault, fault, fault, null]);
});

test("any other error is thrown, even in the middle of a fault", async () => {
  const attempt = vi.fn().mockRejectedValueOnce(fault).mockRejectedValueOnce(new Error("The lease is lost."));
  await expect(patienceUntil(new AbortController().signal)(attempt)).rejects.toThrow("The lease is lost.");
});

test("once patience has run out, there is one attempt and no more", async () => {
  const patience = new AbortController();
  const patiently = patienceUntil(patience.signal, () => patience.abort());
  const attempt = failing(5);
  await expect(patiently(attempt)).rejects.toBe(fault);
  expect(attempt).toHaveBeenCalledOnce();
  expect(await patiently(failing(0))).toBe("stored");
});
