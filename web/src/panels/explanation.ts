// The page of `s2s explain`, with its game, in a dialog.
//
// The page has scripts of its own, so it is shown in a sandbox, `frame.html`, that can reach neither the stored texts nor
// the network.

import { byId, download, element } from "../dom";
import type { Run } from "../run";
import { Solver, Stopped } from "../solver/solver";

/** It has a worker of its own, so that the other goals go on being decided. */
const solver = new Solver();
const dialog = byId<HTMLDialogElement>("explanation");
const content = byId("explanation-content");
const save = byId<HTMLButtonElement>("explanation-save");

export async function explain(run: Run, position: number): Promise<void> {
  const name = run.entries[position]?.goal.name;
  const status = element("p", { role: "status" }, "Building the automata and the game…");
  byId("explanation-title").textContent = `How ${name ?? "the formula"} is decided`;
  content.replaceChildren(status);
  save.disabled = true;
  dialog.showModal();
  try {
    const page = await solver.ask("explain", { source: run.source, goal: position, limits: run.limits }, (news) => {
      status.textContent = `Building the automata and the game: ${news}`;
    });
    const frame = element("iframe", { title: "The explanation", src: "frame.html" });
    frame.sandbox.add("allow-scripts");
    frame.addEventListener("load", () => frame.contentWindow?.postMessage(page, "*"), { once: true });
    content.replaceChildren(frame);
    save.disabled = false;
    save.onclick = () => download(`${name ?? "explanation"}.html`, page);
  } catch (error) {
    if (!(error instanceof Stopped)) status.textContent = `There is no explanation: ${(error as Error).message}.`;
  }
}

byId("explanation-close").onclick = () => dialog.close();
dialog.onclose = () => {
  if (dialog.open) return;
  solver.stop();
  content.replaceChildren();
};
// The frame keeps its keys to itself, and so passes Escape on.
addEventListener("message", ({ source, data }) => {
  if (data === "close" && source === content.querySelector("iframe")?.contentWindow) dialog.close();
});
