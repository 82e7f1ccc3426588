// The panel of results: how far the run has come, the faults of the text, and a row for each goal.

import { button, byId, element } from "../dom";
import type { Editor } from "../editor/editor";
import type { Entry, Run } from "../run";
import type { Diagnostic, Finding, Goal } from "../solver/protocol";
import { standing, tally } from "../standing";
import { witnessView } from "./witness";

/** Further goals only count in the summary, and have their verdicts in the text. */
const MOST_ROWS = 300;
/** With more goals, only those that have gone wrong start unfolded. */
const MOST_UNFOLDED = 4;

interface Row {
  entry: Entry;
  /** The standing that it shows. */
  label: string;
  item: HTMLLIElement;
}

export class Results {
  /** The run that is shown. */
  private run: Run | undefined;
  private rows: Row[] = [];
  /** By name, the goals that the user has folded or unfolded. */
  private readonly choices = new Map<string | null, boolean>();

  constructor(
    private readonly editor: Editor,
    private readonly explain: (run: Run, position: number) => void,
  ) {}

  /** Forgets the text before. */
  clear(): void {
    this.choices.clear();
    byId("faults").replaceChildren();
    byId("goals").replaceChildren();
  }

  show(run: Run): void {
    this.showStatus(run);
    if (run.phase === "reading") return;
    if (run !== this.run) {
      this.run = run;
      this.rows = run.entries.slice(0, MOST_ROWS).map((entry) => ({ entry, label: "", item: element("li") }));
      const omitted = run.entries.length - this.rows.length;
      const rest = omitted > 0 ? [element("li", { className: "faint" }, `… and ${omitted} more goals`)] : [];
      byId("faults").replaceChildren(...run.diagnostics.map((diagnostic) => this.fault(diagnostic)));
      byId("goals").replaceChildren(...this.rows.map((row) => row.item), ...rest);
    }
    for (const [position, row] of this.rows.entries()) {
      if (row.label !== standing(run, row.entry).label) this.fill(run, row, position);
    }
  }

  /** Unfolds the goal at this position, and brings it into view. */
  reveal(position: number): void {
    const row = this.rows[position];
    if (!row || !this.run) return;
    this.choices.set(row.entry.goal.name, true);
    this.fill(this.run, row, position);
    row.item.scrollIntoView({ block: "nearest" });
  }

  private showStatus(run: Run): void {
    const errors = run.diagnostics.filter((diagnostic) => diagnostic.severity === "error").length;
    let summary = tally(run, run.entries).label || "No goal yet";
    if (run.phase === "reading") summary = "Reading…";
    else if (errors > 0) summary = errors === 1 ? "1 error" : `${errors} errors`;
    else if (run.entries.length === 0 && run.phase === "stopped") summary = "Stopped";
    else if (run.entries.length === 0 && run.diagnostics.length > 0) summary = "No verdicts";
    if (byId("summary").textContent !== summary) byId("summary").textContent = summary;
    byId("results").ariaBusy = String(run.isBusy);
    byId("run").textContent = run.isBusy ? "Stop" : "Check again";
    byId("run").classList.toggle("primary", run.isBusy);

    const { activity } = run;
    byId("progress").hidden = !activity?.news;
    if (activity?.news) {
      const seconds = (performance.now() - activity.since) / 1000;
      byId("activity").textContent = `${nameOf(activity.entry.goal)}, ${seconds.toFixed(0)} s: ${activity.news}`;
      const bar = byId<HTMLProgressElement>("elapsed");
      if (run.limits.seconds) bar.value = seconds / run.limits.seconds;
      else bar.removeAttribute("value");
    }
  }

  private fault({ severity, range, message, help, fixes }: Diagnostic): HTMLLIElement {
    const place = button(`Line ${this.editor.lineOf(range.from)}`, () => this.editor.reveal(range), "link");
    const fixButtons = fixes.map((fix) => button(`Write ${fix}`, () => this.editor.fix(range, fix), "fix"));
    const advice = help && element("p", { className: "advice" }, ...withCode(help));
    return element(
      "li",
      { className: severity },
      element("p", {}, place, ": ", ...withCode(message)),
      advice,
      ...fixButtons,
    );
  }

  private fill(run: Run, row: Row, position: number): void {
    const { goal, finding } = row.entry;
    const { tone, label } = standing(run, row.entry);
    const hasGoneWrong = tone === "fails" || tone === "unknown";
    const isTelling =
      (hasGoneWrong && position < 50) || (run.entries.length <= MOST_UNFOLDED && !!finding?.witnesses.length);
    const claim = goal.claim && element("span", { className: "faint" }, `${goal.claim} `);
    const title = element("span", { className: "title" }, claim, ...breakable(nameOf(goal)));
    const summary = element("summary", {}, title, element("span", { className: `badge ${tone}` }, label));
    const details = element("details", { open: !!finding && (this.choices.get(goal.name) ?? isTelling) }, summary);
    // Pictures are made only for the rows that are looked at.
    const unfold = () => {
      if (details.open && details.children.length === 1) details.append(this.body(goal, finding));
    };
    unfold();
    details.ontoggle = unfold;
    summary.onclick = () => this.choices.set(goal.name, !details.open);
    const explain = button("Explain", () => this.explain(run, position), "explain");
    explain.ariaLabel = `Explain ${nameOf(goal)}`;
    const hadFocus = row.item.contains(document.activeElement);
    row.label = label;
    row.item.replaceChildren(details, explain);
    if (hadFocus) summary.focus();
  }

  private body(goal: Goal, finding: Finding | undefined): HTMLElement {
    const place = button(`Line ${this.editor.lineOf(goal.head.from)}`, () => this.editor.reveal(goal.head), "link");
    if (!finding) return element("div", {}, element("p", {}, place));
    // The first diagnostic of a false claim says no more than its witnesses do.
    const notes = finding.diagnostics
      .slice(Number(finding.holds === false))
      .flatMap(({ message, help }) => [
        element("p", {}, ...withCode(message)),
        help && element("p", { className: "advice" }, ...withCode(help)),
      ]);
    const time = element("span", { className: "faint" }, ` (${finding.seconds.toFixed(2)}\u00a0s)`);
    return element(
      "div",
      {},
      element("p", {}, place, `: ${meaning(goal, finding)}`, time),
      ...notes,
      ...finding.witnesses.map(witnessView),
    );
  }
}

function nameOf(goal: Goal): string {
  return goal.name ?? "the formula";
}

/** A long name may be broken after an underscore. */
function breakable(name: string): (string | HTMLElement)[] {
  return name.split(/(?<=_)/).flatMap((part) => [part, element("wbr")]);
}

function meaning(goal: Goal, { verdict, holds }: Finding): string {
  const truth = {
    valid: "the formula is true",
    satisfiable: "the formula is true for some values and false for others",
    unsatisfiable: "the formula is false",
    unknown: "there is no verdict",
  }[verdict];
  if (holds === null) return `${truth}.`;
  return holds ? `${truth}, so the ${goal.claim} holds.` : `${truth}, so the claim fails.`;
}

/** The solver's messages have their code between backticks. */
export function withCode(message: string): (string | HTMLElement)[] {
  return message.split(/`([^`\n]+)`/).map((part, index) => (index % 2 === 0 ? part : element("code", {}, part)));
}
