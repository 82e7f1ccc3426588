//! `:show`: what a name stands for, in the words of its author.

use super::session::{NAME, Session};
use crate::analysis::{Definition, Document, Kind, Origin, Outline};
use crate::cli::status::Abort;
use crate::lower::standard;
use crate::render::diagnostic::printable;
use crate::syntax::Diagnostic;

/// The statement that declares `name`, with its comment and its origin; or else a claim or a standard theory.
pub fn meaning(session: &Session, name: &str) -> Result<String, Abort> {
    let declarations = session.text();
    let outline = Outline::new(&Document::new(NAME, format!("{declarations}{name}")));
    if let Some((_, definition)) =
        outline.definition_at(declarations.len()).filter(|(word, _)| word.len() == name.len())
    {
        return Ok(quotation(definition));
    } else if let Some(claim) = session.claim(name)? {
        return Ok(printable(&format!("{};\n", claim.trim_end_matches(';'))));
    } else if let Some(theory) = standard::find(name) {
        return Ok(theory.text.replace('\r', ""));
    }
    let known = outline.completions(declarations.len());
    if known.iter().any(|completion| completion.kind == Kind::Keyword && completion.label == name) {
        return Ok(format!("# `{name}` is part of the language.\n"));
    }
    let error = Diagnostic::error(None, format!("`{name}` has not been declared"));
    Err(Abort::advising(&error.suggest(name, known.iter().map(|completion| &*completion.label))))
}

fn quotation(definition: Definition) -> String {
    let origin = match &definition.place.origin {
        Origin::File(path) => Some(format!("From {}.", path.display())),
        Origin::Theory(theory) => Some(format!("From the theory {theory}.")),
        Origin::Document => None,
    };
    let comment = String::from_iter(
        origin.as_deref().into_iter().chain(definition.comment.lines()).map(|line| format!("# {line}\n")),
    );
    let statement = definition.place.text[definition.extent].replace('\r', "");
    let end = if statement.starts_with("automaton") && statement.ends_with('}') || statement.ends_with(';') {
        ""
    } else {
        ";"
    };
    printable(&format!("{comment}{statement}{end}\n"))
}
