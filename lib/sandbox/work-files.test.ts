import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sandboxFolders } from "@/testing/sandboxes";
import { changedFiles } from "./changed-files";
import { resultFileBytes } from "./limits";
import { listWorkFiles, readWorkFile, writeWorkFile } from "./work-files";

test("the host follows no link that code left in the work folder", async () => {
  const { root, folder } = sandboxFolders();
  const canary = join(root, "canary.txt");
  writeFileSync(canary, "private");
  symlinkSync(canary, join(folder, "file.txt"));
  symlinkSync(root, join(folder, "folder"));

  expect(await listWorkFiles(folder)).toEqual(new Map());
  expect(await readWorkFile(folder, "file.txt", 100)).toBeUndefined();
  expect(await readWorkFile(folder, "folder/canary.txt", 100)).toBeUndefined();
  await writeWorkFile(folder, "file.txt", "script");
  await expect(writeWorkFile(folder, "folder/canary.txt", "script")).rejects.toThrow("not a plain file name");
  expect(readFileSync(canary, "utf8")).toBe("private");
});

test("only what was written since comes back, and a notice names what is too large", async () => {
  const { folder } = sandboxFolders();
  for (const name of ["same.txt", "edited.txt"]) writeFileSync(join(folder, name), "old");
  const before = await listWorkFiles(folder);
  mkdirSync(join(folder, "charts"));
  for (const name of ["edited.txt", "charts/a.svg", ".hidden"]) writeFileSync(join(folder, name), "newer");
  writeFileSync(join(folder, "huge.bin"), Buffer.alloc(resultFileBytes().each + 1));

  const notices = [];
  expect(await changedFiles(folder, before, (text) => notices.push(text))).toEqual([
    { name: "edited.txt", mediaType: "text/plain", data: btoa("newer") },
    { name: "charts/a.svg", mediaType: "image/svg+xml", data: btoa("newer") },
  ]);
  expect(notices).toEqual([expect.stringContaining("huge.bin")]);
});
