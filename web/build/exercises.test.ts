// How exercises are found in the tutorial, and how answers are marked. It needs the site to have been built.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { mark } from "../src/marking";
import { Instance } from "../src/solver/instance";
import { solutionOf, tasksIn } from "./exercises";
import { DIST } from "./paths";

const moduleFile = readdirSync(DIST).find((file) => file.endsWith(".wasm")) ?? "";
const solver = new Instance(new WebAssembly.Module(readFileSync(join(DIST, moduleFile))), () => {});

const ANSWERS = `# answers-1.s2s
use paths;

pred low(var1 x) = root.0 <= x;
theorem a: all1 x: low(x) => root < x;

# No.
pred all_low(var2 X) = all1 x in X: low(x);
nontheorem b_first: all_low(full);

pred c(var2 X) = tree(X) & finite(X);
`;

function solution(letter: string, text = "") {
  const definitions = solver.ask("outline", { source: { text: ANSWERS, files: {} } });
  return solutionOf({ letter, text }, { text: ANSWERS, definitions, known: new Set(["all_low"]) });
}

async function marks(letter: string, text: string): Promise<string> {
  const { model } = solution(letter);
  assert.ok(model);
  const remarks = await mark(solver, { text, files: {} }, model, { seconds: null, megabytes: 1024 });
  return remarks.map(({ grade, message }) => `${grade} ${message}`).join("\n");
}

test("a letter in code, or out of its order, starts no task", () => {
  const tasks = tasksIn("**Exercises.** (a) Is ` (b) ` like (c) or t(b) here?\n(b) Redo (a) now.");
  assert.deepEqual(
    tasks.map(({ text }) => text),
    ["Is ` (b) ` like (c) or t(b) here?", "Redo (a) now."],
  );
});

test("a definition is asked for if it is lettered, or new and named in the task", () => {
  assert.equal(solution("a", "Define `low(x)`.").starter, "use paths;\n\npred low(var1 x) = false;\n");
  assert.deepEqual(solution("a").model?.claims, ["a"]);
  assert.deepEqual(solution("b", "Use `all_low`.").model?.claims, ["b_first"]);
  assert.deepEqual(solution("c").model?.definitions, ["c"]);
  assert.equal(solution("d").model, null);
});

test("the model answer comes with what it needs of earlier ones", () => {
  assert.match(solution("b").model?.excerpt ?? "", /^use paths;\n\npred low.*\n\n# No.\npred all_low.*\nnontheorem.*$/);
});

test("a definition is marked by what it means", async () => {
  assert.match(await marks("c", "pred c(Y) = finite(Y) & Y^ sub Y;"), /^right .* equivalent/);
  assert.match(await marks("c", "pred c(Y) = finite(Y);"), /^wrong .* too weak/);
  assert.match(await marks("c", "pred c(Y) = empty(Y);"), /^wrong .* too strong/);
  assert.match(await marks("c", "assert false; pred c(Y) = true;"), /^wrong/);
  assert.match(await marks("c", ""), /^wrong .* not defined/);
  await assert.rejects(marks("c", "pred c(y) = true;"), /the model takes \(var2 X\)/);
  await assert.rejects(marks("c", "s1s; pred c(Y) = true;"), /2 successors/);
});

test("a claim must hold, and have the model's verdict", async () => {
  assert.match(await marks("b", "nontheorem b_first: all1 x: root.0 <= x;"), /^plausible/);
  assert.match(await marks("b", "theorem b_first: all1 x: root.0 <= x;"), /^wrong .* make your claim say so/);
  assert.match(await marks("b", "theorem b_first: true;"), /^wrong .* model answer is unsatisfiable/);
  assert.match(await marks("b", "theorem b_first: ("), /^wrong The text has an error/);
});
