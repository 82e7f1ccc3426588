//! Cuts a text that may have errors into statements, so that a faulty one can be left out.
//!
//! A semicolon may be missing, so a statement also ends before a line that plainly starts another.

use std::ops::Range;

use super::pieces::{Role, pieces};
use super::token::{Lexeme, Token, tokens};

/// The words that, at the start of a line and before a name, start a definition or a goal.
const DEFINING: [&str; 6] = ["pred", "macro", "automaton", "set", "const", "alphabet"];
const CLAIMING: [&str; 5] = ["theorem", "lemma", "corollary", "nontheorem", "example"];
/// The words that start a statement which changes the meaning of all others.
const ASSUMING: [&str; 5] = ["assert", "defaultwhere1", "defaultwhere2", "allpos", "lastpos"];

/// A statement, or what stands where one should.
pub struct Fragment<'t> {
    /// With its semicolon.
    pub range: Range<usize>,
    pub defines: Option<&'t str>,
    /// Whether the other statements mean something else without it.
    pub is_assumption: bool,
    /// Whether it ends only because the next one starts.
    pub is_cut_short: bool,
    /// The names in it, each with its place.
    pub names: Vec<(&'t str, Range<usize>)>,
}

/// Call it on a deep stack.
pub fn fragments(text: &str) -> Vec<Fragment<'_>> {
    let (lexemes, pieces) = (Vec::from_iter(tokens(text)), pieces(text));
    let word = |lexeme: &Lexeme| &text[lexeme.start as usize..lexeme.end as usize];
    let position = |offset: usize| lexemes.partition_point(|lexeme| (lexeme.start as usize) < offset);
    let mut fragments = Vec::new();
    for (number, piece) in pieces.iter().enumerate() {
        let end = pieces.get(number + 1).map_or(text.len(), |next| next.range.start);
        let own = &lexemes[position(piece.range.start)..position(end)];
        let opens = |&at: &usize| {
            let (keyword, is_before_name) =
                (word(&own[at]), own.get(at + 1).is_some_and(|next| next.token == Token::Name));
            let starts_line = text[own[at - 1].end as usize..own[at].start as usize].contains('\n');
            // After a comma or a bracket, `pred` starts a parameter.
            let is_parameter = matches!(own[at - 1].token, Token::Comma | Token::Open);
            starts_line
                && is_before_name
                && !is_parameter
                && (DEFINING.contains(&keyword) || CLAIMING.contains(&keyword))
        };
        let is_faulty = matches!(piece.role, Role::Faulty(_) | Role::Unfinished);
        let mut cuts = vec![0];
        cuts.extend((1..own.len()).filter(|_| is_faulty).filter(opens).chain([own.len()]));
        for (part, is_cut_short) in cuts.windows(2).map(|ends| (&own[ends[0]..ends[1]], ends[1] < own.len())) {
            let (Some(first), Some(last)) = (part.first(), part.last()) else { continue };
            let names = part.iter().filter(|lexeme| lexeme.token == Token::Name);
            fragments.push(Fragment {
                range: first.start as usize..last.end as usize,
                defines: part.get(1).filter(|_| DEFINING.contains(&word(first))).map(word),
                is_assumption: ASSUMING.contains(&word(first)) || piece.role == Role::Header,
                is_cut_short,
                names: names.map(|name| (word(name), name.start as usize..name.end as usize)).collect(),
            });
        }
    }
    fragments
}
