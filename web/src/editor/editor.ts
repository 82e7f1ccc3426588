// The editor: CodeMirror, with what this folder adds to it.

import { acceptCompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { button, byId } from "../dom";
import type { Run } from "../run";
import type { Definition, Range } from "../solver/protocol";
import { highlighting } from "./language";
import { applyFix, badges, marksOf } from "./marks";
import { knowingNames } from "./names";
import { commandFor, symbolInput } from "./symbols";

/** Those that get a button, for keyboards without a backslash at hand. */
const PALETTE = "∀∃¬∧∨→↔∈∉⊆∪∩∅≠≤ε";

export interface EditorEvents {
  /** The user has changed the text. */
  edited(text: string): void;
  /** The user asks for the text to be checked now. */
  check(): void;
  goTo(definition: Definition): void;
  /** The user has chosen the verdict beside the goal at this position. */
  showGoal(position: number): void;
}

export class Editor {
  private readonly view = new EditorView({ parent: byId("editor") });
  private readonly extensions: Extension;

  constructor(events: EditorEvents) {
    const check = () => {
      events.check();
      return true;
    };
    this.extensions = [
      [lineNumbers(), highlightSpecialChars(), history(), bracketMatching(), closeBrackets(), EditorView.lineWrapping],
      [highlighting, symbolInput, badges, knowingNames(events.goTo)],
      placeholder("Write a formula, such as  all1 x: x < x.0;"),
      // Tab leaves the editor, unless it takes a completion.
      keymap.of([
        { key: "Mod-Enter", run: check },
        { key: "Tab", run: acceptCompletion },
      ]),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "The text" }),
      EditorView.updateListener.of((update) => update.docChanged && events.edited(this.text)),
    ];
    this.view.dom.addEventListener("click", ({ target }) => {
      const position = (target as HTMLElement).dataset.goal;
      if (position) events.showGoal(Number(position));
    });
    byId("palette").append(...Array.from(PALETTE, (symbol) => this.symbolButton(symbol)));
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh with another text. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.dispatch({ effects: EditorView.scrollIntoView(0, { y: "start", yMargin: 100 }) });
  }

  /** Changes the whole text, in a way that can be undone. */
  replace(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  fix(range: Range, fix: string): void {
    applyFix(this.view, range, fix);
  }

  focus(): void {
    this.view.focus();
  }

  reveal(range: Range): void {
    const [anchor, head] = [range.from, range.to].map((end) => Math.min(end, this.view.state.doc.length)) as [
      number,
      number,
    ];
    this.view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.view.focus();
  }

  lineOf(offset: number): number {
    return this.view.state.doc.lineAt(offset).number;
  }

  /** The run must be of the present text. */
  mark(run: Run): void {
    this.view.dispatch(...marksOf(run, this.view.state));
  }

  private symbolButton(symbol: string): HTMLButtonElement {
    const made = button(symbol, () => this.fix(this.view.state.selection.main, symbol), "quiet");
    made.title = commandFor(symbol) ?? "";
    // A keyboard has the commands. And the editor keeps the focus, so that a phone keeps its keyboard open.
    made.tabIndex = -1;
    made.onmousedown = (event) => event.preventDefault();
    return made;
  }
}
