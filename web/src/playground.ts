// Ties the parts together: the text that is open, its run, and the panels that show them.

import { showEditor } from "./appearance";
import { sourceOf } from "./built";
import { button, byId, download, notify } from "./dom";
import { Editor } from "./editor/editor";
import type { Sample } from "./library";
import { ExercisePanel } from "./panels/exercise";
import { explain } from "./panels/explanation";
import { Guide } from "./panels/guide";
import { Results } from "./panels/results";
import { Run } from "./run";
import type { Definition, Limits } from "./solver/protocol";
import { Solver } from "./solver/solver";
import { find, original, remove, save, WELCOME } from "./texts/shelf";
import { loadString, onChangeElsewhere, store } from "./texts/storage";

/** How long the text must rest before it is checked. */
const PAUSE_MS = 250;
/** How long news of a run may wait, so that verdicts which come quickly come together. */
const DRAWING_MS = 120;
const MEMORY_MEGABYTES = 1024;

export class Playground {
  private readonly solver = new Solver();
  private readonly timeLimit = byId<HTMLSelectElement>("time-limit");
  private readonly editor = new Editor({
    edited: (text) => this.edited(text),
    check: () => this.check(),
    goTo: (definition) => this.goTo(definition),
    showGoal: (position) => this.results.reveal(position),
  });
  private readonly results: Results = new Results(this.editor, explain);
  private readonly guide = new Guide((id) => this.choose(id));
  private readonly exercise = new ExercisePanel({
    text: () => this.editor.text,
    limits: () => this.limits,
    solved: () => this.guide.refresh(),
  });
  /** The text in the editor, as it is now. */
  current: Sample = WELCOME;
  /** The run of that text. There is none between a change and the end of the pause. */
  private run: Run | undefined;
  private pauseTimer: number | undefined;
  private drawingTimer: number | undefined;

  constructor() {
    const seconds = loadString("seconds");
    for (const option of this.timeLimit.options) option.selected ||= option.value === seconds;
    this.timeLimit.onchange = () => {
      store("seconds", this.timeLimit.value);
      this.check();
    };
    byId("run").onclick = () => (this.run?.isBusy ? this.run.stop() : this.check());
    byId("download").onclick = () => download(`${this.current.title.replace(/\.s2s$/, "")}.s2s`, this.current.text);
    byId("discard").onclick = () => this.discard();
    onChangeElsewhere((key) => {
      const changed = key === `text.${this.current.id}` ? find(this.current.id) : undefined;
      if (changed && changed.text !== this.current.text) this.open(changed.id);
    });
    this.open(loadString("current") ?? WELCOME.id);
  }

  private get limits(): Limits {
    return { seconds: Number(this.timeLimit.value) || null, megabytes: MEMORY_MEGABYTES };
  }

  /** Opens a text for the user to work on. */
  choose(id: string): void {
    showEditor();
    this.open(id);
    // On a phone the focus would bring up the keyboard over the text.
    if (!matchMedia("(pointer: coarse)").matches) this.editor.focus();
  }

  private open(id: string): void {
    this.current = find(id) ?? find(WELCOME.id) ?? WELCOME;
    store("current", this.current.id);
    this.editor.open(this.current.text);
    this.results.clear();
    this.exercise.open(this.current.id);
    this.guide.refresh(this.current.id);
    this.showTitle();
    this.check();
  }

  private showTitle(): void {
    const sample = original(this.current.id);
    byId("title").textContent = this.current.title;
    byId("discard").textContent = sample ? "Reset" : "Delete";
    byId("discard").hidden = sample?.text === this.current.text;
  }

  /** Takes back the changes to a sample, or deletes a text of the user's. Either can be undone. */
  private discard(): void {
    const discarded = this.current;
    const sample = original(discarded.id);
    if (sample) {
      this.editor.replace(sample.text);
    } else {
      remove(discarded.id);
      this.open(WELCOME.id);
    }
    const undo = () => {
      save(discarded);
      byId("notice").replaceChildren();
      this.choose(discarded.id);
    };
    notify(`${discarded.title} has been ${sample ? "reset" : "deleted"}. `, button("Undo", undo, "link"));
  }

  private edited(text: string): void {
    const wasListed = original(this.current.id)?.text !== this.current.text;
    this.current = { ...this.current, text };
    save(this.current);
    if (wasListed !== (original(this.current.id)?.text !== text)) this.guide.refresh();
    this.showTitle();
    this.exercise.forgetMarks();
    this.endRun();
    this.pauseTimer = setTimeout(() => this.check(), PAUSE_MS);
  }

  /** What is shown stays until there is something new, but faded, and out of reach. */
  private endRun(): void {
    const run = this.run;
    this.run = undefined;
    run?.stop();
    clearTimeout(this.pauseTimer);
    this.setStale(true);
  }

  private setStale(isStale: boolean): void {
    document.body.classList.toggle("stale", isStale);
    byId("findings").inert = isStale;
  }

  private check(): void {
    this.endRun();
    this.run = new Run(this.solver, sourceOf(this.current.text), this.limits, () => this.scheduleDrawing());
    this.scheduleDrawing();
  }

  private scheduleDrawing(): void {
    if (this.run && !this.run.isBusy) this.draw();
    else this.drawingTimer ??= setTimeout(() => this.draw(), DRAWING_MS);
  }

  private draw(): void {
    clearTimeout(this.drawingTimer);
    this.drawingTimer = undefined;
    if (!this.run) return;
    this.results.show(this.run);
    if (this.run.phase === "reading") return;
    this.editor.mark(this.run);
    this.setStale(false);
  }

  private goTo({ isOwn, theory, range }: Definition): void {
    if (theory) this.choose(`theory/${theory}`);
    if (isOwn || theory) this.editor.reveal(range);
  }
}
