// Light or dark, and whether the panel on the left is shown.

import { byId } from "./dom";
import { loadString, store } from "./texts/storage";

const root = document.documentElement;
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
/** On a narrower screen the panel takes the place of the editor. `style.css` has the same width. */
const isWide = matchMedia("(min-width: 75rem)");

/** The user's choice counts for as long as it differs from the system's. */
function applyScheme(): void {
  root.dataset.scheme = loadString("scheme") ?? (prefersDark.matches ? "dark" : "light");
}

function showGuide(isShown: boolean): void {
  byId("guide").hidden = !isShown;
  byId("toggle-guide").ariaExpanded = String(isShown);
}

/** Makes room for a text that has been opened. */
export function showEditor(): void {
  if (!isWide.matches) showGuide(false);
}

export function setUpAppearance(): void {
  applyScheme();
  prefersDark.onchange = applyScheme;
  byId("toggle-scheme").onclick = () => {
    const wantsDark = root.dataset.scheme !== "dark";
    const scheme = wantsDark ? "dark" : "light";
    store("scheme", wantsDark === prefersDark.matches ? null : scheme);
    applyScheme();
  };
  showGuide(isWide.matches);
  isWide.onchange = () => showGuide(isWide.matches);
  byId("toggle-guide").onclick = () => showGuide(Boolean(byId("guide").hidden));
}
