// What the editor knows about names: a definition under the pointer, going to it, and completion.

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import type { EditorState, Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import { sourceOf } from "../built";
import { element } from "../dom";
import type { Completion, Definition, Kind, Reply } from "../solver/protocol";
import { Solver } from "../solver/solver";
import { highlighted } from "./language";

/** It has a worker of its own, so that it answers while a goal is being decided. */
const solver = new Solver();

const ICONS: Record<Kind, string> = {
  predicate: "function",
  set: "function",
  automaton: "class",
  variable: "variable",
  goal: "property",
  keyword: "keyword",
  symbol: "text",
  other: "namespace",
};

function define(state: EditorState, offset: number): Promise<Reply<"define">> {
  return solver.ask("define", { source: sourceOf(state.doc.toString()), offset }).catch(() => null);
}

function card(text: string, comment: string, theory: string | null = null): HTMLElement {
  const origin = theory && element("p", { className: "faint" }, `From the standard theory ${theory}.`);
  // A full line of a comment was broken only for the width of its file.
  const prose = element("p", {}, comment.replace(/(?<=.{80})\n(?!\n)/g, " "));
  return element("div", { className: "definition" }, text && highlighted(text), prose, origin);
}

async function tooltip(view: EditorView, offset: number): Promise<Tooltip | null> {
  const found = await define(view.state, offset);
  if (!found || (found.definition.isOwn && found.definition.range.from === found.word.from)) return null;
  const { text, comment, theory } = found.definition;
  return { pos: found.word.from, end: found.word.to, create: () => ({ dom: card(text, comment, theory) }) };
}

async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  // Most variables have one letter, and need no help.
  if (!context.explicit && !context.matchBefore(/\\[A-Za-z]*|\p{L}[\p{L}\p{N}_]+|use\s+/u)) return null;
  const source = sourceOf(context.state.doc.toString());
  const completions = await solver.ask("complete", { source, offset: context.pos }).catch(() => []);
  if (!completions[0]) return null;
  const option = ({ label, text, kind, detail, comment }: Completion) => ({
    label,
    apply: text,
    type: ICONS[kind],
    detail: kind === "symbol" ? text : undefined,
    info: kind === "symbol" || detail + comment === "" ? undefined : () => card(detail, comment),
  });
  return { from: completions[0].range.from, options: completions.map(option), validFor: /^\\?[\p{L}\p{N}_]*$/u };
}

export function knowingNames(goTo: (definition: Definition) => void): Extension {
  const jump = (view: EditorView, offset: number | null) => {
    const { state } = view;
    if (offset === null) return false;
    define(state, offset).then((found) => found && view.state.doc === state.doc && goTo(found.definition));
    return true;
  };
  return [
    hoverTooltip(tooltip, { hideOnChange: true }),
    autocompletion({ override: [complete], icons: false }),
    keymap.of(["F12", "Mod-b"].map((key) => ({ key, run: (view) => jump(view, view.state.selection.main.head) }))),
    EditorView.domEventHandlers({
      mousedown: (event, view) => (event.ctrlKey || event.metaKey) && jump(view, view.posAtCoords(event)),
    }),
  ];
}
