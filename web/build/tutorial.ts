// Makes the lessons from `docs/tutorial.md`.
//
// A lesson is a section whose heading starts with a number. Its exercises are the lettered parts of the paragraph that
// starts with "**Exercises.**", and its answers are the file `answers-NUMBER.s2s` and what follows that file.

import { readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { Marked, type Token, type Tokens } from "marked";
import type { Exercise, Lesson, Sample } from "../src/library";
import type { Definition } from "../src/solver/protocol";
import { solutionOf, tasksIn } from "./exercises";
import { PROJECT } from "./paths";

const DOCS = join(PROJECT, "docs");
const EXERCISES = /^\*\*Exercises?\b/;
const ANSWERS_FILE = /^answers-(\d+)\.s2s$/;

interface Section {
  heading: string;
  blocks: Token[];
}

/** The site has none of the other pages and fetches from no other host, so links become text and pictures are inlined. */
const markdown = new Marked({
  walkTokens(token) {
    if (token.type !== "image" || token.href.startsWith("data:")) return;
    const type = extname(token.href).slice(1).replace("svg", "svg+xml");
    token.href = `data:image/${type};base64,${readFileSync(join(DOCS, token.href)).toString("base64")}`;
  },
  renderer: {
    link({ tokens }) {
      return this.parser.parseInline(tokens);
    },
  },
});

function html(text: string): string {
  return markdown.parse(text, { async: false });
}

function isCode(block: Token, language: string): block is Tokens.Code {
  return block.type === "code" && block.lang === language;
}

/** The name that a block of input has in its first line. */
function fileName(block: Token): string | undefined {
  return isCode(block, "s2s") ? /^# (\S+\.s2s)\n/.exec(block.text)?.[1] : undefined;
}

function sections(page: string): Section[] {
  const found: Section[] = [];
  for (const block of markdown.lexer(page)) {
    if (block.type === "heading" && block.depth <= 2) found.push({ heading: block.text, blocks: [] });
    else found.at(-1)?.blocks.push(block);
  }
  return found;
}

/** For the number of each lesson, the blocks from its file of answers up to the next. */
function answersByLesson(blocks: Token[]): Map<string, Token[]> {
  const answers = new Map<string, Token[]>();
  let current: Token[] = [];
  for (const block of blocks) {
    const number = ANSWERS_FILE.exec(fileName(block) ?? "")?.[1];
    if (number) {
      current = [];
      answers.set(number, current);
    }
    current.push(block);
  }
  return answers;
}

/** The texts that a block shows: a file, the arguments of `-e`, or what is typed at the prompt. */
function textsIn(block: Token): string[] {
  if (isCode(block, "s2s")) return [`${block.text}\n`];
  if (!isCode(block, "console")) return [];
  const given = Array.from(
    block.text.matchAll(/^\$ s2s (?:check|explain) .*?-e '([^']*)'/gm),
    (match) => `${match[1]}\n`,
  );
  const typed = Array.from(block.text.matchAll(/^s2s> ([^:\n].*)$/gm), (match) => match[1] ?? "");
  // In a file the bare formulas would make one goal.
  const apart = (line: string, index: number) =>
    /^(pred|macro|set|automaton|alphabet|const|use|var\d|theorem|nontheorem|example|assert|w?s\ds)\b/.test(line)
      ? line
      : `verify "line ${index + 1}" ${line}`;
  return typed.length > 0 ? [...given, `${typed.map(apart).join("\n")}\n`] : given;
}

function slug(text: string): string {
  return text.toLowerCase().replace(/[^a-z0-9]+/g, "-");
}

function lesson({ heading, blocks }: Section, answers: Token[], outline: (text: string) => Definition[]): Lesson {
  // Ids leave the number out, so that what is stored under them survives a new lesson in between.
  const [, number, name = ""] = /^(\d+)\.\s*(.*)$/.exec(heading) ?? [];
  const id = `lesson/${slug(name)}`;
  const samples: Sample[] = [];
  const opener = (block: Token, text: string, label: string) => {
    const own = fileName(block);
    const position = samples.length + 1;
    samples.push({ id: `${id}/${own ?? position}`, title: own ?? `Lesson ${number}, example ${position}`, text });
    return `<button type="button" data-sample="${samples.at(-1)?.id}">${label}</button>`;
  };
  const withOpeners = (block: Token) => {
    const label = (index: number, all: string[]) => (all.length > 1 ? `Open no. ${index + 1}` : "Open in the editor");
    const openers = textsIn(block).map((text, index, all) => opener(block, text, label(index, all)));
    return html(block.raw) + (openers.length > 0 ? `<p class="openers">${openers.join("")}</p>` : "");
  };
  const body = blocks.filter((block) => !EXERCISES.test(block.raw)).map(withOpeners);

  const [file] = answers.slice(0, 1).flatMap(textsIn);
  const known = new Set(samples.flatMap((sample) => outline(sample.text)).map((definition) => definition.name));
  const solutions = file === undefined ? undefined : { text: file, definitions: outline(file), known };
  const tasks = blocks.filter((block) => EXERCISES.test(block.raw)).flatMap((block) => tasksIn(block.raw));
  const exercises = tasks.map((task): Exercise => {
    const { model, starter } = solutionOf(task, solutions);
    const title = `Exercise ${number} (${task.letter})`;
    return { id: `${id}/${task.letter}`, title, text: starter, letter: task.letter, html: html(task.text), model };
  });
  const answersHtml = html(answers.map((block) => block.raw).join(""));
  return { id, title: heading.replaceAll("`", ""), html: body.join(""), samples, exercises, answersHtml };
}

/** The lessons, and the files that they show. */
export function readTutorial(outline: (text: string) => Definition[]): {
  lessons: Lesson[];
  files: Record<string, string>;
} {
  const all = sections(readFileSync(join(DOCS, "tutorial.md"), "utf8"));
  const numbered = all.filter((section) => /^\d+\./.test(section.heading));
  const answers = answersByLesson(all.flatMap((section) => (numbered.includes(section) ? [] : section.blocks)));
  const lessons = numbered.map((own) => lesson(own, answers.get(own.heading.split(".")[0] ?? "") ?? [], outline));
  const named = lessons.flatMap((own) => own.samples).filter((sample) => sample.title.endsWith(".s2s"));
  return { lessons, files: Object.fromEntries(named.map((sample) => [sample.title, sample.text])) };
}
