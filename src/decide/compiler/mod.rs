//! The induction of Rabin's proof: an automaton for each formula, from those of its parts.
//!
//! | formula | automaton |
//! |---|---|
//! | an atom | its own |
//! | "and", "or" | the intersection, the union |
//! | "exists" | the projection |
//! | "not" | the complement |
//!
//! The [`Algebra`] supplies these constructions, so one induction serves every engine. Where a complement is costly,
//! negations are pushed down to the quantifiers and the atoms, so that nothing is complemented twice.

mod accounts;
pub mod cache;
mod combination;
mod log;

use accounts::Accounts;
use cache::{Cache, Subject};
use log::Log;

use super::algebra::{Algebra, Environment};
use super::{Engine, Failure, Value};
use crate::automata::{Junction, Placed};
use crate::budget::{Construction, Limited, Operand};
use crate::logic::{Builder, Formula, Kind, Shape, Var};
use crate::span::Span;
use crate::tuning::Technique;

pub struct Compiler<'a, A: Algebra> {
    pub env: Environment<'a>,
    pub log: Log,
    accounts: Accounts<'a, A>,
}

/// Where the variables of `part` stand among `vars`.
pub fn placed<T>(automaton: T, part: &Formula, vars: &[Var]) -> Placed<T> {
    Placed { automaton, variables: part.vars().iter().map(|var| vars.partition_point(|other| other < var)).collect() }
}

impl<'a, A: Algebra> Compiler<'a, A> {
    pub fn new(env: Environment<'a>, cache: &'a Cache, statistics: bool) -> Self {
        Self {
            accounts: Accounts::new(&env, cache, !statistics),
            log: Log { steps: statistics.then(Vec::new), operands: Vec::new() },
            env,
        }
    }

    /// The automaton of `formula`, whose variables are numbered by their positions.
    pub fn compile(&mut self, formula: &Formula) -> Limited<A::Automaton> {
        let subject = Self::subject(formula);
        let automaton = match self.accounts.recall(subject)? {
            Some(automaton) => automaton,
            None => {
                let (node, budget) = (formula.general().signed(!subject.negated), self.env.context.budget);
                self.accounts.begin();
                let siblings = std::mem::take(&mut self.log.operands);
                // An automaton that was paid for but has left the cache is built again at no charge.
                let is_paid = self.accounts.is_paid(subject);
                let built = if is_paid { budget.free_of_charge(|| self.build(&node)) } else { self.build(&node) };
                self.log.operands = siblings;
                self.accounts.finish(subject, built)?
            }
        };
        self.log.operands.push(Operand { place: formula.origin(), states: A::size(&automaton).states });
        if formula.is_negated() == subject.negated { Ok(automaton) } else { A::not(&self.env, &automaton) }
    }

    /// Whether this goal has built the automaton of `formula`, or been charged for it.
    pub fn has(&self, formula: &Formula) -> bool {
        self.accounts.is_paid(Self::subject(formula))
    }

    /// A deterministic automaton also serves for the negation.
    fn subject(formula: &Formula) -> Subject {
        Subject { node: formula.fingerprint(), negated: formula.is_negated() && !A::DETERMINISTIC }
    }

    /// One step of the induction, for a formula over its node's parameters.
    fn build(&mut self, formula: &Formula) -> Limited<A::Automaton> {
        let (vars, sign, place) = (formula.vars(), !formula.is_negated(), formula.origin());
        if self.folds_modal()
            && let Some((atom, says)) = formula.as_modal_atom()
        {
            return self.step(Construction::ModalAtom, place, |env| A::atom(env, &atom, says == sign, vars));
        }
        match formula.shape() {
            Shape::True => Ok(A::constant(&self.env, sign)),
            Shape::Atom(atom) => match self.builder(place).unfold(atom)? {
                Some(meaning) => self.join(Junction::And, vec![meaning.signed(sign)], formula),
                None => self.step(Construction::Atom, place, |env| A::atom(env, atom, sign, vars)),
            },
            Shape::And(parts) if sign => self.join(Junction::And, parts.clone(), formula),
            Shape::And(parts) => self.join(Junction::Or, parts.iter().map(|part| !part.clone()).collect(), formula),
            Shape::Iff([left, right]) => self.iff([left.clone(), right.clone().signed(sign)], formula),
            Shape::Exists(var, body) if sign => self.exists(*var, body, place),
            Shape::Exists(..) => {
                let positive = self.compile(&!formula.clone())?;
                self.step(Construction::Complement, place, |env| A::not(env, &positive))
            }
        }
    }

    fn join(&mut self, junction: Junction, parts: Vec<Formula>, whole: &Formula) -> Limited<A::Automaton> {
        let Some(mut operands) = self.operands(junction, parts, whole.vars())? else {
            return Ok(A::constant(&self.env, junction == Junction::Or));
        };
        match &operands[..] {
            [] => Ok(A::constant(&self.env, junction == Junction::And)),
            [only] if only.variables.len() == whole.vars().len() => Ok(operands.remove(0).automaton),
            _ => {
                let name = if junction == Junction::And { Construction::And } else { Construction::Or };
                self.step(name, whole.origin(), |env| A::join(env, junction, operands, whole.vars()))
            }
        }
    }

