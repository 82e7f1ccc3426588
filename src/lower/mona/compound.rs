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
        let passed = Vec::from_iter(parameters.iter().copied().zip(values));
        if !quantified.is_empty() && self.call_depends_on_length(values, &body) {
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

    fn call_depends_on_length(&self, values: &[Value], body: &Reading) -> bool {
        let Some(length) = self.length else { return false };
        let mentions_length = |value: &Value| {
            value.conditions.mentions(length)
                || matches!(value.term, classical::Argument::Boolean(own) if self.writer.mentions(own).contains(&length))
        };
        self.depends_on_length(body) || values.iter().any(mentions_length)
    }

    /// Writes out the quantifiers of a call, since each may lengthen the word. An argument sees the word that its own
    /// quantifier and those of the earlier ones choose.
    fn quantify_in_turn(
        &mut self,
        passed: &[(Id<classical::Variable>, &Value)],
        quantified: &[Id<classical::Variable>],
        mut body: Reading,
    ) -> Lowered<Reading> {
        for &(parameter, value) in passed.iter().rev() {
            self.budget.spend(quantified.len() + body.conditions.len())?;
            body.conditions.unite([value.conditions.clone()]);
            if quantified.contains(&parameter) {
                let equation = self.writer.equation(parameter, value.term)?;
                body.value = self.writer.and(vec![equation, body.value])?;
                if self.depends_on_length(&body) {
                    self.require_finite(value.term)?;
                }
                let (substituted, domain) = Default::default();
                body = self.exists(Block { variables: vec![parameter], substituted, domain, body })?;
            }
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
