// Finds the model answer to each exercise in a lesson's file of answers, and what a student starts from.
//
// A statement named `a`, or `a_` and more, answers exercise (a), together with the unlettered ones just before it. The
// student has to write the definitions among them that are lettered, are automata, or are new to the lesson and named in
// the task. If there are none, the student has to state the lettered claims.

import type { Model } from "../src/library";
import type { Definition } from "../src/solver/protocol";

export interface Task {
  letter: string;
  /** In Markdown. */
  text: string;
}

/** A lesson's file of answers. */
export interface Answers {
  text: string;
  /** Its outline. */
  definitions: Definition[];
  /** The names that the lesson itself defines. */
  known: Set<string>;
}

/** The tasks of a paragraph such as "**Exercises.** (a) Say … (b) Is …". The letters must come in order. */
export function tasksIn(paragraph: string): Task[] {
  const tasks: Task[] = [];
  // Code may hold something like `t(a)`, and a task may refer to an earlier one.
  for (const piece of paragraph.split(/(`[^`]*`|(?<=^|\s)\([a-z]\)\s)/)) {
    const letter = String.fromCharCode("a".charCodeAt(0) + tasks.length);
    const last = tasks.at(-1);
    if (piece.trimEnd() === `(${letter})`) tasks.push({ letter, text: "" });
    else if (last) last.text += piece;
  }
  return tasks.map(({ letter, text }) => ({ letter, text: text.trim() }));
}

function letterOf({ name, kind }: Definition): string | undefined {
  return kind === "variable" ? undefined : /^([a-z])(_|$)/.exec(name)?.[1];
}

/** The offset after the line on which a statement ends. */
function endOf(text: string, statement: Definition): number {
  return `${text}\n`.indexOf("\n", statement.extent.to) + 1;
}

/** The header and the lines with `use` and `include`. */
function preamble({ text, definitions }: Answers): string[] {
  const lines = text.slice(0, definitions[0]?.extent.from).split("\n");
  return lines.filter((line) => line.trim() !== "" && !line.startsWith("#"));
}

/** The text after the `earlier` statements and up to the `last`, with all that it needs from before. */
function excerpt(answers: Answers, earlier: Definition[], last: Definition): string {
  const { text } = answers;
  const previous = earlier.at(-1);
  let shown = text.slice(previous ? endOf(text, previous) : text.indexOf("\n") + 1, endOf(text, last)).trim();
  for (const own of earlier.toReversed()) {
    const isNeeded =
      own.kind !== "goal" &&
      shown
        .replace(/#.*/g, "")
        .split(/[^\p{L}\p{N}_']+/u)
        .includes(own.name);
    if (isNeeded) shown = `${text.slice(own.extent.from, endOf(text, own))}\n${shown}`;
  }
  return [previous ? preamble(answers).join("\n") : "", shown].join("\n\n").trim();
}

/** A definition whose body is left to the student, as a comment if no body would be neutral. */
function stub({ kind, text }: Definition): string {
  if (kind === "automaton") return `# Declare: ${text.split("{")[0]?.trim()} { … }`;
  return `${text.split("=")[0]?.trim()} = ${kind === "set" ? "empty" : "false"};`;
}

export function solutionOf(task: Task, answers: Answers | undefined): { model: Model | null; starter: string } {
  const { text = "", definitions = [] } = answers ?? {};
  const last = definitions.findLastIndex((own) => letterOf(own) === task.letter);
  const lastStatement = definitions[last];
  if (!answers || !lastStatement) return { model: null, starter: "" };
  const isOthers = (own: Definition) => ![undefined, task.letter].includes(letterOf(own));
  const previous = definitions.slice(0, last).findLastIndex(isOthers);
  const statements = definitions.slice(previous + 1, last + 1);

  const isNamed = (name: string) => task.text.includes(`\`${name}\``) || task.text.includes(`\`${name}(`);
  const isAsked = (own: Definition) =>
    ["predicate", "set", "automaton"].includes(own.kind) &&
    // A family has no single predicate to compare.
    !own.text.split(/[(=]/)[0]?.includes("[") &&
    (letterOf(own) !== undefined || own.kind === "automaton" || (isNamed(own.name) && !answers.known.has(own.name)));
  const asked = statements.filter(isAsked);
  const isClaim = (own: Definition) => own.kind === "goal" && letterOf(own) && !own.text.split(":")[0]?.includes("[");
  const claims = asked.length > 0 ? [] : statements.filter(isClaim).map((own) => own.name);
  if (asked.length + claims.length === 0) return { model: null, starter: "" };

  const opening = preamble(answers);
  const earlier = definitions.slice(0, previous + 1);
  const requests = claims.map((name) => `# Write  theorem ${name}: …;  or  nontheorem ${name}: …;`);
  const paragraphs = [opening, [...asked.map(stub), ...requests]].filter((lines) => lines.length > 0);
  return {
    model: {
      file: text,
      excerpt: excerpt(answers, earlier, lastStatement),
      definitions: asked.map((own) => own.name),
      claims,
    },
    starter: `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`,
  };
}
