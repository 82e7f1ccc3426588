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

/// A parameter with its argument.
#[derive(Clone, Copy)]
struct Passed<'v> {
    parameter: Id<classical::Variable>,
    value: &'v Value,
    /// Whether MONA has a quantifier for it.
    is_quantified: bool,
}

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
        let mut passed = self.passed(predicate, parameters, values, &body);
        if passed.iter().any(|own| own.is_quantified)
            && (self.depends_on_length(&body) || values.iter().any(|own| self.has_length(own)))
        {
            // The first argument of a call is the outermost, but the last of a `let`.
            if predicate.kind != PredicateKind::Let {
                passed.reverse();
            }
            return Ok((self.quantify_in_turn(&passed, body)?, Vec::new()));
        }
        passed.retain(|own| own.is_quantified);
        let body = self.restrict_compound_arguments(&passed, body)?;
        Ok((body, values.iter().map(|value| value.conditions.clone()).collect()))
    }

    /// A call quantifies the parameters with compound arguments. A `let` quantifies all, and the optimiser undoes that
    /// for a variable unless a restriction has an equation.
    fn passed<'v>(
        &self,
        predicate: &Predicate,
        parameters: &[Id<classical::Variable>],
        values: &'v [Value],
        body: &Reading,
    ) -> Vec<Passed<'v>> {
        let is_kept = self.source.keeps_equations
            && predicate.parameters.iter().any(|&own| self.source[own].dialect == Dialect::Mona);
        let passed = |(&parameter, value): (_, &'v Value)| {
            let is_quantified = as_variable(value.term).is_none()
                || predicate.kind == PredicateKind::Let
                    && (is_kept || body.conditions.may_equate(parameter, &self.writer));
            Passed { parameter, value, is_quantified }
        };
        parameters.iter().zip(values).map(passed).collect()
    }

    fn has_length(&self, value: &Value) -> bool {
        self.length.is_some_and(|length| value.conditions.mentions(length))
            || matches!(value.term, classical::Argument::Boolean(formula) if self.mentions_length(formula))
    }

    /// Writes out the quantifiers that may lengthen the word, from the innermost. An argument sees the word that its
    /// own quantifier and those around it choose.
    fn quantify_in_turn(&mut self, passed: &[Passed], mut body: Reading) -> Lowered<Reading> {
        // This is asked of the body alone, before any argument has brought the length into it.
        let mut finite = Vec::with_capacity(passed.len());
        for own in passed {
            self.budget.spend(passed.len() + body.conditions.len())?;
            finite.push(own.is_quantified && self.fits_a_word(own.parameter, own.value.term, &body)?);
        }
        for (&own, is_finite) in passed.iter().zip(finite) {
            self.budget.spend(passed.len() + body.conditions.len())?;
            body.conditions.unite([own.value.conditions.clone()]);
            if is_finite && (self.depends_on_length(&body) || self.has_length(own.value)) {
                let equation = self.writer.equation(own.parameter, own.value.term)?;
                body.value = self.writer.and(vec![equation, body.value])?;
                let (substituted, domain) = Default::default();
                body = self.exists(Block { variables: vec![own.parameter], substituted, domain, body })?;
            } else if own.is_quantified {
                body = self.restrict_compound_arguments(&[own], body)?;
            }
        }
        Ok(body)
    }

    /// Does without the quantifiers of these. If an argument breaks the conditions on its parameter and another value
    /// meets them, the call is false rather than without a value.
    fn restrict_compound_arguments(&mut self, quantified: &[Passed], mut body: Reading) -> Lowered<Reading> {
        let parameters = Vec::from_iter(quantified.iter().map(|passed| passed.parameter));
        let mut own = body.conditions.take_mentioning(&parameters);
        if !own.is_empty() {
            let mut conjuncts = self.writer.calls(&own)?;
            conjuncts.push(body.value);
            body.value = self.writer.and(conjuncts)?;
            for passed in quantified {
                own.extend(self.in_universes(passed.parameter, passed.value.universes)?);
            }
            body.conditions.add([self.writer.satisfiable(&parameters, &own)?]);
        }
        Ok(body)
    }
}
