// Gathers what the page offers to open. What it needs to know of the language, it asks the solver.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Library, Theory } from "../src/library";
import type { Instance } from "../src/solver/instance";
import type { Completion } from "../src/solver/protocol";
import { PROJECT } from "./paths";
import { readTutorial } from "./tutorial";

function read(...path: string[]): string {
  return readFileSync(join(PROJECT, ...path), "utf8").replaceAll("\r\n", "\n");
}

/** In the order in which the tables of their page list them, which is for reading. */
function theories(names: Completion[]): Theory[] {
  const rows = read("docs", "theories.md").split("\n");
  const firstCells = rows.flatMap((row) => /^\| \W*(\w+)/.exec(row)?.[1] ?? []);
  const rank = ({ label }: Completion) => (firstCells.includes(label) ? firstCells.indexOf(label) : rows.length);
  const theory = ({ label, comment }: Completion) => ({
    id: `theory/${label}`,
    title: label,
    text: read("theories", `${label}.s2s`),
    summary: comment.split("\n")[0] ?? "",
  });
  return names.toSorted((a, b) => rank(a) - rank(b)).map(theory);
}

export function gatherLibrary(solver: Instance): Library {
  const after = (text: string) => solver.ask("complete", { source: { text, files: {} }, offset: text.length });
  return {
    theories: theories(after("use ")),
    ...readTutorial((text) => solver.ask("outline", { source: { text, files: {} } })),
    keywords: after("").map((keyword) => keyword.label),
    symbols: Object.fromEntries(after("\\").map((symbol) => [symbol.label, symbol.text])),
  };
}
