// Choosing a subformula, and the colour scheme.
"use strict";

const byId = (id) => document.getElementById(id);

(function subformulas() {
  const tree = document.querySelector("[role=tree]");
  const items = [...tree.children];
  const articles = [...document.querySelectorAll("article")];
  const level = (item) => Number(item.getAttribute("aria-level"));
  const itemFor = (hash) => items.find((item) => item.hash === hash);
  const isClosed = (item) => item.getAttribute("aria-expanded") === "false";
  const parentOf = (item) => items.slice(0, items.indexOf(item)).findLast((other) => level(other) < level(item));
  let chosen;

  /** Only the calls of predicates open and close. */
  function setOpen(item, open) {
    if (item.hasAttribute("aria-expanded")) item.setAttribute("aria-expanded", open);
  }

  function fold() {
    let closedAt = Infinity;
    for (const item of items) {
      if (level(item) <= closedAt) closedAt = isClosed(item) ? level(item) : Infinity;
      item.classList.toggle("folded", level(item) > closedAt);
    }
  }

  function choose(item) {
    if (!item) return;
    chosen = item;
    for (let above = parentOf(item); above; above = parentOf(above)) setOpen(above, true);
    fold();
    for (const other of items) {
      other.setAttribute("aria-selected", other === item);
      other.tabIndex = other === item ? 0 : -1;
    }
    for (const article of articles) article.hidden = !byId("all").checked && `#${article.id}` !== item.hash;
    const [own, frame] = [item.getBoundingClientRect(), tree.getBoundingClientRect()];
    tree.scrollTop += Math.min(0, own.top - frame.top) + Math.max(0, own.bottom - frame.bottom);
  }

  /** Chooses the item, and brings the start of its step into view if it is not. */
  function visit(item) {
    if (!item) return;
    choose(item);
    const article = byId(item.hash.slice(1));
    const top = article.getBoundingClientRect().top;
    if (top < 0 || top > innerHeight - 120) article.scrollIntoView();
  }

  const stepAfter = (count) => itemFor(`#step-${Number(chosen.hash.split("-")[1]) + count}`);
  byId("earlier").addEventListener("click", () => visit(stepAfter(-1)));
  byId("later").addEventListener("click", () => visit(stepAfter(1) ?? itemFor("#step-1")));
  byId("all").addEventListener("change", () => choose(chosen));

  tree.addEventListener("click", (event) => {
    event.preventDefault();
    const item = event.target.closest("a");
    if (item) setOpen(item, item !== chosen || isClosed(item));
    visit(item);
  });
  tree.addEventListener("keydown", (event) => {
    const shown = items.filter((item) => !item.classList.contains("folded"));
    const index = shown.indexOf(chosen);
    const targets = {
      ArrowDown: shown[index + 1],
      ArrowUp: shown[index - 1],
      ArrowLeft: parentOf(chosen),
      ArrowRight: [items[items.indexOf(chosen) + 1]].find((item) => item && level(item) > level(chosen)),
      Home: shown[0],
      End: shown.at(-1),
    };
    if (!(event.key in targets) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    visit(targets[event.key]);
    chosen.focus({ preventScroll: true });
  });
  addEventListener("hashchange", () => visit(itemFor(location.hash)));

  // A tree too long for one screen starts with its predicates closed.
  items.forEach((item, index) => {
    const hasParts = items[index + 1] && level(items[index + 1]) > level(item);
    if (hasParts && item.querySelector(".call")) item.setAttribute("aria-expanded", index === 0 || items.length <= 24);
  });
  document.querySelector(".outline .controls").hidden = false;
  choose(items.find((item) => item.classList.contains("stopped")) ?? items[0]);
  document.body.classList.add("ready");
  visit(itemFor(location.hash));
})();

byId("theme").hidden = false;
byId("theme").addEventListener("click", () => {
  const root = document.documentElement;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.scheme = (root.dataset.scheme ?? preferred) === "dark" ? "light" : "dark";
});
