// Starts the page, and takes texts to and from links.

import { setUpAppearance } from "./appearance";
import { byId, element, notify } from "./dom";
import { Playground } from "./playground";
import { carriesText, fragmentFor, textOf } from "./texts/link";
import { create, storedTexts } from "./texts/shelf";

setUpAppearance();
const playground = new Playground();

/** The text of a link becomes one of the user's own, beside the others. */
async function followLink(): Promise<void> {
  const fragment = location.hash;
  if (!carriesText(fragment)) return;
  try {
    const text = await textOf(fragment);
    playground.choose((storedTexts().find((own) => own.text === text) ?? create("Shared text", text)).id);
  } catch (error) {
    notify((error as Error).message);
  }
  // A reload is to bring back the text with its changes.
  history.replaceState(null, "", location.pathname + location.search);
}

async function share(): Promise<void> {
  try {
    const value = new URL(await fragmentFor(playground.current.text), location.href).href;
    const field = element("input", { id: "link", value, readOnly: true, ariaLabel: "The link" });
    const isCopied = await navigator.clipboard?.writeText(value).then(
      () => true,
      () => false,
    );
    notify(
      isCopied ? "The link has been copied. It carries the text itself." : "This link carries the text itself.",
      field,
    );
    field.select();
  } catch (error) {
    notify((error as Error).message);
  }
}

byId("share").onclick = share;
addEventListener("hashchange", followLink);
followLink();
