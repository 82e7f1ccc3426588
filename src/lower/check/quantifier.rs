//! Quantifiers and comprehensions.
//!
//! | written | becomes |
//! |---|---|
//! | `∃!x F` | `∃y ∀x (F ↔ x = y)` |
//! | `∃!x F`, where `F` may lack a value | `∃x F ∧ ∃y ∀x (F → x = y)` |
//! | `∃^ω x F` | `~finite({x: F})` |
//! | `∀^ω x F` | `finite({x: ~F})` |

use super::binder::Bound;
use super::formula::Sorted;
use super::scope::Entity;
use super::{Checker, advise};
use crate::lower::arena::{Arena, Id};
use crate::lower::program::{Connective, Form, Proposition, Role, Set, Variable};
use crate::lower::{Lowered, Sort};
use crate::span::Span;
use crate::syntax::Diagnostic;
use crate::syntax::tree::{Bindings, Count, ExprId, ExprKind, Quantifier, Range, Relation};

impl Checker<'_> {
    pub(super) fn quantified(
        &mut self,
        quantifier: Quantifier,
        list: &Bindings,
        body: ExprId,
        span: Span,
    ) -> Lowered<Sorted> {
        if list.variables.iter().any(|binding| matches!(binding.range, Range::Numbers(..))) {
            return self.finite_junction(quantifier, list, body, span);
        }
        let Quantifier { universal, sort, count } = quantifier;
        let mut bound = self.bindings(|_| sort, list, Role::Quantified)?;
        if count == Count::Plain && universal == self.locals.position.negated {
            self.attach_hints(list, &bound)?;
        }
        let (first_use, mut formula) = (self.locals.uses.len(), self.formula(body)?);
        self.locals.unbind(list.variables.len());
        if list.is_dotted {
            self.warn_of_long_reach(list, &bound.variables, body, first_use, span)?;
        }
        if !bound.guards.is_empty() {
            let operands = std::mem::take(&mut bound.guards).into_iter().chain([formula]).collect();
            let connective = if universal { Connective::Implies } else { Connective::And };
            formula = self.proposition(Form::Connective(connective, operands), span);
        }
        let form = match (count, &bound.variables[..]) {
            (Count::Plain | Count::Unique, []) => return Ok(Sorted::Formula(formula)),
            (Count::Plain, _) => Form::Quantified { universal, variables: bound.variables, body: formula },
            (Count::Unique, _) => self.exactly_one(&bound, formula, body, span)?,
            (Count::Infinite, &[node]) if self.state.program[node].sort == Sort::Node => {
                let sought = if universal { self.proposition(Form::Not(formula), span) } else { formula };
                let is_finite = Form::Finite(self.state.program.add(Set::Comprehension(node, sought)));
                if universal { is_finite } else { Form::Not(self.proposition(is_finite, span)) }
            }
            (Count::Infinite, _) => {
                let help = "it takes one variable for nodes, as in `∃^ω x (x ∈ X)`";
                return advise(span, "this quantifier counts nodes", help);
            }
        };
        Ok(Sorted::Formula(self.proposition(form, span)))
    }

    /// Takes its `where` from a quantified variable, to be read classically.
    fn restriction_as_guard(&mut self, variable: Id<Variable>) -> Option<Id<Proposition>> {
        let defaults_apply = self.defaults_apply;
        let own = self.edit(variable);
        let restriction = own.restriction.take()?;
        own.companions.clear();
        (own.has_guard, own.takes_default) = (true, defaults_apply);
        Some(restriction)
    }

    /// `written` is the text of the formula.
    fn exactly_one(&mut self, bound: &Bound, formula: Id<Proposition>, written: ExprId, span: Span) -> Lowered<Form> {
        if self.state.setting.theory.is_none() {
            self.state.first_unique_existence.get_or_insert(span);
            self.state.counts_classically |= !self.state.has_conditions;
        }
        let (mut conditions, mut copies, mut equations) = (Vec::new(), Vec::new(), Vec::new());
        for &variable in &bound.variables {
            let own = self.value_of(Entity::Variable(variable), span)?;
            if let Some(set) = self.edit(variable).bound.take() {
                let relation = if matches!(own, Sorted::Node(_)) { Relation::In } else { Relation::Sub };
                let is_within = self.relate(relation, [(own, written), (Sorted::Set(set), written)], span)?;
                conditions.push(self.proposition(is_within, span));
            }
            conditions.extend(self.restriction_as_guard(variable));
            let copy = self.add_variable(self.state.program[variable].clone())?;
            let other = self.value_of(Entity::Variable(copy), span)?;
            let equation = self.relate(Relation::Equal, [(own, written), (other, written)], span)?;
            equations.push(self.proposition(equation, span));
            copies.push(copy);
        }
        for member in Vec::from_iter(bound.entities.iter().flat_map(|&entity| self.members(entity))) {
            if let Entity::Labelling(labelling) = member {
                conditions.extend(self.is_canonical(labelling, span)?);
            }
        }
        conditions.push(formula);
        let sides = vec![self.all_of(conditions, span), self.all_of(equations, span)];
        let (holds, connective) =
            (sides[0], if self.state.has_conditions { Connective::Implies } else { Connective::Iff });
        let body = self.proposition(Form::Connective(connective, sides), span);
        let body =
            self.proposition(Form::Quantified { universal: true, variables: bound.variables.clone(), body }, span);
        let only = Form::Quantified { universal: false, variables: copies, body };
        if connective == Connective::Iff {
            return Ok(only);
        }
        let some = Form::Quantified { universal: false, variables: bound.variables.clone(), body: holds };
        Ok(Form::Connective(Connective::And, vec![self.proposition(some, span), self.proposition(only, span)]))
    }

    pub(super) fn comprehension(&mut self, list: &Bindings, body: ExprId, span: Span) -> Lowered<Set> {
        if list.variables.len() != 1 {
            let help = "a set has one variable, as in `{x: …}`; with several, this can only be the argument for a `pred` parameter";
            return advise(span, "there are no sets of pairs", help);
        }
        self.locals.position.detours += 1;
        let node = self.bindings(|_| Some(Sort::Node), list, Role::Quantified)?.variables[0];
        let body = self.formula(body)?;
        self.locals.unbind(1);
        self.locals.position.detours -= 1;
        Ok(Set::Comprehension(node, body))
    }

    /// `∀x. (F) → G` is `∀x (F → G)`. If `G` does not use `x`, the author probably meant `∀x (F) → G`.
    fn warn_of_long_reach(
        &mut self,
        list: &Bindings,
        variables: &[Id<Variable>],
        body: ExprId,
        first_use: usize,
        whole: Span,
    ) -> Lowered<()> {
        let span = self.tree[body].span;
        // A body in brackets of its own ends before the quantifier does.
        if !matches!(self.tree[body].kind, ExprKind::Chain(..)) || span.end < whole.end {
            return Ok(());
        }
        let Some(length) = bracketed(self.sources.text(span)) else { return Ok(()) };
        self.budget.spend(length / 8 + (self.locals.uses.len() - first_use) / 4)?;
        let end = span.start + length as u32;
        let is_own = |variable: &Id<Variable>| variables.binary_search(variable).is_ok();
        if end == span.end || self.locals.uses[first_use..].iter().any(|(variable, at)| *at >= end && is_own(variable))
        {
            return Ok(());
        }
        let names = Vec::from_iter(list.names().map(|name| self.spelling(name))).join("`, `");
        let rest = self.sources.text(Span { start: end, ..span });
        let place = Span { start: span.end - rest.trim_start().len() as u32, ..span };
        let warning = Diagnostic::warning(place, format!("the quantifier over `{names}` reaches past its bracket"));
        let help = "with a dot it reaches as far right as it can; leave out the dot to end it at the bracket, or write \
            `:` for the dot if this is meant";
        self.remark(warning.label("this is in its scope, but does not use it").help(help));
        Ok(())
    }
}

/// The length of the bracket that a text starts with, perhaps after negations.
fn bracketed(text: &str) -> Option<usize> {
    let start = text.len() - text.trim_start_matches(['~', '!', '¬', ' ']).strip_prefix('(')?.len();
    let mut depth = 1;
    let is_last = |character: char| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    };
    Some(start + text[start..].find(is_last)? + 1)
}
