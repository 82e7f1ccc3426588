// The licences of what a bundle holds, as one text. The extension for VS Code uses this too.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT } from "./paths";

/** A crate, a package of npm, or the project itself. */
export interface Component {
  name: string;
  /** The expression of SPDX. */
  licence: string;
  /** Where its files are, if they are at hand. */
  folder: string | null;
}

/** The packages of npm that these files, relative to `base`, belong to. */
export function packagesOf(files: string[], base: string): Component[] {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  return [...folders].sort().map((relative) => {
    const folder = join(base, relative);
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return { name: `${name} ${version}`, licence: license, folder };
  });
}

function textsIn(folder: string): string[] {
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|copyright|notice|unlicense)/i.test(file));
  return files.map((file) => readFileSync(join(folder, file), "utf8").trim());
}

/** The project comes first. A text that several components share stands once, after all their names. */
export function licenceText(components: Component[]): string {
  const holders = new Map<string, string[]>();
  for (const { name, licence, folder } of [
    { name: "s2s", licence: "MIT OR Apache-2.0", folder: PROJECT },
    ...components,
  ]) {
    const texts = folder ? textsIn(folder) : [];
    for (const text of texts.length > 0 ? texts : ["The standard texts of these licences apply."]) {
      holders.set(text, [...(holders.get(text) ?? []), `${name} (${licence})`]);
    }
  }
  const rule = "=".repeat(80);
  return [...holders].map(([text, names]) => `${rule}\n${names.join("\n")}\n${rule}\n\n${text}\n`).join("\n");
}
