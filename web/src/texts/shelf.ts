// All the texts that can be opened. Each keeps its own changes, so opening one never loses another.

import { library } from "../built";
import type { Sample } from "../library";
import { keysAfter, load, store } from "./storage";
import welcomeText from "./welcome.s2s";

export const WELCOME: Sample = { id: "welcome", title: "Welcome", text: welcomeText };

const samples = new Map(
  [WELCOME, ...library.theories, ...library.lessons.flatMap((lesson) => [...lesson.samples, ...lesson.exercises])].map(
    (sample) => [sample.id, sample],
  ),
);

/** The text as it comes with the playground. The user's own have none. */
export function original(id: string): Sample | undefined {
  return samples.get(id);
}

function stored(id: string): Sample | undefined {
  const { title, text } = (load(`text.${id}`) ?? {}) as Partial<Record<string, unknown>>;
  return typeof title === "string" && typeof text === "string" ? { id, title, text } : undefined;
}

/** The text with its changes. */
export function find(id: string): Sample | undefined {
  return stored(id) ?? original(id);
}

export function save({ id, title, text }: Sample): void {
  store(`text.${id}`, text === original(id)?.text ? null : { title, text });
}

export function remove(id: string): void {
  store(`text.${id}`, null);
}

/** The user's own texts, and the samples that have been changed. */
export function storedTexts(): Sample[] {
  const texts = keysAfter("text.").flatMap((id) => stored(id) ?? []);
  return texts.sort((a, b) => a.title.localeCompare(b.title, "en", { numeric: true }));
}

/** A new text of the user's, with the first free number after its name. */
export function create(name: string, text: string): Sample {
  const titles = new Set(storedTexts().map((own) => own.title));
  let number = 1;
  while (titles.has(`${name} ${number}`)) number += 1;
  const created = {
    id: `own/${crypto.getRandomValues(new Uint32Array(2)).join("-")}`,
    title: `${name} ${number}`,
    text,
  };
  save(created);
  return created;
}
