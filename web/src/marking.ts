// Holding an answer against the model answer.
//
// A definition is compared with the model's for all values, so its mark is exact. A claim can only be held against the
// model's verdict, since any two true sentences are equivalent, so the student has the last word on it.

import type { Model } from "./library";
import type { Limits, Parameters, Reply, RequestKind, Source, Witness } from "./solver/protocol";

/** The part of a `Solver` or an `Instance` that marking needs. */
interface Asked {
  ask<K extends RequestKind>(kind: K, parameters: Parameters<K>): Reply<K> | Promise<Reply<K>>;
}

/** On one definition or claim. */
export interface Remark {
  /** A claim is at best `plausible`. */
  grade: "right" | "plausible" | "wrong";
  /** With its code between backticks. */
  message: string;
  witnesses: Witness[];
}

const RELATIONS = {
  equivalent: "is equivalent to the model answer",
  "too weak": "is too weak: it holds of more than the model answer does",
  "too strong": "is too strong: it holds of less than the model answer does",
  neither: "differs from the model answer in both directions",
};

export function wrong(message: string): Remark {
  return { grade: "wrong", message, witnesses: [] };
}

/** It fails if the solver does, with a message for the user. */
export async function mark(solver: Asked, answer: Source, model: Model, limits: Limits): Promise<Remark[]> {
  const { diagnostics } = await solver.ask("read", { source: answer, limits });
  if (diagnostics.some((diagnostic) => diagnostic.severity === "error")) return [wrong("The text has an error.")];
  const modelSource = { ...answer, text: model.file };
  const defined = (await solver.ask("outline", { source: answer })).map((definition) => definition.name);
  const remarks: Remark[] = [];
  for (const name of model.definitions) {
    if (!defined.includes(name)) {
      remarks.push(wrong(`\`${name}\` is not defined yet.`));
      continue;
    }
    const { relation, witnesses } = await solver.ask("mark", { source: answer, model: modelSource, name, limits });
    const grade = relation === "equivalent" ? "right" : "wrong";
    remarks.push({ grade, message: `\`${name}\` ${RELATIONS[relation]}.`, witnesses });
  }
  for (const name of model.claims) remarks.push(await markClaim(solver, answer, modelSource, name, limits));
  return remarks;
}

async function markClaim(solver: Asked, answer: Source, model: Source, name: string, limits: Limits): Promise<Remark> {
  const decide = async (source: Source) => {
    const { goals } = await solver.ask("read", { source, limits });
    const goal = goals.findIndex((own) => own.name === name && own.claim !== null);
    return goal < 0 ? undefined : solver.ask("decide", { goal, limits });
  };
  const given = await decide(answer);
  if (!given) return wrong(`There is no claim \`${name}\` yet.`);
  const wanted = await decide(model);
  if (!wanted || [given.verdict, wanted.verdict].includes("unknown")) {
    return wrong(`\`${name}\` cannot be marked within the limits.`);
  }
  if (given.verdict !== wanted.verdict) {
    const message = `\`${name}\` is ${given.verdict}, but the model answer is ${wanted.verdict}.`;
    return { ...wrong(message), witnesses: given.witnesses };
  }
  if (!given.holds)
    return wrong(`\`${name}\` is ${given.verdict}, as the model answer is. Now make your claim say so.`);
  const message = `\`${name}\` holds, and is ${given.verdict} like the model answer.`;
  return { grade: "plausible", message, witnesses: [] };
}
