//! `:show`: what a name stands for, in the words of its author.

use super::session::NAME;
use crate::analysis::{Document, Origin, Outline};
use crate::cli::status::Abort;
use crate::lower::standard;
use crate::render::diagnostic::printable;
use crate::syntax::Diagnostic;

/// The statement that declares `name` after these `declarations`, with its comment and its origin; or a standard theory.
pub fn definition(declarations: &str, name: &str) -> Result<String, Abort> {
    let text = format!("{declarations}{name}");
    let outline = Outline::new(&Document::new(NAME, &*text));
    let found = outline.definition_at(declarations.len()).filter(|(word, _)| word.len() == name.len());
    let Some((_, definition)) = found else {
        return standard::find(name).map(|theory| theory.text.replace('\r', "")).ok_or_else(|| {
            let known = outline.completions(declarations.len());
            let error = Diagnostic::error(None, format!("`{name}` has not been declared"));
            Abort::advising(&error.suggest(name, known.iter().map(|completion| &*completion.label)))
        });
    };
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
    Ok(printable(&format!("{comment}{statement}{end}\n")))
}
