// A witness: its values, and its pictures.

import { element } from "../dom";
import { highlighted } from "../editor/language";
import type { Picture, Witness } from "../solver/protocol";

/** As an image, a picture can run no script whatever is written in it. */
function figure({ title, caption, svg }: Picture): HTMLElement {
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: title });
  return element("figure", {}, image, element("figcaption", {}, caption));
}

export function witnessView({ title, text, pictures }: Witness): HTMLElement {
  const [first, ...others] = pictures;
  const aside = (picture: Picture) => element("details", {}, element("summary", {}, picture.title), figure(picture));
  const heading = element("h3", {}, title);
  return element(
    "div",
    { className: "witness" },
    heading,
    highlighted(text),
    first && figure(first),
    ...others.map(aside),
  );
}
