// Compiles each AssemblyScript file of simd/ into a module of src/numerics/simd/compiled.
// With --check it writes nothing, and fails if one of those is out of date.
import asc from "assemblyscript/asc";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const FLAGS = "-O3 --noAssert --enable simd --runtime stub --importMemory --noExportMemory";

async function compiled(name) {
  let bytes;
  const { error, stderr } = await asc.main(
    [`simd/${name}`, "--baseDir", ROOT, "--outFile", "out.wasm", ...FLAGS.split(" ")],
    { writeFile: (_, contents) => void (bytes = contents) },
  );
  if (error) throw new Error(`simd/${name} does not compile.\n${stderr}`);
  const code = Buffer.from(bytes).toString("base64");
  return `// Made from simd/${name} by "npm run simd".\nexport default "${code}";\n`;
}

for (const name of readdirSync(join(ROOT, "simd")).filter((file) => file.endsWith(".ts"))) {
  const target = join(ROOT, "src/numerics/simd/compiled", name);
  const text = await compiled(name);
  if (!process.argv.includes("--check")) writeFileSync(target, text);
  else if (!existsSync(target) || readFileSync(target, "utf8").replaceAll("\r", "") !== text) {
    console.error(`The compiled ${name} is out of date. Run "npm run simd".`);
    process.exitCode = 1;
  }
}
