// The library as the build has made it.

import type { Library } from "./library";
import type { Source } from "./solver/protocol";

declare const LIBRARY: Library;

export const library = LIBRARY;

/** A text for the solver, with the files that it may include. */
export function sourceOf(text: string): Source {
  return { text, files: library.files };
}
