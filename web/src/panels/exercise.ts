// The task above the results while an exercise is open, and the marks for its answer.

import { library, sourceOf } from "../built";
import { button, byId, element } from "../dom";
import { highlighted } from "../editor/language";
import type { Exercise, Model } from "../library";
import { mark, type Remark, wrong } from "../marking";
import type { Limits } from "../solver/protocol";
import { Solver, Stopped } from "../solver/solver";
import { store } from "../texts/storage";
import { prose } from "./prose";
import { withCode } from "./results";
import { witnessView } from "./witness";

export interface ExerciseContext {
  /** The answer as it is now. */
  text(): string;
  limits(): Limits;
  /** An exercise has been solved. */
  solved(): void;
}

export class ExercisePanel {
  private readonly solver = new Solver();
  private readonly marks = element("div", { id: "marks", role: "status" });

  constructor(private readonly context: ExerciseContext) {}

  /** Shows the exercise with this id, or nothing if the id is that of another text. */
  open(id: string): void {
    this.forgetMarks();
    const lesson = library.lessons.find((own) => own.exercises.some((exercise) => exercise.id === id));
    const exercise = lesson?.exercises.find((own) => own.id === id);
    byId("exercise").hidden = !exercise;
    if (!lesson || !exercise) return;
    const { model } = exercise;
    const answer = model ? highlighted(model.excerpt) : prose(lesson.answersHtml);
    byId("exercise").replaceChildren(
      element("h2", {}, exercise.title),
      prose(exercise.html),
      element("p", { className: "advice" }, ...withCode(instruction(model))),
      model ? button("Check my answer", () => this.check(exercise, model), "primary") : "",
      this.marks,
      element("details", {}, element("summary", {}, "The model answer"), answer),
    );
  }

  /** They were for a text that has changed. */
  forgetMarks(): void {
    this.solver.stop();
    this.marks.replaceChildren();
  }

  private async check(exercise: Exercise, model: Model): Promise<void> {
    const stop = button("Stop", () => this.forgetMarks(), "link");
    this.marks.replaceChildren(element("p", {}, "Comparing… ", stop));
    try {
      const remarks = await mark(this.solver, sourceOf(this.context.text()), model, this.context.limits());
      this.marks.replaceChildren(...remarks.map(remarkView));
      if (remarks.every(({ grade }) => grade === "right")) this.solve(exercise);
      else if (remarks.every(({ grade }) => grade !== "wrong")) this.askForTheLastWord(exercise, model);
    } catch (error) {
      if (error instanceof Stopped) return;
      this.marks.replaceChildren(remarkView(wrong(`The answer cannot be marked: ${(error as Error).message}.`)));
    }
  }

  private askForTheLastWord(exercise: Exercise, model: Model): void {
    const agree = () => {
      this.marks.replaceChildren(remarkView({ grade: "right", message: "Solved.", witnesses: [] }));
      this.solve(exercise);
    };
    const question = "All true sentences are equivalent, so only you can tell whether yours says what this one does:";
    const lastWord = [element("p", { className: "advice" }, question), highlighted(model.excerpt)];
    this.marks.append(...lastWord, button("Mine says the same", agree));
  }

  private solve(exercise: Exercise): void {
    store(`solved.${exercise.id}`, true);
    this.context.solved();
  }
}

function instruction(model: Model | null): string {
  const listed = (names: string[]) => names.map((name) => `\`${name}\``).join(" and ");
  if (!model) return "Try it out in the editor, and then look at the model answer.";
  if (model.definitions.length > 0) return `Define ${listed(model.definitions)} in the editor.`;
  return `State ${listed(model.claims)} in the editor, as a theorem or a nontheorem.`;
}

function remarkView({ grade, message, witnesses }: Remark): HTMLElement {
  const [tone, sign] = { right: ["holds", "✓ "], plausible: ["decided", ""], wrong: ["fails", "✗ "] }[grade];
  const line = element("p", { className: `mark ${tone}` }, sign, ...withCode(message));
  return element("div", {}, line, ...witnesses.map(witnessView));
}
