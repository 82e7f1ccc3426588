// The panel on the left: the contents of the library, or one lesson of the tutorial.

import { library } from "../built";
import { button, byId, element } from "../dom";
import type { Exercise, Lesson, Sample } from "../library";
import { create, storedTexts, WELCOME } from "../texts/shelf";
import { load, loadString, store } from "../texts/storage";
import { prose } from "./prose";

export class Guide {
  private readonly panel = byId("guide-content");
  /** The lesson that is shown. Without one the contents are. */
  private lesson = library.lessons.find((lesson) => lesson.id === loadString("lesson"));
  /** The id of the text in the editor. */
  private current = "";

  constructor(private readonly open: (id: string) => void) {}

  /** Draws it again, after a change of what is open, stored or solved. */
  refresh(current = this.current): void {
    this.current = current;
    this.panel.replaceChildren(...(this.lesson ? this.lessonView(this.lesson) : this.contents()));
  }

  private turnTo(lesson: Lesson | undefined): void {
    this.lesson = lesson;
    store("lesson", lesson?.id ?? null);
    this.refresh();
    byId("guide").scrollTop = 0;
    this.panel.querySelector("h2")?.focus({ preventScroll: true });
  }

  private entry(sample: Sample, note?: string): HTMLLIElement {
    const entry = button(sample.title, () => this.open(sample.id), "entry");
    entry.dataset.sample = sample.id;
    if (note) entry.append(element("small", {}, note));
    if (sample.id === this.current) entry.ariaCurrent = "true";
    return element("li", {}, entry);
  }

  private contents(): HTMLElement[] {
    const lessonEntry = (lesson: Lesson) => {
      const entry = button(lesson.title, () => this.turnTo(lesson), "entry");
      const solved = lesson.exercises.filter(isSolved).length;
      entry.dataset.lesson = lesson.id;
      if (solved > 0) entry.append(element("small", {}, `${solved} of ${lesson.exercises.length} exercises solved`));
      return element("li", {}, entry);
    };
    const texts = [WELCOME, ...storedTexts().filter((text) => text.id !== WELCOME.id)];
    const newText = button("+ New text", () => this.open(create("Text", "").id), "entry link");
    newText.id = "new-text";
    return [
      heading("Tutorial"),
      element("ul", {}, ...library.lessons.map(lessonEntry)),
      heading("Your texts"),
      element("ul", {}, ...texts.map((text) => this.entry(text)), element("li", {}, newText)),
      heading("Standard theories"),
      element("ul", {}, ...library.theories.map((theory) => this.entry(theory, theory.summary))),
    ];
  }

  private lessonView(lesson: Lesson): HTMLElement[] {
    const text = prose(lesson.html);
    for (const opener of text.querySelectorAll<HTMLElement>("[data-sample]")) {
      opener.onclick = () => this.open(opener.dataset.sample ?? "");
    }
    const task = (exercise: Exercise) => {
      const label = isSolved(exercise) ? `✓ Solved (${exercise.letter})` : `Solve (${exercise.letter})`;
      const opener = button(label, () => this.open(exercise.id));
      opener.dataset.sample = exercise.id;
      return element("li", { className: "task" }, prose(exercise.html), opener);
    };
    const next = library.lessons[library.lessons.indexOf(lesson) + 1];
    const exercises = [heading("Exercises"), element("ul", {}, ...lesson.exercises.map(task))];
    return [
      button("← Contents", () => this.turnTo(undefined), "link"),
      heading(lesson.title, "lesson-title"),
      text,
      ...(lesson.exercises.length > 0 ? exercises : []),
      element("p", {}, next && button(`${next.title} →`, () => this.turnTo(next), "link")),
    ];
  }
}

function heading(text: string, className = ""): HTMLElement {
  return element("h2", { tabIndex: -1, className }, text);
}

function isSolved(exercise: Exercise): boolean {
  return load(`solved.${exercise.id}`) === true;
}
