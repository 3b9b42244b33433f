// Writes the package's types to dist/types. TypeScript leaves `@/` and bare relative paths as they are, and a
// program that installs the package can resolve neither.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

const OUT = join("dist", "types");

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.types.json"], {
  stdio: "inherit",
});

for (const name of readdirSync(OUT, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".d.ts"))) {
  const file = join(OUT, name);
  const text = readFileSync(file, "utf8").replace(/(?<=from |import\()"(@\/|\.)([^"]*)"/g, (_, start, rest) => {
    const target = start === "." ? join(dirname(file), start + rest) : join(OUT, rest);
    const path = relative(dirname(file), existsSync(`${target}.d.ts`) ? target : join(target, "index"));
    return `"./${path.replaceAll("\\", "/")}.js"`;
  });
  writeFileSync(file, text);
}
