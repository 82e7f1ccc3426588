//! What an analysis gives, as JSON.

use s2s::Witness;
use s2s::analysis::teaching::{self, Mark, Picture};
use s2s::analysis::{Completion, Definition, Diagnostic, Finding, Goal, Kind, Origin, Severity};
use serde_json::{Value, json};

use crate::offsets::Offsets;

pub fn diagnostics(diagnostics: &[Diagnostic], offsets: &Offsets) -> Value {
    let diagnostic = |diagnostic: &Diagnostic| {
        json!({
            "severity": match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                _ => "info",
            },
            "range": offsets.range(&diagnostic.range),
            "message": diagnostic.message,
            "help": diagnostic.help,
            "fixes": diagnostic.fixes,
        })
    };
    diagnostics.iter().map(diagnostic).collect()
}

pub fn goal(goal: &Goal, offsets: &Offsets) -> Value {
    let (range, head) = (offsets.range(&goal.range), offsets.range(&goal.head));
    json!({ "name": goal.name, "claim": goal.claim, "range": range, "head": head })
}

pub fn finding(finding: &Finding, offsets: &Offsets) -> Value {
    json!({
        "verdict": finding.verdict.to_string(),
        "holds": finding.holds,
        "witnesses": witnesses([("example", &finding.example), ("counter-example", &finding.counterexample)]),
        "diagnostics": diagnostics(&finding.diagnostics, offsets),
        "isOutOfTime": finding.is_out_of_time,
        "seconds": finding.elapsed.as_secs_f64(),
    })
}

pub fn mark(mark: &Mark) -> Value {
    let differences =
        [("wrongly accepted values", &mark.wrongly_accepted), ("wrongly rejected values", &mark.wrongly_rejected)];
    json!({ "relation": mark.relation, "witnesses": witnesses(differences) })
}

/// Those of the witnesses that exist, each with its title.
fn witnesses(titled: [(&str, &Option<Witness>); 2]) -> Value {
    let picture = |Picture { title, caption, svg }| json!({ "title": title, "caption": caption, "svg": svg });
    let witness = |title: &str, witness: &Witness| {
        let pictures: Value = teaching::pictures(witness, title).into_iter().map(picture).collect();
        json!({ "title": title, "text": witness.to_string(), "pictures": pictures })
    };
    titled.into_iter().filter_map(|(title, found)| Some(witness(title, found.as_ref()?))).collect()
}

pub fn definition(definition: &Definition) -> Value {
    let offsets = Offsets::new(&definition.place.text);
    json!({
        "name": definition.name,
        "kind": kind(definition.kind),
        "isOwn": definition.place.origin == Origin::Document,
        "theory": if let Origin::Theory(name) = definition.place.origin { Some(name) } else { None },
        "range": offsets.range(&definition.place.range),
        "extent": offsets.range(&definition.extent),
        "text": definition.text,
        "comment": definition.comment,
    })
}

pub fn completion(completion: &Completion, offsets: &Offsets) -> Value {
    json!({
        "label": completion.label,
        "text": completion.text,
        "range": offsets.range(&completion.range),
        "kind": kind(completion.kind),
        "detail": completion.detail,
        "comment": completion.comment,
    })
}

fn kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Predicate => "predicate",
        Kind::Set => "set",
        Kind::Automaton => "automaton",
        Kind::Variable => "variable",
        Kind::Goal => "goal",
        Kind::Keyword => "keyword",
        Kind::Symbol => "symbol",
        _ => "other",
    }
}
