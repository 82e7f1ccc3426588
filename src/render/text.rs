//! The report of a goal for a person to read.

use std::time::Duration;

use super::style::{Style, Tone, excerpt};
use super::witness::witness;
use super::{bottleneck, diagnostic};
use crate::decide::Check;
use crate::lower::Claim;
use crate::span::Span;
use crate::syntax::Diagnostic;
use crate::theory::{GoalReport, Heading, Remark, Standing, Verdict};

/// The width of the first column of a batch, which fits `unsatisfiable`.
const STATUS_WIDTH: usize = 13;
/// The most characters of a subformula in the table of steps.
const SUBFORMULA_WIDTH: usize = 60;

/// The advice for an input that only declares things.
pub const ADD_A_GOAL: &str = "add a formula, or a claim such as `theorem name: formula;`";

pub fn seconds(duration: Duration) -> String {
    format!("{:.3} s", duration.as_secs_f64())
}

/// The file and, if it has one, the name of the goal.
pub fn title(heading: &Heading) -> String {
    let file = excerpt(&heading.file, usize::MAX);
    heading.name.as_ref().map_or_else(|| file.clone(), |name| format!("{file}: {name}"))
}

/// The keyword and the name of a claim.
fn subject(heading: &Heading, quote: &str) -> Option<String> {
    Some(format!("{} {quote}{}{quote}", heading.keyword()?, heading.name.as_ref()?))
}

/// The line of a goal in `--list`.
pub fn listing(heading: &Heading) -> String {
    title(heading) + &heading.keyword().map_or("\n".to_owned(), |keyword| format!(" ({keyword})\n"))
}

/// A line of a batch: a word, and what it is about.
pub fn status_line(word: &str, tone: Tone, rest: &str, style: Style) -> String {
    format!("{} {rest}\n", style.paint(tone, format_args!("{word:STATUS_WIDTH$}")))
}

/// The line of a goal.
pub fn line(report: &GoalReport, style: Style) -> String {
    let verdict = report.verdict().to_string();
    let (word, tone) = match report.standing() {
        Standing::Holds => ("ok", Tone::Good),
        Standing::Decided => (&*verdict, Tone::Strong),
        Standing::Failed => ("FAILED", Tone::Bad),
        Standing::Unknown => (&*verdict, Tone::Doubtful),
        Standing::Refused | Standing::Crashed => ("error", Tone::Bad),
    };
    let heading = &report.heading;
    let finding = match (subject(heading, ""), report.holds()) {
        (Some(subject), Some(_)) => format!("{}: {subject} is {verdict}", excerpt(&heading.file, usize::MAX)),
        _ => title(heading),
    };
    let certified = report.answer.certification.as_ref().filter(|certification| certification.result.is_ok());
    let certified = certified.map_or(String::new(), |own| {
        format!(
            ", certified{} in {}",
            if own.is_with_hints { " with its hints put in" } else { "" },
            seconds(own.elapsed)
        )
    });
    let time = style.paint(Tone::Faint, format_args!("({}{certified})", seconds(report.answer.elapsed)));
    status_line(word, tone, &format!("{finding} {time}"), style)
}

/// Why a verdict has not got the certificate that was asked for.
pub fn lack_of_certificate(report: &GoalReport) -> Option<&str> {
    report.decision()?;
    report.answer.certification.as_ref()?.result.as_ref().err().map(String::as_str)
}

/// The witnesses that bear on the goal's claim, or all of them if it has none.
pub fn witnesses(report: &GoalReport) -> String {
    let [example, counterexample] = report.telling_witnesses();
    [("example", example), ("counter-example", counterexample)]
        .into_iter()
        .filter_map(|(label, found)| Some((label, found?)))
        .map(|(label, found)| format!("  {label}:\n{}", witness(found, report.heading.declares_full, "    ")))
        .collect()
}

