// Builds the site in `web/dist`. Scripts, styles and the solver are named after their content, so no cache mixes builds.

import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { Instance } from "../src/solver/instance";
import { gatherLibrary } from "./library";
import { licenceText, packagesOf } from "./licences";
import { DIST, WEB } from "./paths";
import { compileSolver, linkedCrates } from "./solver";

interface Bundle {
  /** Its file in the site. */
  name: string;
  /** The files that it was made from. */
  inputs: string[];
}

/** `constants` are the values of names that the scripts only declare. */
function bundle(entry: string, constants: Record<string, unknown> = {}): Bundle {
  const { metafile } = buildSync({
    absWorkingDir: WEB,
    entryPoints: [join("src", entry)],
    entryNames: "[name]-[hash]",
    outdir: DIST,
    bundle: true,
    minify: true,
    target: "es2022",
    charset: "utf8",
    loader: { ".s2s": "text" },
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
    metafile: true,
  });
  return { name: basename(Object.keys(metafile.outputs)[0] ?? ""), inputs: Object.keys(metafile.inputs) };
}

function build(): void {
  const solver = readFileSync(compileSolver());
  const library = gatherLibrary(new Instance(new WebAssembly.Module(solver), () => {}));
  rmSync(DIST, { recursive: true, force: true });
  mkdirSync(DIST);
  const solverName = `solver-${createHash("sha256").update(solver).digest("hex").slice(0, 8)}.wasm`;
  writeFileSync(join(DIST, solverName), solver);
  const script = bundle("main.ts", {
    LIBRARY: library,
    MODULE_URL: solverName,
    WORKER_URL: bundle("solver/worker.ts").name,
  });
  const page = readFileSync(join(WEB, "src", "index.html"), "utf8");
  writeFileSync(
    join(DIST, "index.html"),
    page.replace("{{script}}", script.name).replace("{{style}}", bundle("style.css").name),
  );
  for (const file of ["frame.html", "icon.svg"]) copyFileSync(join(WEB, "src", file), join(DIST, file));
  writeFileSync(join(DIST, "licences.txt"), licenceText([...packagesOf(script.inputs, WEB), ...linkedCrates()]));

  const sizes = readdirSync(DIST).map((file) => gzipSync(readFileSync(join(DIST, file))).length);
  const megabytes = sizes.reduce((sum, size) => sum + size) / 1e6;
  console.log(`The site is in ${DIST}, and takes ${megabytes.toFixed(2)} MB with gzip.`);
}

try {
  build();
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 1;
}
