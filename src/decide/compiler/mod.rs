//! The inductive compiler: one automaton for each node of the normal form, whatever the engine.

pub mod cache;

use std::any::TypeId;
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Engine;
use super::algebra::{Algebra, Environment, Size};
use crate::automata::{Junction, Placed};
use crate::budget::{Limited, Step};
use crate::logic::{Builder, Formula, Shape, Var};
use crate::span::Span;
use crate::tuning::Technique;
use cache::{Cache, Key, Receipt, Subject};

pub struct Compiler<'a, A: Algebra> {
    pub env: Environment<'a>,
    cache: &'a Cache,
    done: FxHashMap<Subject, (A::Automaton, Arc<Receipt>)>,
    /// The subjects whose work this goal has spent.
    paid: FxHashSet<Subject>,
    /// For each node being compiled, outermost first.
    bills: Vec<Bill>,
    /// `None` unless statistics are wanted.
    pub steps: Option<Vec<Step>>,
}

/// A [`Receipt`] in the making.
#[derive(Default)]
struct Bill {
    parts: Vec<(u64, Arc<Receipt>)>,
    /// The work spent when the last part was done.
    since: u64,
}

/// Where the variables of `part` stand among `vars`.
pub fn placed<T>(automaton: T, part: &Formula, vars: &[Var]) -> Placed<T> {
    Placed { automaton, variables: part.vars().iter().map(|var| vars.partition_point(|other| other < var)).collect() }
}

impl<'a, A: Algebra> Compiler<'a, A> {
    pub fn new(env: Environment<'a>, cache: &'a Cache, statistics: bool) -> Self {
        let steps = statistics.then(Vec::new);
        Self { env, cache, done: FxHashMap::default(), paid: FxHashSet::default(), bills: Vec::new(), steps }
    }

    fn subject(formula: &Formula) -> Subject {
        (formula.fingerprint(), formula.is_negated() && !A::DETERMINISTIC)
    }

    /// Whether this goal has built the automaton of `formula`, or been charged for it.
    pub fn has(&self, formula: &Formula) -> bool {
        self.paid.contains(&Self::subject(formula))
    }

    /// The automaton of `formula`, whose variables are numbered by their positions.
    pub fn compile(&mut self, formula: &Formula) -> Limited<A::Automaton> {
        let (subject, budget) = (Self::subject(formula), self.env.context.budget);
        let before = budget.spent();
        let (automaton, receipt) = match self.done.get(&subject) {
            Some(entry) => entry.clone(),
            None => {
                let entry = self.fetch_or_build(formula, subject)?;
                self.done.insert(subject, entry.clone());
                entry
            }
        };
        if let Some(bill) = self.bills.last_mut() {
            bill.parts.push((before.saturating_sub(bill.since), receipt));
            bill.since = budget.spent();
        }
        if formula.is_negated() && A::DETERMINISTIC { A::not(&self.env, &automaton) } else { Ok(automaton) }
    }

    fn fetch_or_build(&mut self, formula: &Formula, subject: Subject) -> Limited<(A::Automaton, Arc<Receipt>)> {
        let (directions, context) = (self.env.directions, self.env.context);
        let key = Key { subject, engine: TypeId::of::<A>(), directions, tuning: context.tuning };
        if let Some((automaton, receipt)) = self.cache.get(&key).filter(|_| self.steps.is_none()) {
            self.pay(&receipt)?;
            return Ok((automaton, receipt));
        }
        // An automaton that was paid for but has left the cache is built again at no charge.
        let (before, paid) = (context.budget.spent(), self.paid.contains(&subject));
        self.bills.push(Bill { parts: Vec::new(), since: before });
        let node = formula.general().signed(!subject.1);
        let built = if paid { context.budget.free_of_charge(|| self.build(&node)) } else { self.build(&node) };
        let Bill { parts, since } = self.bills.pop().unwrap_or_default();
        let automaton = built?;
        let work = context.budget.spent().saturating_sub(since);
        let receipt = Arc::new(Receipt { subject, work, parts });
        self.paid.insert(subject);
        if !paid {
            self.cache.put(key, automaton.clone(), A::size(&automaton).nodes, receipt.clone());
        }
        Ok((automaton, receipt))
    }

    fn pay(&mut self, receipt: &Receipt) -> Limited<()> {
        if !self.paid.contains(&receipt.subject) {
            for (work, part) in &receipt.parts {
                self.env.context.budget.spend(*work as usize)?;
                self.pay(part)?;
            }
            self.env.context.budget.spend(receipt.work as usize)?;
            self.paid.insert(receipt.subject);
        }
        Ok(())
    }

    /// Builds the automaton of a formula over its node's parameters.
    fn build(&mut self, formula: &Formula) -> Limited<A::Automaton> {
        let (vars, sign, place) = (formula.vars(), !formula.is_negated(), formula.origin());
        if self.folds_modal()
            && let Some((atom, says)) = formula.as_modal_atom()
        {
            return self.step("modal atom", place, |env| A::signed_atom(env, &atom, says == sign, vars));
        }
        match formula.shape() {
            Shape::True => Ok(A::constant(&self.env, sign)),
            Shape::And(parts) => {
                let junction = if sign { Junction::And } else { Junction::Or };
                self.join(junction, parts.iter().map(|part| part.clone().signed(sign)), formula)
            }
            Shape::Iff(sides) => self.iff([sides[0].clone(), sides[1].clone().signed(sign)], formula),
            Shape::Exists(var, body) if sign => self.exists(*var, body, place),
            Shape::Atom(atom) => match self.builder(place).unfold(atom)? {
                Some(meaning) => self.join(Junction::And, [meaning.signed(sign)].into_iter(), formula),
                None => self.step("atom", place, |env| A::signed_atom(env, atom, sign, vars)),
            },
            Shape::Exists(..) => self.complement(formula),
        }
    }

