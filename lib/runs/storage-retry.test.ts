import { expect, test, vi } from "vitest";
import { StorageError } from "@/db/storage-error";
import { retryStorageUntil } from "./storage-retry";

const fault = new StorageError("The database is away.", undefined);
const failing = (times) => vi.fn(async () => (times-- > 0 ? Promise.reject(fault) : "stored"));
vi.spyOn(console, "error").mockImplementation(() => {});

test("attempts are repeated until they succeed, and the stall ends with the last of them", async () => {
  const onStall = vi.fn();
  const withRetry = retryStorageUntil(new AbortController().signal, onStall);
  expect(await Promise.all([withRetry(failing(1)), withRetry(failing(2))])).toEqual(["stored", "stored"]);
  expect(onStall.mock.calls.flat()).toEqual([fault, fault, fault, null]);
});

test("any other error is thrown, even in the middle of a fault", async () => {
  const attempt = vi.fn().mockRejectedValueOnce(fault).mockRejectedValueOnce(new Error("The lease is lost."));
  await expect(retryStorageUntil(new AbortController().signal)(attempt)).rejects.toThrow("The lease is lost.");
});

test("once the signal has aborted, there is one attempt and no more", async () => {
  const giveUp = new AbortController();
  const withRetry = retryStorageUntil(giveUp.signal, () => giveUp.abort());
  const attempt = failing(5);
  await expect(withRetry(attempt)).rejects.toBe(fault);
  expect(attempt).toHaveBeenCalledOnce();
  expect(await withRetry(failing(0))).toBe("stored");
});
