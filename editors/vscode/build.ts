// Bundles the extension with its client into `dist`, beside the licences of what the bundle holds.

import { writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { licenceText, packagesOf } from "../../web/build/licences";

const { metafile } = buildSync({
  entryPoints: ["src/extension.ts"],
  outdir: "dist",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});
writeFileSync("dist/licences.txt", licenceText(packagesOf(Object.keys(metafile.inputs), ".")));