    /// A new builder each time, so that the work for a node does not depend on the nodes before.
    fn builder(&self, place: Option<Span>) -> Builder<'a> {
        let context = self.env.context;
        let mut builder = Builder::new(self.env.directions, context.tuning, context.budget);
        builder.set_origin(place);
        builder
    }

    fn folds_modal(&self) -> bool {
        A::ENGINE == Engine::Parity && self.env.context.uses(Technique::Modal)
    }

    fn complement(&mut self, formula: &Formula) -> Limited<A::Automaton> {
        let positive = self.compile(&!formula.clone())?;
        self.step("complement", formula.origin(), |env| A::not(env, &positive))
    }

    /// The automata of the parts that matter; `None` as soon as one settles the junction.
    pub fn operands(
        &mut self,
        junction: Junction,
        parts: impl Iterator<Item = Formula>,
        vars: &[Var],
    ) -> Limited<Option<Vec<Placed<A::Automaton>>>> {
        let (mut operands, mut parts) = (Vec::new(), parts.collect::<Vec<_>>());
        if self.folds_modal() && parts.len() > 2 {
            let (sign, place) = (junction == Junction::And, parts[0].origin());
            let conjuncts = parts.into_iter().map(|part| part.signed(sign)).collect();
            parts = self.builder(place).gather_modal(conjuncts)?.into_iter().map(|part| part.signed(sign)).collect();
        }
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

    fn join(
        &mut self,
        junction: Junction,
        parts: impl Iterator<Item = Formula>,
        whole: &Formula,
    ) -> Limited<A::Automaton> {
        let Some(mut operands) = self.operands(junction, parts, whole.vars())? else {
            return Ok(A::constant(&self.env, junction == Junction::Or));
        };
        match &operands[..] {
            [] => Ok(A::constant(&self.env, junction == Junction::And)),
            [only] if only.variables.len() == whole.vars().len() => Ok(operands.remove(0).automaton),
            _ => {
                let name = if junction == Junction::And { "and" } else { "or" };
                self.step(name, whole.origin(), |env| A::join(env, junction, operands, whole.vars()))
            }
        }
    }

    fn iff(&mut self, sides: [Formula; 2], whole: &Formula) -> Limited<A::Automaton> {
        let vars = whole.vars();
        let mut both = |sign: bool| -> Limited<[Placed<A::Automaton>; 2]> {
            let [left, right] = sides.clone().map(|side| side.signed(sign));
            Ok([placed(self.compile(&left)?, &left, vars), placed(self.compile(&right)?, &right, vars)])
        };
        let (held, failed) = (both(true)?, both(false)?);
        self.step("iff", whole.origin(), |env| {
            if let Some(automaton) = A::iff(env, held.clone(), vars)? {
                return Ok(automaton);
            }
            let case = |parts: [_; 2]| Ok(placed(A::join(env, Junction::And, parts.into(), vars)?, whole, vars));
            A::join(env, Junction::Or, vec![case(held)?, case(failed)?], vars)
        })
    }

    fn exists(&mut self, var: Var, body: &Formula, place: Option<Span>) -> Limited<A::Automaton> {
        let (mut body, mut positions) = (body, Vec::from_iter(body.position(var)));
        while let Shape::Exists(inner, rest) = body.shape()
            && !body.is_negated()
            && inner.kind() == var.kind()
            && A::projects_blocks(var.kind())
        {
            let position = rest.vars().partition_point(|other| other < inner);
            positions.iter_mut().filter(|earlier| **earlier >= position).for_each(|earlier| *earlier += 1);
            positions.push(position);
            body = rest;
        }
        positions.sort_unstable();
        let operand = self.compile(body)?;
        match A::as_constant(&operand) {
            Some(value) => Ok(A::constant(&self.env, value)),
            None => self.step("exists", place, |env| A::exists(env, &operand, &positions, body.vars())),
        }
    }

    fn step(
        &mut self,
        construction: &'static str,
        place: Option<Span>,
        run: impl FnOnce(&Environment) -> Limited<A::Automaton>,
    ) -> Limited<A::Automaton> {
        self.measured(construction, place, run, A::size)
    }

    /// Runs a construction, shows it as the progress, and records it in the statistics.
    pub fn measured<T, E>(
        &mut self,
        construction: &'static str,
        place: Option<Span>,
        run: impl FnOnce(&Environment) -> Result<T, E>,
        size: impl Fn(&T) -> Size,
    ) -> Result<T, E> {
        self.env.context.budget.enter(place);
        let Some(steps) = &mut self.steps else { return run(&self.env) };
        let start = Instant::now();
        let result = run(&self.env)?;
        let (Size { states, nodes }, built) = (size(&result), self.env.built.take());
        let step = Step { place, construction, built: built.max(states), states, nodes, time: start.elapsed() };
        self.env.context.budget.report_step(&step);
        steps.push(step);
        Ok(result)
    }
}
