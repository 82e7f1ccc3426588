// What has become of a goal, in a word and a tone. The editor and the list of results say it alike.

import type { Entry, Run } from "./run";

/** The class that colours it. */
export type Tone = "holds" | "fails" | "decided" | "unknown" | "pending";

export interface Standing {
  tone: Tone;
  /** The verdict, with a mark for whether the claim holds. */
  label: string;
}

export function standing(run: Run, { finding }: Entry): Standing {
  if (!finding) return run.isBusy ? { tone: "pending", label: "deciding…" } : { tone: "unknown", label: "stopped" };
  if (finding.holds === true) return { tone: "holds", label: `✓ ${finding.verdict}` };
  if (finding.holds === false) return { tone: "fails", label: `✗ ${finding.verdict}` };
  return { tone: finding.verdict === "unknown" ? "unknown" : "decided", label: finding.verdict };
}

/** Several goals together, in the tone of the one that matters most. */
export function tally(run: Run, entries: Entry[]): Standing {
  const tones = entries.map((entry) => standing(run, entry).tone);
  const words: [Tone, string, string][] = [
    ["fails", "fails", "fail"],
    ["pending", "to go", "to go"],
    ["unknown", "unknown", "unknown"],
    ["holds", "holds", "hold"],
    ["decided", "decided", "decided"],
  ];
  const parts = words.flatMap(([tone, one, several]) => {
    const count = tones.filter((own) => own === tone).length;
    return count === 0 ? [] : [{ tone, label: `${count} ${count === 1 ? one : several}` }];
  });
  return { tone: parts[0]?.tone ?? "decided", label: parts.map((part) => part.label).join(", ") };
}
