//! What the background has found, for the editor: diagnostics, their quick fixes, and a verdict after each goal.

use std::collections::HashMap;

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionResponse, DiagnosticRelatedInformation, DiagnosticSeverity, InlayHint, Range,
    TextEdit, WorkspaceEdit,
};

use super::text::OpenText;
use crate::Verdict;
use crate::analysis::{Diagnostic, Finding, Goal, Severity};

/// All those of a text. A goal that claims nothing gets one with its verdict, which not every editor shows otherwise.
pub fn diagnostics(text: &OpenText) -> Vec<lsp_types::Diagnostic> {
    let mut all = Vec::from_iter(text.knowledge.diagnostics.iter().map(|own| diagnostic(text, own)));
    for (goal, finding) in &text.knowledge.goals {
        let Some(finding) = finding else { continue };
        if goal.claim.is_none() && finding.verdict != Verdict::Unknown {
            let message = format!("{}\n{}", finding.verdict, witnesses(finding)).trim_end().to_owned();
            all.push(plain(text.lines.range(&goal.head), DiagnosticSeverity::Information, message));
        }
        all.extend(finding.diagnostics.iter().map(|own| diagnostic(text, own)));
    }
    all.extend(text.knowledge.fault.clone().map(|fault| plain(Range::default(), DiagnosticSeverity::Error, fault)));
    all
}

fn plain(range: Range, severity: DiagnosticSeverity, message: String) -> lsp_types::Diagnostic {
    let (severity, source) = (Some(severity), Some("s2s".to_owned()));
    lsp_types::Diagnostic::new(range, severity, None, None, source, message.into(), None, None, None)
}

fn diagnostic(text: &OpenText, found: &Diagnostic) -> lsp_types::Diagnostic {
    let severity = match found.severity {
        Severity::Error => DiagnosticSeverity::Error,
        Severity::Warning => DiagnosticSeverity::Warning,
        Severity::Note => DiagnosticSeverity::Information,
    };
    let message = found.help.as_ref().map_or(found.message.clone(), |help| format!("{}\n{help}", found.message));
    let cause = found.cause.as_ref().and_then(|place| text.locate(place).ok());
    let related = cause.map(|location| vec![DiagnosticRelatedInformation::new(location, "here".to_owned())]);
    lsp_types::Diagnostic { related_information: related, ..plain(text.lines.range(&found.range), severity, message) }
}

/// The fixes for the diagnostics that touch a range.
pub fn quick_fixes(text: &OpenText, range: Range) -> Vec<CodeActionResponse> {
    let mut actions = Vec::new();
    for found in &text.knowledge.diagnostics {
        let marked = text.lines.range(&found.range);
        if marked.end < range.start || range.end < marked.start {
            continue;
        }
        for fix in &found.fixes {
            let changes = HashMap::from([(text.uri.clone(), vec![TextEdit::new(marked, fix.clone())])]);
            actions.push(CodeActionResponse::CodeAction(CodeAction {
                title: format!("Write `{fix}`"),
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(vec![diagnostic(text, found)]),
                is_preferred: Some(found.fixes.len() == 1),
                edit: Some(WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }),
                ..CodeAction::default()
            }));
        }
    }
    actions
}

/// One hint after each statement with goals that ends in a range.
pub fn verdict_hints(text: &OpenText, range: Range) -> Vec<InlayHint> {
    let hint = |goals: &[(Goal, Option<Finding>)]| {
        let end = goals[0].0.range.end;
        let position = text.lines.position(end + usize::from(text.lines.text[end..].starts_with(';')));
        let label = match goals {
            [(_, finding)] => standing(finding.as_ref()),
            family => tally(family),
        };
        let is_wanted = range.start <= position && position <= range.end;
        is_wanted.then(|| InlayHint::new(position, label.into(), None, None, None, Some(true), None, None))
    };
    text.knowledge.goals.chunk_by(|(a, _), (b, _)| a.range == b.range).filter_map(hint).collect()
}

/// The verdict, with a mark for whether the claim holds.
pub fn standing(finding: Option<&Finding>) -> String {
    match finding.map(|finding| (finding.holds, finding.verdict)) {
        None => "deciding…".to_owned(),
        Some((Some(true), verdict)) => format!("✓ {verdict}"),
        Some((Some(false), verdict)) => format!("✗ {verdict}"),
        Some((None, verdict)) => verdict.to_string(),
    }
}

/// How many of several goals have each standing.
fn tally(goals: &[(Goal, Option<Finding>)]) -> String {
    let mut standings = Vec::from_iter(goals.iter().map(|(_, finding)| standing(finding.as_ref())));
    standings.sort();
    Vec::from_iter(standings.chunk_by(String::eq).map(|same| format!("{} ({})", same[0], same.len()))).join(", ")
}

/// The witnesses of a finding, as input with a comment on each.
pub fn witnesses(finding: &Finding) -> String {
    let titled = [("example", &finding.example), ("counter-example", &finding.counterexample)];
    titled.into_iter().filter_map(|(title, found)| Some(format!("# {title}\n{}", found.as_ref()?))).collect()
}
