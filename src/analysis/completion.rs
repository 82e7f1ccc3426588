//! What may be typed at a cursor.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::definition::opening_comment;
use super::outline::DOCUMENT;
use super::{Definition, Kind, Outline};
use crate::lower::standard;
use crate::syntax::words::{Typed, typed};

/// The words of the language that are worth completing.
const KEYWORDS: &str = "theorem lemma corollary nontheorem example pred macro set automaton alphabet const assert \
    include use var0 var1 var2 all0 all1 all2 ex0 ex1 ex2 let0 let1 let2 where in notin sub union inter root empty full \
    finite singleton true false mu nu if then else over by min max accept start buchi cobuchi parity";

/// Each symbol with the commands of LaTeX for it.
const SYMBOLS: [(&str, &[&str]); 33] = [
    ("∀", &["forall"]),
    ("∃", &["exists"]),
    ("¬", &["neg", "lnot"]),
    ("∧", &["land", "wedge"]),
    ("∨", &["lor", "vee"]),
    ("⊕", &["oplus"]),
    ("→", &["to", "rightarrow"]),
    ("⇒", &["implies", "Rightarrow"]),
    ("↔", &["leftrightarrow"]),
    ("⇔", &["iff", "Leftrightarrow"]),
    ("⊤", &["top"]),
    ("⊥", &["bot"]),
    ("∈", &["in"]),
    ("∉", &["notin"]),
    ("⊆", &["subseteq"]),
    ("⊊", &["subsetneq"]),
    ("⊈", &["nsubseteq"]),
    ("⊇", &["supseteq"]),
    ("⊋", &["supsetneq"]),
    ("∪", &["cup"]),
    ("∩", &["cap"]),
    ("∖", &["setminus"]),
    ("∅", &["emptyset", "varnothing"]),
    ("≠", &["ne", "neq"]),
    ("≤", &["le", "leq"]),
    ("≥", &["ge", "geq"]),
    ("⪯", &["preceq"]),
    ("ε", &["epsilon", "varepsilon"]),
    ("ω", &["omega"]),
    ("μ", &["mu"]),
    ("ν", &["nu"]),
    ("◇", &["Diamond"]),
    ("□", &["Box"]),
];

/// Something to put in at a cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What the user would type: a name, or a command such as `\forall`.
    pub label: String,
    /// What it puts in: the name, or the symbol.
    pub text: String,
    /// What it replaces, which ends at the cursor.
    pub range: Range<usize>,
    /// What it is.
    pub kind: Kind,
    /// Its declaration, as in [`Definition::text`]. It may be empty.
    pub detail: String,
    /// Its comment. It may be empty.
    pub comment: String,
}

impl Completion {
    fn word(word: &str, kind: Kind, range: &Range<usize>) -> Completion {
        let (label, text, range) = (word.to_owned(), word.to_owned(), range.clone());
        Completion { label, text, range, kind, detail: String::new(), comment: String::new() }
    }

    fn defined(definition: Definition, range: &Range<usize>) -> Completion {
        let Definition { name, kind, text, comment, .. } = definition;
        Completion { detail: text, comment, ..Completion::word(&name, kind, range) }
    }
}

impl Outline {
    /// All that may stand at this offset, for the editor to filter by what has been typed: symbols after a backslash,
    /// theories after `use`, and elsewhere the names in scope, the nearest first, and the keywords.
    pub fn completions(&self, offset: usize) -> Vec<Completion> {
        let text = self.text();
        let so_far = text.get(..offset).filter(|_| self.places.has_offset(offset)).and_then(typed);
        let Some(Typed { word_start, names }) = so_far else { return Vec::new() };
        let range = word_start..offset;
        if text[..word_start].strip_suffix('\\').is_some_and(|before| !before.ends_with('/')) {
            let symbols = symbols(&(word_start - 1..offset));
            // Otherwise the backslash is the difference of sets.
            if symbols.iter().any(|symbol| symbol.label.starts_with(&text[symbol.range.clone()])) {
                return symbols;
            }
        }
        if names.first().is_some_and(|first| &text[first.clone()] == "use") {
            return theories(&range);
        }

        let at = word_start as u32;
        let bound = self.binders(at).into_iter().rev().filter(|binder| binder.name.span.start != at);
        let mut declared: Vec<_> = self.survey.visible(at).filter_map(|name| self.declared_at(name)).collect();
        declared.sort_by(|a, b| a.name.cmp(&b.name));
        let definitions = bound.map(|binder| self.bound_by(&binder)).chain(declared);
        let mut completions: Vec<_> = definitions.map(|definition| Completion::defined(definition, &range)).collect();
        completions.extend(KEYWORDS.split_whitespace().map(|word| Completion::word(word, Kind::Keyword, &range)));
        if self.survey.statement_at(DOCUMENT, at).is_none() {
            // The statement does not parse yet, so any other name in it may be a variable.
            completions.extend(names.into_iter().map(|name| Completion::word(&text[name], Kind::Variable, &range)));
        }
        let mut seen = FxHashSet::default();
        completions.retain(|completion| seen.insert(completion.label.clone()));
        completions
    }
}

fn symbols(range: &Range<usize>) -> Vec<Completion> {
    let spelt = SYMBOLS.iter().flat_map(|&(symbol, commands)| commands.iter().map(move |command| (symbol, command)));
    let completion = |(symbol, command): (&str, _)| Completion {
        label: format!("\\{command}"),
        detail: symbol.to_owned(),
        ..Completion::word(symbol, Kind::Symbol, range)
    };
    spelt.map(completion).collect()
}

fn theories(range: &Range<usize>) -> Vec<Completion> {
    let completion = |theory: &standard::Standard| Completion {
        comment: opening_comment(theory.text),
        ..Completion::word(theory.name, Kind::Theory, range)
    };
    standard::all().iter().map(completion).collect()
}
