// Checking one version of the text: it is read, and then its goals are decided.
//
// Every goal first gets a short turn, so that a hard one does not keep the verdicts on the others waiting.

import type { Diagnostic, Finding, Goal, Limits, Source } from "./solver/protocol";
import { type Solver, Stopped } from "./solver/solver";

const SHORT_TURN_SECONDS = 1;

export interface Entry {
  goal: Goal;
  /** Missing until it has been decided, or has reached a limit. */
  finding?: Finding;
}

/** The goal at work. */
export interface Activity {
  entry: Entry;
  /** The reading of `performance.now()` at the start of its turn. */
  since: number;
  /** What the solver is busy with, once it has said so. */
  news?: string;
}

export class Run {
  phase: "reading" | "deciding" | "finished" | "stopped" = "reading";
  /** Those from reading the text. */
  diagnostics: Diagnostic[] = [];
  entries: Entry[] = [];
  activity: Activity | undefined;
  /** Settles when it has finished or has been stopped. */
  readonly ended: Promise<void>;

  constructor(
    private readonly solver: Solver,
    readonly source: Source,
    readonly limits: Limits,
    private readonly onChange: () => void,
  ) {
    this.ended = this.check().then(() => this.enter("finished"));
  }

  get isBusy(): boolean {
    return this.phase === "reading" || this.phase === "deciding";
  }

  stop(): void {
    if (this.isBusy) this.solver.stop();
    this.enter("stopped");
  }

  private enter(phase: Run["phase"]): void {
    if (!this.isBusy) return;
    this.phase = phase;
    this.activity = undefined;
    this.onChange();
  }

  private async check(): Promise<void> {
    try {
      const { diagnostics, goals } = await this.solver.ask("read", { source: this.source, limits: this.limits });
      this.diagnostics = diagnostics;
      this.entries = goals.map((goal) => ({ goal }));
    } catch (error) {
      if (!(error instanceof Stopped)) this.diagnostics = [failure(error as Error, { from: 0, to: 0 })];
      return;
    }
    this.enter("deciding");
    const hasShortTurns = this.entries.length > 1 && (this.limits.seconds ?? Infinity) > SHORT_TURN_SECONDS;
    if (hasShortTurns) await this.decideOpenGoals({ ...this.limits, seconds: SHORT_TURN_SECONDS });
    await this.decideOpenGoals(this.limits);
  }

  private async decideOpenGoals(limits: Limits): Promise<void> {
    for (const [position, entry] of this.entries.entries()) {
      if (entry.finding || !this.isBusy) continue;
      const finding = await this.decide(entry, position, limits);
      if (!finding?.isOutOfTime || limits === this.limits) entry.finding = finding;
    }
  }

  private async decide(entry: Entry, position: number, limits: Limits): Promise<Finding | undefined> {
    const activity: Activity = { entry, since: performance.now() };
    this.activity = activity;
    this.onChange();
    try {
      return await this.solver.ask("decide", { goal: position, limits }, (news) => {
        activity.news = news;
        this.onChange();
      });
    } catch (error) {
      if (error instanceof Stopped) return undefined;
      const diagnostics = [failure(error as Error, entry.goal.head)];
      const seconds = (performance.now() - activity.since) / 1000;
      const isOutOfTime = seconds >= (limits.seconds ?? Infinity);
      return { verdict: "unknown", holds: null, witnesses: [], diagnostics, isOutOfTime, seconds };
    }
  }
}

/** For work that the solver could not bring to an end. */
function failure(error: Error, range: Diagnostic["range"]): Diagnostic {
  const help = "The installed program has more room than a browser.";
  return { severity: "warning", range, message: error.message, help, fixes: [] };
}
