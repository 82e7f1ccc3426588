// What the browser keeps between visits. Later versions must go on reading these keys.
//
// | key | JSON value |
// |---|---|
// | `s2s.v1.text.ID` | `{ title, text }`: a text of the user's, or a sample that has been changed |
// | `s2s.v1.solved.ID` | `true` for an exercise |
// | `s2s.v1.current`, `.lesson`, `.seconds`, `.scheme` | a string each |

import { notify } from "../dom";

const PREFIX = "s2s.v1.";

/** What the browser has refused to keep. It lasts as long as the page. */
const unsaved = new Map<string, unknown>();

/** The value as it is stored, which may be anything. */
export function load(key: string): unknown {
  if (unsaved.has(key)) return unsaved.get(key);
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "null");
  } catch {
    return null;
  }
}

export function loadString(key: string): string | undefined {
  const value = load(key);
  return typeof value === "string" ? value : undefined;
}

/** Null removes the key. */
export function store(key: string, value: unknown): void {
  try {
    if (value === null) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
    unsaved.delete(key);
  } catch {
    const wasSafe = !hasUnsavedText();
    unsaved.set(key, value);
    if (wasSafe && hasUnsavedText())
      notify("The browser does not let the page keep your text. Download it before you leave.");
  }
}

function hasUnsavedText(): boolean {
  return [...unsaved].some(([key, value]) => key.startsWith("text.") && value !== null);
}

/** The rest of each key that starts like this. */
export function keysAfter(start: string): string[] {
  const keys = new Set(unsaved.keys());
  try {
    for (const key of Object.keys(localStorage)) {
      if (key.startsWith(PREFIX)) keys.add(key.slice(PREFIX.length));
    }
  } catch {
    // Then all that there is has gone to `unsaved`.
  }
  return [...keys].filter((key) => key.startsWith(start)).map((key) => key.slice(start.length));
}

/** Calls back with each key that another tab changes. */
export function onChangeElsewhere(listener: (key: string) => void): void {
  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(PREFIX)) listener(key.slice(PREFIX.length));
  });
}

addEventListener("beforeunload", (event) => {
  if (hasUnsavedText()) event.preventDefault();
});
