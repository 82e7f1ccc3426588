//! The actions of the grammar: they add to the tree and watch its height.

use unicode_normalization::UnicodeNormalization;

use super::limits::NESTING;
use super::tree::{Chain, Expr, ExprId, ExprKind, Name, Tree};
use crate::span::{FileId, Span};

pub struct Grower<'a> {
    pub tree: &'a mut Tree,
    pub file: FileId,
    pub text: &'a str,
    /// The first expression that is nested too deeply.
    pub too_deep: Option<Span>,
}

pub fn append<T>(mut list: Vec<T>, last: T) -> Vec<T> {
    list.push(last);
    list
}

impl Grower<'_> {
    pub fn span(&self, start: u32, end: u32) -> Span {
        Span { file: self.file, start, end }
    }

    pub fn word(&mut self, start: u32, spelling: &str, end: u32) -> Name {
        Name { symbol: self.tree.intern(spelling), span: self.span(start, end) }
    }

    /// Names that look the same are the same, however their accents and primes are encoded.
    pub fn name(&mut self, start: u32, end: u32) -> Name {
        let text = &self.text[start as usize..end as usize];
        if text.is_ascii() {
            return self.word(start, text, end);
        }
        self.word(start, &text.replace(['’', '′'], "'").nfc().collect::<String>(), end)
    }

    /// The content of a string.
    pub fn quoted(&mut self, start: u32, end: u32) -> Name {
        let mut content = self.text[start as usize..end as usize].chars();
        content.next();
        content.next_back();
        self.word(start, content.as_str(), end)
    }

    pub fn add(&mut self, start: u32, kind: ExprKind, end: u32) -> ExprId {
        let height = kind.children().iter().map(|&child| self.tree[child].height + 1).max().unwrap_or(0);
        let span = self.span(start, end);
        self.watch(height, span);
        self.tree.expressions.push(Expr { kind, span, height });
        ExprId(self.tree.expressions.len() as u32 - 1)
    }

    /// Joins `left` and `right`, in the list of `left` if it is a chain of the same operator.
    pub fn chain(&mut self, start: u32, operator: Chain, left: ExprId, right: ExprId, end: u32) -> ExprId {
        let (height, span) = (self.tree[right].height + 1, self.span(start, end));
        let expr = &mut self.tree.expressions[left.0 as usize];
        // Brackets on the left matter only to the one operator that groups to the right.
        let regroups = operator == Chain::Implies && expr.span.start != start;
        match &mut expr.kind {
            ExprKind::Chain(same, operands) if *same == operator && !regroups => {
                operands.push(right);
                (expr.span, expr.height) = (span, expr.height.max(height));
                self.watch(height, span);
                left
            }
            _ => self.add(start, ExprKind::Chain(operator, vec![left, right]), end),
        }
    }

    fn watch(&mut self, height: u32, span: Span) {
        if height > NESTING {
            self.too_deep.get_or_insert(span);
        }
    }
}
