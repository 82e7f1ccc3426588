//! What deciding one goal of a document gives.

use std::time::Duration;

use super::place::Places;
use super::{Diagnostic, Goal, Severity};
use crate::budget::Exhausted;
use crate::decide::{self, Failure};
use crate::render::text::complaint;
use crate::render::witness::witness;
use crate::theory::{GoalReport, Remark, Standing};
use crate::{Verdict, Witness};

/// The verdict on a goal, and what to show with it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// [`Verdict::Unknown`] at a limit, when cancelled, and after an internal error.
    pub verdict: Verdict,
    /// Whether the claim holds. `None` without a claim or a verdict.
    pub holds: Option<bool>,
    /// Values that make the formula true, if they bear on the claim or there is no claim.
    pub example: Option<Witness>,
    /// Likewise, values that make it false.
    pub counterexample: Option<Witness>,
    /// First that the claim is false or why there is no verdict, if so; then notes, such as on a hint that fails.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the time limit is why there is no verdict.
    pub is_out_of_time: bool,
    /// The time that it took.
    pub elapsed: Duration,
}

impl Finding {
    pub(super) fn new(report: &GoalReport, goal: &Goal, places: &Places) -> Finding {
        let shown = |found: Option<&decide::Witness>| Some(Witness::new(found?.clone(), report.heading.declares_full));
        let [example, counterexample] = report.telling_witnesses().map(shown);
        let remark = |Remark { note, counterexample }: &Remark| {
            let note = Diagnostic::new(note, places);
            let values = counterexample.as_ref().map(|found| listed("counter-example", found, report));
            Diagnostic { help: paragraphs([values, note.help.clone()]), ..note }
        };
        let remarks = report.answer.remarks.iter().map(remark);
        Finding {
            verdict: report.verdict(),
            holds: report.holds(),
            example,
            counterexample,
            diagnostics: objection(report, goal, places).into_iter().chain(remarks).collect(),
            is_out_of_time: matches!(report.answer.outcome.result, Err(Failure::Exhausted(Exhausted::Time))),
            elapsed: report.answer.elapsed,
        }
    }
}

/// What is wrong with a goal, at its head.
fn objection(report: &GoalReport, goal: &Goal, places: &Places) -> Option<Diagnostic> {
    let found = complaint(report)?;
    let plain = Diagnostic { range: goal.head.clone(), ..Diagnostic::new(&found, places) };
    if report.standing() == Standing::Unknown {
        let (cause, help) = (found.span.map(|span| places.place(span)), paragraphs([found.label, found.help]));
        return Some(Diagnostic { severity: Severity::Warning, cause, help, ..plain });
    }
    let [example, counterexample] = report.telling_witnesses();
    let example = example.map(|found| listed("example", found, report));
    let counterexample = counterexample.map(|found| listed("counter-example", found, report));
    Some(Diagnostic { help: paragraphs([example, counterexample, found.help]), ..plain })
}

/// The values of a witness under a label.
fn listed(label: &str, found: &decide::Witness, report: &GoalReport) -> String {
    format!("{label}:\n{}", witness(found, report.heading.declares_full, "  ").trim_end())
}

fn paragraphs(parts: impl IntoIterator<Item = Option<String>>) -> Option<String> {
    parts.into_iter().flatten().reduce(|text, part| format!("{text}\n{part}"))
}
