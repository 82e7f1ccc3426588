//! Compound arguments of predicates. MONA reads `p(t)` as `ex y: y = t & p(y)`, which differs from putting `t` for `y`
//! where `y` has a restriction, or the quantifier lengthens the word.

use super::call::Value;
use super::pass::Pass;
use super::quantifier::Block;
use super::reading::{Conditions, Reading};
use super::writer::as_variable;
use crate::lower::arena::Id;
use crate::lower::program::{Predicate, PredicateKind};
use crate::lower::{Dialect, Lowered, classical};

impl Pass<'_> {
    /// The `body` of a predicate or a `let`, still over its parameters, as the `values` passed for them make it. Also
    /// the conditions of those values that it has not taken in.
    pub(super) fn with_arguments(
        &mut self,
        predicate: &Predicate,
        parameters: &[Id<classical::Variable>],
        values: &[Value],
        body: Reading,
    ) -> Lowered<(Reading, Vec<Conditions>)> {
        let quantified = self.quantified_parameters(predicate, parameters, values, &body);
        let mut passed = Vec::from_iter(parameters.iter().copied().zip(values));
        if !quantified.is_empty() && (self.depends_on_length(&body) || values.iter().any(|own| self.has_length(own))) {
            // The first argument of a call is the outermost, but the last of a `let`.
            if predicate.kind != PredicateKind::Let {
                passed.reverse();
            }
            return Ok((self.quantify_in_turn(&passed, &quantified, body)?, Vec::new()));
        }
        let body = self.restrict_compound_arguments(&passed, &quantified, body)?;
        Ok((body, values.iter().map(|value| value.conditions.clone()).collect()))
    }

    /// Those with compound arguments. A `let` quantifies all, and the optimiser undoes that for a variable unless a
    /// restriction has an equation.
    fn quantified_parameters(
        &self,
        predicate: &Predicate,
        parameters: &[Id<classical::Variable>],
        values: &[Value],
        body: &Reading,
    ) -> Vec<Id<classical::Variable>> {
        let is_kept = self.source.keeps_equations
            && predicate.parameters.iter().any(|&own| self.source[own].dialect == Dialect::Mona);
        let is_quantified = |&(parameter, value): &(_, &Value)| {
            as_variable(value.term).is_none()
                || predicate.kind == PredicateKind::Let
                    && (is_kept || body.conditions.may_equate(parameter, &self.writer))
        };
        parameters.iter().copied().zip(values).filter(is_quantified).map(|(parameter, _)| parameter).collect()
    }

    fn has_length(&self, value: &Value) -> bool {
        self.length.is_some_and(|length| {
            value.conditions.mentions(length)
                || matches!(value.term, classical::Argument::Boolean(own) if self.writer.mentions(own).contains(&length))
        })
    }

    /// Writes out the quantifiers that may lengthen the word, from the innermost. An argument sees the word that its own
    /// quantifier and those around it choose.
    fn quantify_in_turn(
        &mut self,
        passed: &[(Id<classical::Variable>, &Value)],
        quantified: &[Id<classical::Variable>],
        mut body: Reading,
    ) -> Lowered<Reading> {
        let mut finite = Vec::with_capacity(passed.len());
        for &(parameter, value) in passed {
            self.budget.spend(quantified.len() + body.conditions.len())?;
            finite.push(quantified.contains(&parameter) && self.fits_a_word(parameter, value.term, &body)?);
        }
        for (&(parameter, value), is_finite) in passed.iter().zip(finite) {
            self.budget.spend(quantified.len() + body.conditions.len())?;
            body.conditions.unite([value.conditions.clone()]);
            if !quantified.contains(&parameter) {
                continue;
            }
            body = if is_finite && (self.depends_on_length(&body) || self.has_length(value)) {
                let equation = self.writer.equation(parameter, value.term)?;
                body.value = self.writer.and(vec![equation, body.value])?;
                let (substituted, domain) = Default::default();
                self.exists(Block { variables: vec![parameter], substituted, domain, body })?
            } else {
                self.restrict_compound_arguments(&[(parameter, value)], &[parameter], body)?
            };
        }
        Ok(body)
    }

    /// Does without those quantifiers. If an argument breaks the conditions on its parameter and another value meets
    /// them, the call is false rather than without a value.
    fn restrict_compound_arguments(
        &mut self,
        passed: &[(Id<classical::Variable>, &Value)],
        quantified: &[Id<classical::Variable>],
        mut body: Reading,
    ) -> Lowered<Reading> {
        let mut own = body.conditions.take_mentioning(quantified);
        if !own.is_empty() {
            let mut conjuncts = self.writer.calls(&own)?;
            conjuncts.push(body.value);
            body.value = self.writer.and(conjuncts)?;
            let mut remaining = quantified.iter().peekable();
            for &(parameter, value) in passed {
                if remaining.next_if_eq(&&parameter).is_some() {
                    own.extend(self.in_universes(parameter, value.universes)?);
                }
            }
            body.conditions.add([self.writer.satisfiable(quantified, &own)?]);
        }
        Ok(body)
    }
}
