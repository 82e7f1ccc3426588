//! Regular sets as constants: regular expressions, and regular trees as systems of equations.

use rustc_hash::FxHashMap;

use super::{Checker, advise, counted, fail};
use crate::lower::Lowered;
use crate::regular::{Pattern, RegularSet};
use crate::span::Span;
use crate::syntax::Diagnostic;
use crate::syntax::limits::{PATTERN_BYTES, PATTERN_WORK};
use crate::syntax::tree::{ExprId, ExprKind, Name, Symbol};

/// The graph of a system of equations. Its vertices are the equations, `empty`, `full`, and then the nested terms.
struct System {
    equations: FxHashMap<Symbol, u32>,
    members: Vec<bool>,
    children: Vec<u32>,
}

impl Checker<'_> {
    pub(super) fn pattern(&self, span: Span) -> Lowered<RegularSet> {
        let inner = Span { start: span.start + 1, end: span.end - 1, ..span };
        let text = self.sources.text(inner);
        if text.len() > PATTERN_BYTES {
            return fail(span, format!("this regular expression is too long: the limit is {PATTERN_BYTES} bytes"));
        }
        let pattern = Pattern::parse(text, self.directions()).map_err(|fault| {
            let [start, end] = [fault.place.start, fault.place.end].map(|offset| inner.start + offset as u32);
            Diagnostic::error(Span { start, end, ..span }, fault.message)
        })?;
        let set = self.budget.attempt(PATTERN_WORK, || pattern.to_set(self.budget))?;
        set.map_or_else(|| fail(span, "too large: the automaton of this regular expression is past the limit"), Ok)
    }

    pub(super) fn regular_tree(&self, equations: &[(Name, ExprId)]) -> Lowered<RegularSet> {
        self.distinct(equations.iter().map(|equation| equation.0))?;
        let (count, width) = (equations.len(), usize::from(self.directions()));
        let mut system = System {
            equations: equations.iter().zip(0..).map(|(equation, vertex)| (equation.0.symbol, vertex)).collect(),
            members: (0..count + 2).map(|vertex| vertex == count + 1).collect(),
            children: (0..(count + 2) * width).map(|edge| (edge / width) as u32).collect(),
        };
        for (vertex, &(_, value)) in equations.iter().enumerate() {
            self.subtree(&mut system, vertex, value)?;
        }
        Ok(RegularSet::new(self.directions(), system.members, system.children))
    }

    /// Makes `vertex` stand for the term `id`.
    fn subtree(&self, system: &mut System, vertex: usize, id: ExprId) -> Lowered<()> {
        self.budget.spend(8)?;
        let (span, width) = (self.tree[id].span, usize::from(self.directions()));
        let (word, arguments) = match &self.tree[id].kind {
            ExprKind::Call(label, arguments) => (self.spelling(*label), Some(arguments)),
            _ => (self.spelling(self.bare_name(id)?), None),
        };
        system.members[vertex] = matches!(word, "in" | "full");
        let arguments = match (word, arguments) {
            ("full", None) if system.equations.contains_key(&self.bare_name(id)?.symbol) => {
                return advise(span, "`full` is also the name of an equation here", "give that equation another name");
            }
            ("empty" | "full", None) => return Ok(()),
            ("in" | "out", Some(arguments)) if arguments.len() == width => arguments,
            ("in" | "out", Some(arguments)) => {
                let expected = counted(width, "subtree");
                return fail(
                    span,
                    format!("`{word}` takes {expected}, one for each direction, not {}", arguments.len()),
                );
            }
            _ => {
                let help = "`in(…)` puts the node in the set and `out(…)` leaves it out, as in `a = in(empty, a)`";
                return advise(span, "expected `in(…)`, `out(…)`, `empty` or `full`", help);
            }
        };
        for (direction, &argument) in arguments.iter().enumerate() {
            system.children[vertex * width + direction] = self.child(system, argument)?;
        }
        Ok(())
    }

    fn child(&self, system: &mut System, id: ExprId) -> Lowered<u32> {
        let ExprKind::Name(name) = self.tree[id].kind else {
            let vertex = system.members.len();
            system.members.push(false);
            system.children.extend((0..self.directions()).map(|_| vertex as u32));
            self.subtree(system, vertex, id)?;
            return Ok(vertex as u32);
        };
        match (system.equations.get(&name.symbol), self.spelling(name)) {
            (Some(&vertex), _) => Ok(vertex),
            (None, word @ ("empty" | "full")) => Ok(system.equations.len() as u32 + u32::from(word == "full")),
            (None, word) => {
                let known = system.equations.keys().map(|&symbol| self.tree.spelling(symbol)).chain(["empty", "full"]);
                Err(Diagnostic::error(name.span, format!("no equation defines `{word}`")).suggest(word, known).into())
            }
        }
    }
}
