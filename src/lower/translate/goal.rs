//! Goals: their free variables, what is assumed of them, and the leading quantifiers of a sentence.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Translator;
use super::quantifier::Block;
use super::reading::Reading;
use crate::budget::Exhausted;
use crate::logic::{self, Formula, Goal, Kind, Name, NodeTerm, Outermost, SetTerm, Var};
use crate::lower::program::{Form, Id, Mention, Predicate, Proposition, Task, Variable};
use crate::lower::{Dialect, Lowered, Stop};
use crate::span::Span;
use crate::syntax::limits::EXPANSION;

/// The restriction of a free variable.
#[derive(Clone)]
pub struct Assumed {
    conditions: Vec<Formula>,
    unrestricted: Option<Span>,
}

impl Translator<'_> {
    pub(in crate::lower) fn goal(&mut self, task: &Task) -> Lowered<Goal> {
        self.bounded(|this| {
            // As in MONA, the bare goal and those of `verify` have all the declared variables.
            let declared = if task.claim.is_none() { &this.program.globals[..] } else { &[] };
            let globals =
                this.globals(task.mentions.iter().copied().chain(declared.iter().copied().map(Mention::Global)))?;
            match this.leading_quantifier(task.formula).filter(|_| globals.is_empty() && this.length.is_none()) {
                Some((quantifier, sign)) => this.sentence(quantifier, sign, task.span),
                None => {
                    let reading = this.formula(task.formula)?;
                    this.open_goal(Vec::new(), &globals, reading, task.span)
                }
            }
        })
    }

    /// The goal that has the parameters of a predicate as free variables.
    pub(in crate::lower) fn definition(&mut self, id: Id<Predicate>) -> Lowered<Goal> {
        self.bounded(|this| {
            let (program, mut variables, mut required) = (this.program, Vec::new(), Vec::new());
            for &parameter in &program[id].parameters {
                let binding = this.fresh(&program[parameter], program.header.weak);
                variables.push(logic::Variable { name: program[parameter].name.clone(), var: binding.var });
                this.introduce(parameter, binding, &mut required)?;
            }
            let body = this.formula(program[id].body)?;
            let reading = Reading::new(body.defined, this.builder.and(required.into_iter().chain([body.value]))?);
            let globals = this.globals([Mention::Predicate(id)])?;
            this.open_goal(variables, &globals, reading, program[id].span)
        })
    }

    /// Translates one goal within the limit on expansion: if rewriting takes too much of it, then without rewriting.
    fn bounded(&mut self, translate: impl Fn(&mut Self) -> Lowered<Goal>) -> Lowered<Goal> {
        let (program, tuning, budget) = (self.program, self.tuning, self.budget);
        let attempt = |translator: &mut Self| {
            translator.unrestricted = None;
            budget.attempt(EXPANSION, || match translate(translator) {
                Err(Stop::Limit(limit)) => Err(limit),
                other => Ok(other),
            })
        };
        if let Some(result) = attempt(self)? {
            return result;
        }
        // Free variables are numbered alike by every new translator, so the goals still agree on them.
        *self = Self::new(program, tuning, budget);
        let too_large = Exhausted::Size("with its predicates and terms written out, this goal is past the limit");
        attempt(&mut Self::new(program, tuning.without_rewriting(), budget))?.unwrap_or(Err(too_large.into()))
    }

    /// The free variables that `mentions` and the common part of all goals lead to, in the order of declaration.
    fn globals(&self, mentions: impl IntoIterator<Item = Mention>) -> Lowered<Vec<Id<Variable>>> {
        let mut pending: Vec<_> = mentions.into_iter().chain(self.program.common.iter().copied()).collect();
        let (mut globals, mut predicates) = (BTreeMap::new(), FxHashSet::default());
        while let Some(mention) = pending.pop() {
            self.budget.spend(1)?;
            match mention {
                Mention::Global(id) if globals.insert(id.index(), id).is_none() => {
                    pending.extend(&self.program[id].mentions)
                }
                Mention::Predicate(id) if predicates.insert(id.index()) => pending.extend(&self.program[id].mentions),
                _ => {}
            }
        }
        Ok(globals.into_values().collect())
    }

    /// The quantifier that a formula starts with, and whether an even number of negations stands before it.
    fn leading_quantifier(&self, mut id: Id<Proposition>) -> Option<(Id<Proposition>, bool)> {
        let mut sign = true;
        while let Form::Not(operand) = self.program[id].form {
            (id, sign) = (operand, !sign);
        }
        matches!(self.program[id].form, Form::Quantified { .. }).then_some((id, sign))
    }

    fn sentence(&mut self, quantifier: Id<Proposition>, sign: bool, span: Span) -> Lowered<Goal> {
        self.builder.set_origin(Some(self.program[quantifier].span));
        let (universal, Block { variables, vars, domain, body }) = self.block(quantifier)?;
        let mut assumptions: Vec<_> = body.defined.into_iter().collect();
        let restricted = assumptions.iter().any(|condition| vars.iter().any(|&var| condition.mentions(var)));
        assumptions.extend(domain.iter().filter(|_| restricted).cloned());
        let witnessed = self.builder.and(domain.into_iter().chain([body.value]))?;
        let names = variables.iter().map(|&variable| self.program[variable].name.clone());
        let variables = names.zip(vars).map(|(name, var)| logic::Variable { name, var }).collect();
        let outermost = if universal == sign { Outermost::Forall } else { Outermost::Exists };
        self.finish(outermost, variables, assumptions, witnessed.signed(outermost == Outermost::Exists), span)
    }

    fn open_goal(
        &mut self,
        mut variables: Vec<logic::Variable>,
        globals: &[Id<Variable>],
        reading: Reading,
        span: Span,
    ) -> Lowered<Goal> {
        self.builder.set_origin(Some(span));
        let mut assumptions: Vec<_> = reading.defined.into_iter().collect();
        for &global in globals {
            assumptions.extend(self.assumed(global)?);
            variables.push(logic::Variable { name: self.program[global].name.clone(), var: self.binding(global).var });
        }
        let vars: Vec<_> = variables.iter().map(|variable| variable.var).collect();
        if let Some(positions) = self.program.positions {
            self.confine(&vars, self.binding(positions).var, &mut assumptions)?;
        }
        if let Some(length) = self.length {
            for &var in &vars {
                assumptions.push(self.fits(var, length)?);
            }
            variables.push(logic::Variable { name: "length".into(), var: length });
        }
        self.finish(Outermost::Free, variables, assumptions, reading.value, span)
    }

    fn finish(
        &mut self,
        outermost: Outermost,
        mut variables: Vec<logic::Variable>,
        mut assumptions: Vec<Formula>,
        formula: Formula,
        span: Span,
    ) -> Lowered<Goal> {
        for &assertion in &self.program.assertions {
            assumptions.extend(self.restriction(assertion)?);
        }
        let mut copies: FxHashMap<Name, usize> = variables.iter().map(|variable| (variable.name.clone(), 0)).collect();
        for variable in &mut variables {
            let copy = copies.entry(variable.name.clone()).and_modify(|count| *count += 1).or_default();
            if *copy > 1 {
                let names = (*copy..).map(|number| Name::from(format!("{}_{number}", variable.name)));
                let name = names.into_iter().find(|name| !copies.contains_key(name)).unwrap_or_default();
                copies.insert(name.clone(), 1);
                variable.name = name;
            }
        }
        let (directions, assumption) = (self.program.header.directions, self.builder.and(assumptions)?);
        Ok(Goal { directions, outermost, variables, assumption, formula, unrestricted: self.unrestricted, span })
    }

    fn assumed(&mut self, global: Id<Variable>) -> Lowered<Vec<Formula>> {
        if !self.assumptions.contains_key(&global.index()) {
            let (outer, mut conditions) = (self.unrestricted.take(), Vec::new());
            self.introduce(global, self.binding(global).clone(), &mut conditions)?;
            let unrestricted = std::mem::replace(&mut self.unrestricted, outer);
            self.assumptions.insert(global.index(), Assumed { conditions, unrestricted });
        }
        let assumed = self.assumptions[&global.index()].clone();
        self.unrestricted = self.unrestricted.or(assumed.unrestricted);
        Ok(assumed.conditions)
    }

    /// The restrictions of the free variables among `vars`, and of those that these mention.
    pub(super) fn restrictions_of(&mut self, vars: &[Var]) -> Lowered<Vec<Formula>> {
        let (mut vars, mut conditions) = (vars.to_vec(), Vec::new());
        for &global in self.program.globals.iter().rev() {
            let var = self.binding(global).var;
            self.budget.spend(1 + vars.len() / 8)?;
            if vars.contains(&var) && !self.restricting.contains(&var) {
                self.restricting.push(var);
                conditions.extend(self.assumed(global)?);
                self.restricting.pop();
                if self.program.header.bounded
                    && self.program.positions.is_some_and(|all| all.index() == global.index())
                {
                    conditions.push(self.closed_upwards(var)?);
                }
                vars.extend(logic::vars_of(&conditions));
            }
        }
        Ok(conditions)
    }

    /// Says that the set `var` has the parent of each member.
    fn closed_upwards(&mut self, var: Var) -> Lowered<Formula> {
        let set = SetTerm::Var(var);
        let mut lower = set.clone();
        if self.program.universes.iter().any(|root| !root.is_empty()) {
            lower = lower.minus(SetTerm::nodes(self.roots(self.all_universes())));
        }
        let parents =
            SetTerm::union((0..self.program.header.directions).map(|direction| lower.clone().step(direction)));
        Ok(self.builder.subset(parents, set)?)
    }

    /// `allpos` and `lastpos`: `positions` is the word or the tree on which the free variables are written.
    fn confine(&mut self, vars: &[Var], positions: Var, assumptions: &mut Vec<Formula>) -> Lowered<()> {
        let all = if positions.kind() == Kind::Node {
            SetTerm::Between([NodeTerm::ROOT, NodeTerm::var(positions)].into())
        } else {
            assumptions.extend([self.closed_upwards(positions)?, self.builder.finite(SetTerm::Var(positions))?]);
            SetTerm::Var(positions)
        };
        if self.program.header.bounded && self.program.dialect == Dialect::Classical {
            assumptions.push(!self.builder.subset(all.clone(), SetTerm::Empty)?);
        }
        for &var in vars {
            assumptions.push(self.within(var, all.clone())?);
        }
        if let Some(length) = self.length {
            let var = self.builder.variable(Kind::Node, "x");
            let (inside, member) = (self.fits(var, length)?, self.within(var, all)?);
            let same = self.builder.implies(inside, member)?;
            assumptions.push(self.builder.forall(&[var], same)?);
        }
        Ok(())
    }
}
