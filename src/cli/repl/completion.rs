//! What the Tab key completes: commands and their arguments, names, keywords, and `\forall` to `∀`.

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::session::NAME;
use super::{COMMANDS, ENGINES};
use crate::analysis::{Document, Outline};
use crate::decide::Engine;

#[derive(Default)]
pub struct Completing {
    /// The declarations so far, and the start of the statement that the line goes on with.
    pub before: String,
}

impl Completing {
    /// Where the word at the end of `line` starts, and what it may become.
    fn candidates(&self, line: &str) -> (usize, Vec<Pair>) {
        let word_start = line.rfind([' ', ':']).map_or(0, |at| at + 1);
        let among = |words: &[&str]| {
            let fitting = words.iter().filter(|word| word.starts_with(&line[word_start..]));
            (word_start, fitting.map(|&word| Pair { display: word.to_owned(), replacement: word.to_owned() }).collect())
        };
        match line.strip_prefix(':').map(|rest| rest.split_once(' ')) {
            Some(None) => among(&COMMANDS),
            Some(Some(("engine", _))) => among(&ENGINES.map(Engine::name)),
            Some(Some(("show" | "explain", argument))) => self.in_a_statement(argument, line.len() - argument.len()),
            _ => self.in_a_statement(line, 0),
        }
    }

    /// For the end of a line, which starts at `offset`.
    fn in_a_statement(&self, typed: &str, offset: usize) -> (usize, Vec<Pair>) {
        let text = format!("{}{typed}", self.before);
        let mut completions = Outline::new(&Document::new(NAME, &*text)).completions(text.len());
        completions
            .retain(|own| own.range.start >= self.before.len() && own.label.starts_with(&text[own.range.clone()]));
        // `\in` is not meant as the start of a longer command.
        if let Some(exact) =
            completions.iter().find(|own| own.label != own.text && own.label == text[own.range.clone()])
        {
            completions = vec![exact.clone()];
        }
        let start = completions.first().map_or(typed.len(), |first| first.range.start - self.before.len());
        (
            offset + start,
            completions.into_iter().map(|own| Pair { display: own.label, replacement: own.text }).collect(),
        )
    }
}

impl Completer for Completing {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        if line.starts_with(":load ") || line.starts_with(":save ") {
            return FilenameCompleter::new().complete_path(line, cursor);
        }
        Ok(self.candidates(&line[..cursor]))
    }
}

impl Hinter for Completing {
    type Hint = String;
}

impl Highlighter for Completing {}

impl Validator for Completing {}

impl Helper for Completing {}

#[cfg(test)]
mod tests {
    use super::*;

    /// The lines that `line` may become.
    fn completed(line: &str) -> Vec<String> {
        let completing = Completing { before: "use paths;\npred größer(X) = true;\n".to_owned() };
        let (start, candidates) = completing.candidates(line);
        candidates.into_iter().map(|own| format!("{}{}", &line[..start], own.replacement)).collect()
    }

    #[test]
    fn commands_names_theories_and_symbols_are_completed() {
        assert_eq!(completed(":ex"), [":explain"]);
        assert_eq!(completed(":engine te"), [":engine textbook"]);
        assert_eq!(completed(":show antic"), [":show antichain"]);
        assert_eq!(completed("∀X. grö"), ["∀X. größer"]);
        assert_eq!(completed("use koe"), ["use koenig"]);
        assert_eq!(completed("true \\land \\fora"), ["true \\land ∀"]);
        assert_eq!(completed("root \\le"), ["root ≤"]);
        assert!(completed("# antic").is_empty());
    }
}
