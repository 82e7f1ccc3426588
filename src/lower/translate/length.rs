//! MONA's `prefix`, the one construct whose truth depends on the length of the word that encodes the variables.
//!
//! The length is a free node variable above all positions of all variables. A quantifier may need a longer word for its
//! values, so it also quantifies a length that is no shorter.

use super::Translator;
use super::quantifier::Block;
use super::reading::{Conditions, Reading};
use crate::logic::{Formula, Kind, NodeTerm, SetTerm, Term, Var, vars_of};
use crate::lower::Lowered;
use crate::lower::program::{Id, Proposition};

impl Translator<'_> {
    pub(super) fn depends_on_length(&self, reading: &Reading) -> bool {
        self.length.is_some_and(|length| reading.mentions(length))
    }

    /// Says that the positions of `var` lie in a word of this length.
    pub(super) fn fits(&mut self, var: Var, length: Var) -> Lowered<Formula> {
        self.of_all_nodes(var, |builder, node| Ok(builder.proper_prefix(node, NodeTerm::var(length))?))
    }

    pub(super) fn lengthen(&mut self, block: &mut Block) -> Lowered<()> {
        let Some(length) = self.length else { return Ok(()) };
        if !self.depends_on_length(&block.body) && !block.domain.iter().any(|formula| formula.mentions(length)) {
            return Ok(());
        }
        let longer = self.builder.variable(Kind::Node, "length");
        let mut stretch = |formula: &Formula| self.builder.substitute(formula, length, &Term::var(longer));
        block.body.value = stretch(&block.body.value)?;
        block.body.defined = block.body.defined.formulas().iter().map(&mut stretch).collect::<Result<_, _>>()?;
        block.domain = block.domain.iter().map(&mut stretch).collect::<Result<_, _>>()?;
        block.domain.push(self.builder.prefix(NodeTerm::var(length), NodeTerm::var(longer))?);
        for &var in block.vars.iter().filter(|&&var| block.body.mentions(var)) {
            block.domain.push(self.fits(var, longer)?);
        }
        block.vars.push(longer);
        Ok(())
    }

    /// True if the sets can be continued beyond the word so that the operand is true; otherwise like the operand.
    pub(super) fn prefix(&mut self, operand: Id<Proposition>) -> Lowered<Reading> {
        let length = self.length.expect("a program that uses `prefix` has a length");
        let Reading { defined, value, .. } = self.formula(operand)?;
        let (markers, mut conditions): (Vec<_>, Vec<_>) =
            defined.into_iter().partition(|condition| self.is_marker(condition));
        let restrictions = self.restrictions_of(&vars_of(conditions.iter().chain([&value])))?;
        conditions.extend(restrictions);
        let has_value = self.builder.and(conditions)?;
        let holds = self.builder.and([has_value.clone(), value])?;
        let longer = self.builder.variable(Kind::Node, "length");
        let mut parts = vec![self.builder.prefix(NodeTerm::var(length), NodeTerm::var(longer))?];
        let (mut old, mut new) = (vec![length], vec![longer]);
        for &var in holds.vars().iter().filter(|var| var.kind() > Kind::Node) {
            let (continued, position) =
                (self.builder.variable(Kind::Finite, "Longer"), self.builder.variable(Kind::Node, "x"));
            let at = || NodeTerm::var(position);
            let before = [
                self.builder.member(at(), &SetTerm::Var(continued))?,
                self.builder.proper_prefix(at(), NodeTerm::var(length))?,
            ];
            let sides = (self.builder.and(before)?, self.builder.member(at(), &SetTerm::Var(var))?);
            let agree = self.builder.iff(sides.0, sides.1)?;
            parts.extend([self.builder.forall(&[position], agree)?, self.fits(continued, longer)?]);
            old.push(var);
            new.push(continued);
        }
        parts.push(self.builder.apply(&holds, &old, new.iter().copied().map(Term::var).collect())?);
        let continuation = self.builder.and(parts)?;
        let value = self.builder.exists(&new, continuation)?;
        let defined: Conditions = markers.into_iter().chain([self.builder.or([value.clone(), has_value])?]).collect();
        Ok(Reading::new(defined, value))
    }
}
