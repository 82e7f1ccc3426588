//! Cuts a text that may have errors into statements, so that a faulty one can be left out.
//!
//! A semicolon may be missing, and there may be prose between the statements. So where the text does not parse, a
//! statement also ends before anything that plainly starts another.

use std::ops::Range;

use super::pieces::{Role, pieces};
use super::token::{Lexeme, Token, tokens};

const DEFINING: [&str; 6] = ["pred", "macro", "automaton", "set", "const", "alphabet"];
/// The other words that start a statement, if they start a line and a name follows.
const OPENING: [&str; 9] = ["theorem", "lemma", "corollary", "nontheorem", "example", "use", "var0", "var1", "var2"];
/// The words that start a statement without which the others may mean something else.
const FRAMING: [&str; 6] = ["include", "assert", "defaultwhere1", "defaultwhere2", "allpos", "lastpos"];

/// A statement, or what stands where one should.
pub struct Fragment<'t> {
    /// With its semicolon.
    pub range: Range<usize>,
    /// The name that it defines, or seems to.
    pub defines: Option<&'t str>,
    /// Whether it is a named goal that parses.
    pub is_goal: bool,
    /// Whether the other statements may mean something else without it, as without a header or an assertion.
    pub frames_the_others: bool,
    /// Whether it ends only because the next one starts.
    pub is_cut_short: bool,
    /// Whether it starts with an operator, so that the semicolon before it has come too early.
    pub goes_on: bool,
    /// The names in it that it does not seem to bind, each with its place.
    pub free_names: Vec<(&'t str, Range<usize>)>,
}

/// Call it on a deep stack.
pub fn fragments(text: &str) -> Vec<Fragment<'_>> {
    let (lexemes, pieces) = (Vec::from_iter(tokens(text)), pieces(text));
    let position = |offset: usize| lexemes.partition_point(|lexeme| (lexeme.start as usize) < offset);
    let mut fragments = Vec::new();
    for (number, piece) in pieces.iter().enumerate() {
        let end = pieces.get(number + 1).map_or(text.len(), |next| next.range.start);
        let mut rest = &lexemes[position(piece.range.start)..position(end)];
        let is_faulty = matches!(piece.role, Role::Faulty(_) | Role::Unfinished);
        while !rest.is_empty() {
            let (length, is_cut_short) =
                if is_faulty { Words { text, lexemes: rest }.first_statement() } else { (rest.len(), false) };
            let own = Words { text, lexemes: rest.split_off(..length).unwrap_or_default() };
            fragments.push(Fragment {
                range: own.lexemes[0].start as usize..own.lexemes[length - 1].end as usize,
                defines: own.defined_name(),
                is_goal: piece.role == Role::Goal,
                frames_the_others: (0..length).any(|at| own.is_framing(at)),
                is_cut_short,
                goes_on: own.starts_with_an_operator(),
                free_names: own.free_names(),
            });
        }
    }
    fragments
}

/// Some tokens of a text.
struct Words<'t, 'l> {
    text: &'t str,
    lexemes: &'l [Lexeme],
}

impl<'t> Words<'t, '_> {
    fn token(&self, at: usize) -> Option<Token> {
        self.lexemes.get(at).map(|lexeme| lexeme.token)
    }

    fn range(&self, at: usize) -> Range<usize> {
        self.lexemes.get(at).map_or(0..0, |lexeme| lexeme.start as usize..lexeme.end as usize)
    }

    fn word(&self, at: usize) -> &'t str {
        &self.text[self.range(at)]
    }

    /// The first token does, and so does the end.
    fn starts_a_line(&self, at: usize) -> bool {
        at == 0 || at >= self.lexemes.len() || self.text[self.range(at - 1).end..self.range(at).start].contains('\n')
    }

    /// How many of these tokens, which do not parse, make up the first statement, and whether that is cut short.
    fn first_statement(&self) -> (usize, bool) {
        // The rules of an automaton end with semicolons too.
        let (has_rules, mut braces) = (self.word(0) == "automaton", 0usize);
        for (at, lexeme) in self.lexemes.iter().enumerate() {
            let opens =
                self.starts_a_line(at) && OPENING.contains(&self.word(at)) && self.token(at + 1) == Some(Token::Name);
            if at > 0 && (opens || self.starts_a_definition(at) || self.is_framing(at)) {
                return (at, true);
            }
            match lexeme.token {
                Token::OpenBrace if has_rules => braces += 1,
                Token::CloseBrace if braces == 1 => return (at + 1, false),
                Token::CloseBrace if braces > 1 => braces -= 1,
                Token::Semicolon if braces == 0 => return (at + 1, false),
                _ => {}
            }
        }
        (self.lexemes.len(), false)
    }

    fn starts_a_definition(&self, at: usize) -> bool {
        let has_head = self.token(at + 1) == Some(Token::Name) && ["(", "[", "=", ":"].contains(&self.word(at + 2));
        // `pred edge(var1, var1)` is a parameter.
        let is_parameter = matches!(self.token(at + 3), Some(Token::Var(_))) && [",", ")"].contains(&self.word(at + 4));
        DEFINING.contains(&self.word(at)) && has_head && !is_parameter
    }

    /// A header counts also if it is misspelt, as long as it stands alone.
    fn is_framing(&self, at: usize) -> bool {
        let word = self.word(at).to_ascii_lowercase();
        let is_logic = word.as_bytes().windows(3).any(|part| matches!(part, [b's', b'0'..=b'9', b's']));
        let is_header = is_logic && (self.word(at + 1) == ";" || self.starts_a_line(at + 1)) || word == "m2l";
        self.starts_a_line(at) && (is_header || FRAMING.contains(&&*word))
    }

    /// The name after a defining word in any case, or else the first one that has brackets and then `=` or `:=`.
    fn defined_name(&self) -> Option<&'t str> {
        let is_word = |at| self.token(at) == Some(Token::Name);
        if DEFINING.contains(&&*self.word(0).to_ascii_lowercase()) && is_word(1) {
            return Some(self.word(1));
        }
        let open = (1..self.lexemes.len()).find(|&at| self.token(at) == Some(Token::Open) && is_word(at - 1))?;
        let close = (open..self.lexemes.len()).find(|&at| self.token(at) == Some(Token::Close))?;
        ["=", ":"].contains(&self.word(close + 1)).then(|| self.word(open - 1))
    }

    fn starts_with_an_operator(&self) -> bool {
        use Token::{And, Arrow, Close, Iff, Implies, Inter, Or, Union, Xor};
        matches!(self.token(0), Some(And | Or | Xor | Implies | Arrow | Iff | Union | Inter | Close))
    }

    fn free_names(&self) -> Vec<(&'t str, Range<usize>)> {
        let (mut bound, mut free) = (Vec::new(), Vec::new());
        // Whether the names here are those of a list of parameters, or come straight after a binder.
        let (mut in_head, mut binding) = (self.starts_a_definition(0) && self.word(2) == "(", false);
        for (at, lexeme) in self.lexemes.iter().enumerate() {
            match lexeme.token {
                Token::Name if binding || in_head && ["(", ","].contains(&self.word(at.max(1) - 1)) => {
                    bound.push(self.word(at))
                }
                Token::Name => free.push((self.word(at), self.range(at))),
                Token::Comma => {}
                Token::Quantifier(_) | Token::Var(_) | Token::Let(_) => binding = true,
                other => (binding, in_head) = (false, in_head && other != Token::Close),
            }
        }
        bound.sort_unstable();
        free.retain(|(name, _)| bound.binary_search(name).is_err());
        free
    }
}
