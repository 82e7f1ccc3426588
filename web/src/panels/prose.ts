// A piece of the tutorial. It is the only markup that the page takes as such, and it comes from the build.

import { element } from "../dom";
import { highlighted } from "../editor/language";

export function prose(html: string): HTMLElement {
  const block = element("div", { className: "prose" });
  block.innerHTML = html;
  for (const code of block.querySelectorAll("code.language-s2s")) {
    code.parentElement?.replaceWith(highlighted(code.textContent ?? ""));
  }
  return block;
}