    /// The automata of the parts that matter; `None` as soon as one decides the junction.
    pub fn operands(
        &mut self,
        junction: Junction,
        mut parts: Vec<Formula>,
        vars: &[Var],
    ) -> Limited<Option<Vec<Placed<A::Automaton>>>> {
        if self.folds_modal() && parts.len() > 2 {
            let (sign, place) = (junction == Junction::And, parts[0].origin());
            let conjuncts = parts.into_iter().map(|part| part.signed(sign)).collect();
            parts = self.builder(place).gather_modal(conjuncts)?.into_iter().map(|part| part.signed(sign)).collect();
        }
        let mut operands = Vec::new();
        for part in parts {
            let automaton = self.compile(&part)?;
            match A::as_constant(&automaton) {
                Some(value) if value == (junction == Junction::Or) => return Ok(None),
                Some(_) => {}
                None => operands.push(placed(automaton, &part, vars)),
            }
        }
        Ok(Some(operands))
    }

    /// Both sides hold, or both fail.
    fn iff(&mut self, sides: [Formula; 2], whole: &Formula) -> Limited<A::Automaton> {
        let vars = whole.vars();
        let mut both = |sign: bool| -> Limited<[Placed<A::Automaton>; 2]> {
            let [left, right] = sides.clone().map(|side| side.signed(sign));
            Ok([placed(self.compile(&left)?, &left, vars), placed(self.compile(&right)?, &right, vars)])
        };
        let (held, failed) = (both(true)?, both(false)?);
        self.step(Construction::Iff, whole.origin(), |env| {
            if let Some(automaton) = A::iff(env, held.clone(), vars)? {
                return Ok(automaton);
            }
            let case = |parts: [_; 2]| Ok(placed(A::join(env, Junction::And, parts.into(), vars)?, whole, vars));
            A::join(env, Junction::Or, vec![case(held)?, case(failed)?], vars)
        })
    }

    /// Projects `var`, and with it the variables of the same kind that are quantified right inside.
    fn exists(&mut self, var: Var, mut body: &Formula, place: Option<Span>) -> Limited<A::Automaton> {
        let mut positions = Vec::from_iter(body.position(var));
        while let Shape::Exists(inner, rest) = body.shape()
            && !body.is_negated()
            && inner.kind() == var.kind()
            && A::projects_blocks(var.kind())
        {
            // Among the variables of `rest`, the inner one pushes those after it one place on.
            let position = rest.vars().partition_point(|other| other < inner);
            for earlier in &mut positions {
                *earlier += usize::from(*earlier >= position);
            }
            positions.push(position);
            body = rest;
        }
        positions.sort_unstable();
        let construction = match var.kind() {
            Kind::Bool | Kind::Node => Construction::ExistsNode,
            Kind::Finite => Construction::ExistsFiniteSet,
            Kind::Set => Construction::ExistsSet,
        };
        if var.kind() == Kind::Set
            && A::ENGINE == Engine::Parity
            && self.env.context.uses(Technique::Stages)
            && let Some(combination) = self.combination(body)?
            && A::gains_by_stages(&self.env, &combination)?
        {
            return self
                .step(construction, place, |env| A::exists_in_stages(env, &combination, &positions, body.vars()));
        }
        self.log.operands.clear();
        let operand = self.compile(body)?;
        match A::as_constant(&operand) {
            Some(value) => Ok(A::constant(&self.env, value)),
            None => self.step(construction, place, |env| A::exists(env, &operand, &positions, body.vars())),
        }
    }

    /// The end of the induction: values for `vars` that satisfy all the conjuncts, an empty list if any values do.
    /// `place` is that of the goal.
    pub fn example(
        &mut self,
        conjuncts: Vec<Formula>,
        vars: &[Var],
        place: Span,
    ) -> Result<Option<Vec<Value>>, Failure> {
        self.log.operands.clear();
        let Some(parts) = self.operands(Junction::And, conjuncts, vars)? else { return Ok(None) };
        if parts.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let name = if A::DETERMINISTIC { Construction::SmallestExample } else { Construction::EmptinessGame };
        let example = |env: &Environment| A::example(env, parts, vars);
        Ok(self.log.record(&self.env, name, Some(place), example, |sought| sought.size)?.values)
    }

    /// Likewise, by the game with learning, which needs no complement of a "for all" among the conjuncts.
    pub fn example_by_learning(
        &mut self,
        mut conjuncts: Vec<Formula>,
        vars: &[Var],
        place: Span,
    ) -> Result<Option<Vec<Value>>, Failure> {
        self.log.operands.clear();
        let is_universal =
            |conjunct: &mut Formula| (!conjunct.clone()).is_existential() && conjunct.as_modal_atom().is_none();
        let negations = conjuncts.extract_if(.., is_universal).map(|conjunct| !conjunct).collect();
        let Some(parts) = self.operands(Junction::And, conjuncts, vars)? else { return Ok(None) };
        let Some(complements) = self.operands(Junction::Or, negations, vars)? else { return Ok(None) };
        let example = |env: &Environment| A::example_by_learning(env, parts, complements, vars);
        Ok(self.log.record(&self.env, Construction::EmptinessGame, Some(place), example, |sought| sought.size)?.values)
    }

    /// Whether a formula that only looks at and below one node counts as an atom.
    fn folds_modal(&self) -> bool {
        A::ENGINE == Engine::Parity && self.env.context.uses(Technique::Modal)
    }

    /// A new builder each time, so that the work for a node does not depend on the nodes before.
    fn builder(&self, place: Option<Span>) -> Builder<'a> {
        let mut builder = Builder::new(self.env.directions, self.env.context.tuning, self.env.context.budget);
        builder.set_origin(place);
        builder
    }

    fn step(
        &mut self,
        construction: Construction,
        place: Option<Span>,
        run: impl FnOnce(&Environment) -> Limited<A::Automaton>,
    ) -> Limited<A::Automaton> {
        self.log.record(&self.env, construction, place, run, A::size)
    }
}
