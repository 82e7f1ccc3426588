// What a run has found, in the text: diagnostics underlined, and the verdict beside each goal.

import { setDiagnostics, type Diagnostic as Underline } from "@codemirror/lint";
import { type EditorState, StateEffect, StateField, type TransactionSpec } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { element } from "../dom";
import type { Entry, Run } from "../run";
import type { Diagnostic, Range } from "../solver/protocol";
import { type Standing, standing, tally } from "../standing";

/** More would slow the editor down. A family can have thousands of false goals. */
const MOST_UNDERLINES = 100;

class Badge extends WidgetType {
  constructor(
    readonly standing: Standing,
    /** The position of its first goal. */
    readonly position: number,
  ) {
    super();
  }

  override eq(other: Badge): boolean {
    return other.standing.label === this.standing.label && other.position === this.position;
  }

  toDOM(): HTMLElement {
    const badge = element("span", { className: `badge ${this.standing.tone}` }, this.standing.label);
    badge.dataset.goal = String(this.position);
    return badge;
  }
}

const setBadges = StateEffect.define<DecorationSet>();

export const badges = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(setBadges))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function applyFix(view: EditorView, { from, to }: Range, fix: string): void {
  view.dispatch({ changes: { from, to, insert: fix }, selection: { anchor: from + fix.length }, scrollIntoView: true });
  view.focus();
}

function underline({ severity, range, message, help, fixes }: Diagnostic): Underline {
  const action = (fix: string) => ({
    name: `Write ${fix}`,
    apply: (view: EditorView, from: number, to: number) => applyFix(view, { from, to }, fix),
  });
  const text = help ? `${message}\n${help}` : message;
  return { ...range, severity, message: text.slice(0, 2000), actions: fixes.map(action) };
}

/** The goals of one statement, which share a badge. */
interface Statement {
  /** The position of the first. */
  position: number;
  entries: [Entry, ...Entry[]];
}

function statements(run: Run): Statement[] {
  const found: Statement[] = [];
  for (const [position, entry] of run.entries.entries()) {
    const last = found.at(-1);
    if (last?.entries[0].goal.range.to === entry.goal.range.to) last.entries.push(entry);
    else found.push({ position, entries: [entry] });
  }
  return found;
}

/** The run must be of the text that the editor has. */
export function marksOf(run: Run, state: EditorState): TransactionSpec[] {
  const badge = ({ position, entries }: Statement) => {
    const [first] = entries;
    const widget = new Badge(entries.length === 1 ? standing(run, first) : tally(run, entries), position);
    // It goes to the end of the line, unless another statement starts there.
    const end = first.goal.range.to;
    const rest = state.sliceDoc(end, state.doc.lineAt(end).to);
    const distance = /^\s*;?\s*(#.*)?$/.test(rest) ? rest.length : Number(rest.startsWith(";"));
    return Decoration.widget({ widget, side: 1 }).range(end + distance);
  };
  const diagnostics = [...run.diagnostics, ...run.entries.flatMap((entry) => entry.finding?.diagnostics ?? [])];
  return [
    { effects: setBadges.of(Decoration.set(statements(run).map(badge), true)) },
    setDiagnostics(state, diagnostics.slice(0, MOST_UNDERLINES).map(underline)),
  ];
}
