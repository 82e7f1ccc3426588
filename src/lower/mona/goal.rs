//! Goals: their free variables, what is assumed of them, and the leading quantifiers of a sentence.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::pass::Pass;
use super::quantifier::Block;
use super::reading::{Conditions, Reading};
use super::writer::Application;
use crate::budget::Limited;
use crate::logic::{Kind, Name, Outermost};
use crate::lower::arena::{Arena, Id};
use crate::lower::classical::{self, Formula, Goal, Node, Set};
use crate::lower::program::{Form, Mention, Predicate, Proposition, Reach, Task, Variable};
use crate::lower::{Dialect, Lowered};
use crate::regular::Path;
use crate::span::Span;
use crate::syntax::tree::Modality;

impl Pass<'_> {
    pub(in crate::lower) fn goal(&mut self, task: &Task) -> Lowered<Goal> {
        // As in MONA, the bare goal and those of `verify` have all the declared variables.
        let declared = if task.claim.is_none() { &self.source.globals[..] } else { &[] };
        let declared = declared.iter().copied().map(Mention::Global);
        let globals = self.globals(task.mentions.iter().copied().chain(declared))?;
        match self.leading_quantifier(task.formula) {
            Some((quantifier, sign))
                if globals.is_empty() && self.length.is_none() && !self.source.in_place_of_mona =>
            {
                self.sentence(quantifier, sign, task.span)
            }
            _ => {
                let reading = self.formula(task.formula)?;
                self.open_goal(Vec::new(), &globals, reading, task.span)
            }
        }
    }

    /// One statement of the bare goal, if that is a sentence.
    pub(in crate::lower) fn statement(&mut self, task: &Task, formula: Id<Proposition>) -> Lowered<Option<Goal>> {
        let (span, mentions) = (self.source[formula].span, task.mentions.clone());
        let (written, statements) = (Vec::new(), Vec::new());
        let own = Task { name: None, claim: None, span, written, formula, statements, mentions, hints: None };
        Ok(Some(self.goal(&own)?).filter(|goal| goal.outermost != Outermost::Free || goal.variables.is_empty()))
    }

    /// Reads the formulas of `execute`, and gives the goal of each `export` so far with its file. Its variables are
    /// those that it mentions, and their restrictions do.
    pub(in crate::lower) fn exports(&mut self) -> Lowered<Vec<(Name, Goal)>> {
        for &formula in &self.source.executed {
            self.formula(formula)?;
        }
        let mut goals = Vec::new();
        for (file, (reading, span)) in std::mem::take(&mut self.exported) {
            self.writer.span = span;
            let (mut variables, mut conditions) =
                (self.writer.mentions(reading.value).to_vec(), reading.conditions.conjuncts);
            variables.extend(conditions.iter().flat_map(|condition| &condition.variables));
            variables.extend(reading.conditions.named);
            conditions.extend(self.restrictions_of(variables.clone())?);
            variables.extend(conditions.iter().flat_map(|condition| &condition.variables));
            // `lastpos` has no bearing on a formula that does not mention it: the word may be empty.
            variables.extend(self.writer.program.positions.filter(|&own| self.writer.range(own) != Kind::Node));
            variables.sort_unstable();
            variables.dedup();
            let conditions = self.writer.calls(&conditions)?;
            let assumption = self.writer.and(conditions)?;
            goals
                .push((file, Goal { outermost: Outermost::Free, variables, assumption, formula: reading.value, span }));
        }
        Ok(goals)
    }

    /// The goal whose free variables are the parameters of a predicate, those that it mentions, and `others`.
    pub(in crate::lower) fn definition(&mut self, id: Id<Predicate>, others: &[Id<Variable>]) -> Lowered<Goal> {
        let (predicate, mut parameters, mut parts) = (&self.source[id], Vec::new(), Vec::new());
        let mut domain = Vec::new();
        self.writer.span = predicate.span;
        for &declared in &predicate.parameters {
            let binding = self.fresh(declared, self.source.header.weak);
            parameters.push(binding.variable);
            domain.extend(self.in_universes(binding.variable, binding.universes)?);
            parts.extend(self.introduce(declared, binding)?);
        }
        parts.push(self.formula(predicate.body)?);
        let mut reading = Reading::and(parts, &mut self.writer)?;
        reading.conditions.add(domain);
        let globals = self.globals(others.iter().copied().map(Mention::Global).chain([Mention::Predicate(id)]))?;
        self.open_goal(parameters, &globals, reading, predicate.span)
    }

    /// The free variables that `mentions` and the common part of all goals lead to, in the order of declaration.
    fn globals(&self, mentions: impl IntoIterator<Item = Mention>) -> Limited<Vec<Id<Variable>>> {
        let mut pending: Vec<_> = mentions.into_iter().chain(self.source.common.iter().copied()).collect();
        let (mut globals, mut predicates) = (BTreeSet::new(), FxHashSet::default());
        while let Some(mention) = pending.pop() {
            self.budget.spend(1)?;
            let (is_new, further) = match mention {
                Mention::Global(id) => (globals.insert(id), &self.source[id].mentions),
                Mention::Predicate(id) => (predicates.insert(id), &self.source[id].mentions),
            };
            if is_new {
                pending.extend(further);
            }
        }
        Ok(globals.into_iter().collect())
    }

    /// The quantifier that a formula starts with, and whether an even number of negations stands before it.
    fn leading_quantifier(&self, mut id: Id<Proposition>) -> Option<(Id<Proposition>, bool)> {
        let mut sign = true;
        loop {
            match self.source[id].form {
                Form::Not(operand) => (id, sign) = (operand, !sign),
                Form::Export(None, operand) => id = operand,
                Form::Quantified { .. } => return Some((id, sign)),
                _ => return None,
            }
        }
    }

    fn sentence(&mut self, quantifier: Id<Proposition>, sign: bool, span: Span) -> Lowered<Goal> {
        self.writer.span = self.source[quantifier].span;
        let outermost = if self.is_universal(quantifier) == sign { Outermost::Forall } else { Outermost::Exists };
        let Block { variables, domain, mut body, .. } = self.block(quantifier)?;
        let own = body.conditions.take_mentioning(&variables);
        let mut assumptions = body.conditions.conjuncts;
        if !own.is_empty() {
            assumptions.extend(own.into_iter().chain(domain.iter().cloned()));
        }
        let mut witnessed = self.writer.calls(&domain)?;
        witnessed.push(body.value);
        let witnessed = self.writer.and(witnessed)?;
        let formula = self.writer.signed(witnessed, outermost == Outermost::Exists)?;
        let assumptions = self.writer.calls(&assumptions)?;
        Ok(Goal { outermost, variables, assumption: self.with_assertions(assumptions)?, formula, span })
    }

    fn open_goal(
        &mut self,
        mut variables: Vec<Id<classical::Variable>>,
        globals: &[Id<Variable>],
        reading: Reading,
        span: Span,
    ) -> Lowered<Goal> {
        self.writer.span = span;
        let mut conditions = reading.conditions.conjuncts;
        for &global in globals {
            conditions.extend(self.assumed(global)?);
            variables.push(self.binding(global).variable);
        }
        let mut assumptions = self.writer.calls(&conditions)?;
        if let Some(positions) = self.source.positions {
            assumptions.extend(self.confine(&variables, self.binding(positions).variable)?);
        }
        if let Some(length) = self.length {
            for &variable in &variables {
                let mut fits = self.fits(variable, length)?;
                // A length that is there only for a comparison must not make a set finite.
                if !self.source.depends_on_length && self.writer.range(variable) == Kind::Set {
                    let set = self.writer.set(variable);
                    let is_finite = self.writer.formula(classical::Form::Finite(set))?;
                    fits = self.writer.implies(is_finite, fits)?;
                }
                assumptions.push(fits);
            }
            variables.push(length);
        }
        let assumption = self.with_assertions(assumptions)?;
        Ok(Goal { outermost: Outermost::Free, variables, assumption, formula: reading.value, span })
    }

    fn with_assertions(&mut self, mut assumptions: Vec<Id<Formula>>) -> Lowered<Id<Formula>> {
        for &assertion in &self.source.assertions {
            let conditions = self.restriction(assertion)?;
            assumptions.extend(self.writer.calls(&conditions.conjuncts)?);
        }
        Ok(self.writer.and(assumptions)?)
    }

    /// What is assumed of a free variable.
    fn assumed(&mut self, global: Id<Variable>) -> Lowered<Vec<Application>> {
        // Through a default, it may lead back to a variable whose restriction is being read, and then lacks that one.
        let has_default = self.source.defaults.iter().any(|default| matches!(default.reach, Reach::Units(_)));
        let may_look_ahead = has_default && !self.source.common.is_empty();
        let is_whole = self.restricting.is_empty() || !may_look_ahead;
        if let Some(known) = self.assumptions.get(&global).filter(|_| is_whole) {
            return Ok(known.clone());
        }
        let (binding, mut all) = (self.binding(global).clone(), Conditions::default());
        all.add(self.in_universes(binding.variable, binding.universes)?);
        self.restricting.push(global);
        let guards = self.introduce(global, binding)?;
        self.restricting.pop();
        all.unite(guards.into_iter().map(|guard| guard.into_conditions(&mut self.writer)));
        if is_whole {
            self.assumptions.insert(global, all.conjuncts.clone());
        }
        Ok(all.conjuncts)
    }

    /// The restrictions of the free variables among `variables`, and of those that these mention.
    pub(super) fn restrictions_of(&mut self, mut variables: Vec<Id<classical::Variable>>) -> Lowered<Vec<Application>> {
        let (source, mut all) = (self.source, Vec::new());
        let mut pending = source.globals.clone();
        pending.retain(|global| !self.restricting.contains(global));
        // A default restriction may mention a later variable, so each search starts from the end again.
        loop {
            variables.sort_unstable();
            variables.dedup();
            let is_needed = |global: &Id<Variable>| {
                let mut restricted = source[*global].companions.iter().chain([global]);
                restricted.any(|&own| variables.binary_search(&self.binding(own).variable).is_ok())
            };
            self.budget.spend(1 + (pending.len() + variables.len()) / 4)?;
            let Some(global) = pending.iter().rposition(is_needed).map(|position| pending.remove(position)) else {
                return Ok(all);
            };
            let variable = self.binding(global).variable;
            // The restriction may call the very predicate that is being read, and would bind its variables anew.
            let bindings = self.bindings.clone();
            self.budget.spend(bindings.len())?;
            let mut own = self.assumed(global)?;
            self.bindings = bindings;
            if source.header.bounded && source.positions == Some(global) {
                let closed = self.closed_upwards(variable)?;
                own.push(self.writer.define(closed));
            }
            variables.extend(own.iter().flat_map(|restriction| &restriction.variables));
            all.extend(own);
        }
    }

    /// Says that a set has the parent of each member, within its universe.
    fn closed_upwards(&mut self, variable: Id<classical::Variable>) -> Limited<Id<Formula>> {
        let set = self.writer.set(variable);
        let mut children = set;
        if self.has_universes() {
            let roots = self.set_of_roots(self.all_universes());
            let others = self.writer.program.add(Set::Complement(roots));
            children = self.writer.program.add(Set::Inter(vec![set, others]));
        }
        let parents = self.writer.program.add(Set::Modal(Modality::Diamond, None, children));
        self.writer.formula(classical::Form::Subset(parents, set))
    }

    /// `allpos` and `lastpos`: `positions` is the word or the tree on which the free variables are written.
    fn confine(
        &mut self,
        variables: &[Id<classical::Variable>],
        positions: Id<classical::Variable>,
    ) -> Limited<Vec<Id<Formula>>> {
        let mut assumptions = Vec::new();
        let all = if self.writer.range(positions) == Kind::Node {
            let (first, last) = (self.writer.program.add(Node::Fixed(Path::new())), self.writer.node(positions));
            self.writer.program.add(Set::List(vec![(first, Some(last))]))
        } else {
            let all = self.writer.set(positions);
            assumptions.extend([self.closed_upwards(positions)?, self.writer.formula(classical::Form::Finite(all))?]);
            all
        };
        if self.source.header.bounded && self.source.dialect == Dialect::Classical {
            let nothing = self.writer.program.add(Set::Union(Vec::new()));
            let is_empty = self.writer.formula(classical::Form::Subset(all, nothing))?;
            assumptions.push(self.writer.signed(is_empty, false)?);
        }
        for &variable in variables {
            assumptions.push(self.writer.within(variable, all)?);
        }
        if let Some(length) = self.length {
            let position = self.writer.variable("x", Kind::Node);
            let (in_word, member) = (self.fits(position, length)?, self.writer.within(position, all)?);
            let covered = self.writer.implies(in_word, member)?;
            assumptions.push(self.writer.forall(position, covered)?);
        }
        Ok(assumptions)
    }
}