/// The notes on a goal, each with its counter-example.
pub fn remarks(report: &GoalReport, style: Style) -> String {
    let mut text = String::new();
    for Remark { note, counterexample } in &report.answer.remarks {
        text += &diagnostic::render(note, &report.heading.sources, style.colour);
        let values = counterexample.as_ref().map(|found| witness(found, report.heading.declares_full, "    "));
        text.extend(values.map(|values| format!("  counter-example:\n{values}")));
    }
    text
}

/// What went wrong with a goal and where, unless nothing did.
pub fn complaint(report: &GoalReport) -> Option<Diagnostic> {
    let heading = &report.heading;
    let subject = subject(heading, "`");
    let (message, span) = match report.obstacle() {
        Some((reason, None)) => (format!("{}: {reason}", title(heading)), None),
        Some((reason, span)) => (subject.map(|subject| format!("{subject}: {reason}")).unwrap_or(reason), span),
        None if report.holds() == Some(false) => {
            let finding = match (heading.claim, report.verdict()) {
                (Some(Claim::Theorem), Verdict::Satisfiable) => "satisfiable but not valid".to_owned(),
                (Some(Claim::Theorem), _) => "false (unsatisfiable)".to_owned(),
                (_, verdict) => verdict.to_string(),
            };
            (format!("{} fails: it is {finding}", subject?), heading.span)
        }
        None => return None,
    };
    let diagnostic = Diagnostic::error(span, message);
    Some(match report.standing() {
        Standing::Unknown => {
            let progress = report.answer.progress;
            let help = progress.activity.map(|activity| bottleneck::help(activity, &heading.sources));
            Diagnostic { help, ..diagnostic.label(bottleneck::stopped_here(progress)) }
        }
        Standing::Crashed => diagnostic.help("this is a bug in s2s; please report it with the input"),
        _ => diagnostic,
    })
}

/// The complaint under its excerpt of the source, and the witness that refutes the claim.
pub fn failure(report: &GoalReport, style: Style) -> Option<String> {
    Some(diagnostic::render(&complaint(report)?, &report.heading.sources, style.colour) + &witnesses(report))
}

/// The table of `--stats`: every automaton and game, in the order in which they were finished.
pub fn steps(report: &GoalReport) -> String {
    let (outcome, sources) = (&report.answer.outcome, &report.heading.sources);
    let width = outcome.steps.iter().map(|step| step.construction.len()).fold("construction".len(), usize::max);
    let row = |[built, states, nodes, time, construction, place]: [&str; 6]| {
        let row = format!("  {built:>8} {states:>8} {nodes:>9} {time:>9}  {construction:width$}  {place}");
        row.trim_end().to_owned() + "\n"
    };
    let mut table = format!("  engine: {}\n", outcome.engine.name());
    if let Some(check) = report.decision().and_then(|decision| decision.weakest_check) {
        table += match check {
            Check::Written => "  witnesses: checked against the goal as written\n",
            Check::Rewritten => "  witnesses: checked against the rewritten goal\n",
            Check::Automata => "  witnesses: checked against the rewritten goal, with the automata of the search\n",
        };
    }
    if outcome.steps.is_empty() && outcome.result.is_ok() {
        return table + "  0 automata and 0 states: rewriting decided the goal\n";
    }
    table += &row(["built", "states", "nodes", "seconds", "construction", "subformula"]);
    let quote = |place: Option<Span>| {
        place.map_or(String::new(), |span| {
            let location = sources.locate(span);
            let file =
                if *location.file == *report.heading.file { String::new() } else { format!("{}:", location.file) };
            format!("{file}{}:{} {}", location.line, location.column, excerpt(sources.text(span), SUBFORMULA_WIDTH))
        })
    };
    for step in &outcome.steps {
        let place = quote(step.place);
        let [built, states, nodes] = [step.built, step.states, step.nodes].map(|count| count.to_string());
        table += &row([&built, &states, &nodes, &format!("{:.4}", step.time.as_secs_f64()), step.construction, &place]);
    }
    if let Some(activity) = report.cut_off() {
        let progress = report.answer.progress;
        table += &row([
            &progress.states.to_string(),
            "cut off",
            "",
            "",
            activity.construction.name(),
            &quote(progress.place),
        ]);
    }
    table
}
