//! The words around a cursor, in text that need not parse.

use std::ops::Range;

use super::token::{Lexeme, Token, tokens};

fn range(lexeme: Lexeme) -> Range<usize> {
    lexeme.start as usize..lexeme.end as usize
}

/// The name or the string that has this offset, or ends there.
pub fn word_at(text: &str, offset: usize) -> Option<Range<usize>> {
    let so_far = tokens(text).take_while(|lexeme| lexeme.start as usize <= offset);
    let words = so_far.filter(|lexeme| matches!(lexeme.token, Token::Name | Token::Text));
    words.last().map(range).filter(|word| offset <= word.end)
}

/// What has been typed of a statement.
pub struct Typed {
    /// The start of the word that the cursor ends, or the cursor itself if there is no such word.
    pub word_start: usize,
    /// The names of the statement before that word.
    pub names: Vec<Range<usize>>,
}

/// The last statement of the text before a cursor. `None` in a comment, a string or a regular expression.
pub fn typed(before: &str) -> Option<Typed> {
    // One more letter is a name, or the end of one, exactly where a name may be typed.
    let probe = format!("{before}x");
    let mut statement = Vec::new();
    for lexeme in tokens(&probe) {
        match lexeme.token {
            Token::Semicolon => statement.clear(),
            _ => statement.push(lexeme),
        }
    }
    let word = statement.pop().filter(|last| last.token == Token::Name && last.end as usize == probe.len())?;
    let names = statement.into_iter().filter(|lexeme| lexeme.token == Token::Name).map(range).collect();
    Some(Typed { word_start: word.start as usize, names })
}
