//! The body of a quantifier as a tree of connectives, for an engine that would rather see it whole.

use super::{Compiler, placed};
use crate::automata::Junction;
use crate::budget::Limited;
use crate::decide::algebra::{Algebra, Combination};
use crate::logic::{Formula, Shape, Var};

impl<A: Algebra> Compiler<'_, A> {
    /// `body` with an automaton for each quantifier and atom at its top, unless there are too many of those.
    pub(super) fn combination(&mut self, body: &Formula) -> Limited<Option<Combination<A::Automaton>>> {
        let mut room = self.env.context.thresholds().combined_operands;
        if !fits(body, &mut room) {
            return Ok(None);
        }
        self.combine(body, body.vars()).map(Some)
    }

    fn combine(&mut self, formula: &Formula, vars: &[Var]) -> Limited<Combination<A::Automaton>> {
        if is_operand(formula) {
            return Ok(Combination::Operand(placed(self.compile(formula)?, formula, vars)));
        }
        let (sign, operands) = (!formula.is_negated(), formula.operands());
        if let (Shape::Iff(_), [left, right]) = (formula.shape(), &operands[..]) {
            let mut case = |holds: bool| -> Limited<_> {
                let sides = [left.clone().signed(holds), right.clone().signed(holds == sign)];
                Ok(Combination::Junction(
                    Junction::And,
                    vec![self.combine(&sides[0], vars)?, self.combine(&sides[1], vars)?],
                ))
            };
            return Ok(Combination::Junction(Junction::Or, vec![case(true)?, case(false)?]));
        }
        let parts = operands.into_iter().map(|part| self.combine(&part.signed(sign), vars)).collect::<Limited<_>>()?;
        Ok(Combination::Junction(if sign { Junction::And } else { Junction::Or }, parts))
    }
}

/// A formula without quantifiers has a small automaton, and is best left whole.
fn is_operand(formula: &Formula) -> bool {
    let is_connective = matches!(formula.shape(), Shape::And(_) | Shape::Iff(_));
    !is_connective || (formula.widest_quantifier().is_none() && !formula.has_fixpoint_or_machine())
}

/// Whether the combination has at most `room` operands, which it takes from there.
fn fits(formula: &Formula, room: &mut usize) -> bool {
    if is_operand(formula) {
        let Some(rest) = room.checked_sub(1) else { return false };
        *room = rest;
        return true;
    }
    let copies = if matches!(formula.shape(), Shape::Iff(_)) { 2 } else { 1 };
    (0..copies).all(|_| formula.shape().parts().iter().all(|part| fits(part, room)))
}
