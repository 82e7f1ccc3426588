//! Looking for values that satisfy a formula.
//!
//! The outermost "exists" block needs no automaton of its own, only an example. So the search takes the formula apart
//! first: it tries disjuncts one by one, joins inner "exists" to the block, removes the variables that rewriting can,
//! and treats conjuncts that share no variable separately. In a wide block it projects away variables that only a few
//! conjuncts mention, and finds their values afterwards. What is left goes to the engine's emptiness test.

use rustc_hash::{FxHashMap, FxHashSet};

use super::algebra::Algebra;
use super::check::settled;
use super::compiler::Compiler;
use super::evaluate::Assignment;
use super::{Engine, Failure, Value};
use crate::automata::Junction;
use crate::budget::{Exhausted, Limited};
use crate::logic::{Builder, Formula, Kind, Shape, Term, Var, vars_of};
use crate::span::Span;
use crate::tuning::Technique;

pub struct Search<'a, A: Algebra> {
    pub compiler: Compiler<'a, A>,
    pub builder: Builder<'a>,
    /// The goal, for games that belong to no subformula.
    pub place: Span,
    /// Every variable in play, in order.
    pub used: Vec<Var>,
    /// The body of each "exists" that has joined the block.
    pub opened: FxHashMap<Formula, Formula>,
    /// Whether values have been put together from parts, and so may not be the smallest.
    pub pieced: bool,
    cases: usize,
}

/// How a variable that left the block gets its value once the rest have theirs.
enum Deferred {
    Term(Var, Term),
    /// From these conjuncts.
    Projected(Var, Vec<Formula>),
}

pub type Found = Result<Option<Assignment>, Failure>;

impl<'a, A: Algebra> Search<'a, A> {
    pub fn new(compiler: Compiler<'a, A>, builder: Builder<'a>, place: Span, mut used: Vec<Var>) -> Self {
        used.sort_unstable();
        Self { compiler, builder, place, used, opened: FxHashMap::default(), pieced: false, cases: 1 }
    }

    fn uses(&self, technique: Technique) -> bool {
        self.compiler.env.context.uses(technique)
    }

    /// Values for the variables of `formula` that make it true.
    pub fn satisfy(&mut self, formula: Formula) -> Found {
        self.search(formula, self.uses(Technique::Decompose))
    }

    /// Likewise, from one automaton for the whole formula.
    pub fn satisfy_whole(&mut self, formula: Formula) -> Found {
        self.search(formula, false)
    }

    fn search(&mut self, formula: Formula, decompose: bool) -> Found {
        if let Some(value) = formula.as_constant() {
            return Ok(value.then(|| Assignment::new(self.compiler.env.directions)));
        }
        if decompose && let Some(cases) = self.cases_of(&formula)? {
            return self.first_of(cases, &[]);
        }
        let (mut conjuncts, mut deferred) = (self.builder.flatten(formula, |_| true)?, Vec::new());
        loop {
            let opened = decompose && self.open_quantifiers(&mut conjuncts)?;
            if !(self.eliminate(&mut conjuncts, &mut deferred, decompose)? || opened) {
                break;
            }
        }
        let found = if decompose { self.satisfy_groups(conjuncts)? } else { self.example(conjuncts)? };
        found.map(|assignment| self.complete(assignment, deferred)).transpose()
    }

    fn cases_of(&mut self, formula: &Formula) -> Limited<Option<Vec<Formula>>> {
        if !matches!(formula.shape(), Shape::Iff(_)) || A::DETERMINISTIC {
            return Ok(formula.disjuncts());
        }
        self.builder.cases_of_iff(formula).map(Some)
    }

    fn first_of(&mut self, cases: Vec<Formula>, conjuncts: &[Formula]) -> Found {
        self.pieced = true;
        for case in cases {
            let case = self.builder.and(conjuncts.iter().cloned().chain([case]))?;
            if let Some(assignment) = self.satisfy(case)? {
                return Ok(Some(assignment));
            }
        }
        Ok(None)
    }

    /// Whether the projection for a quantifier would be costly. Alternating automata project nodes and finite sets
    /// cheaply, and gain from reducing the result.
    fn is_costly(formula: &Formula) -> bool {
        formula.widest_quantifier() >= Some(if A::DETERMINISTIC { Kind::Bool } else { Kind::Set })
    }

    fn open_quantifiers(&mut self, conjuncts: &mut Vec<Formula>) -> Limited<bool> {
        let (mut index, mut opened) = (0, false);
        while let Some(conjunct) = conjuncts.get(index) {
            if !conjunct.is_existential() || !Self::is_costly(conjunct) || self.projects_cheaply(conjunct)? {
                index += 1;
                continue;
            }
            let conjunct = conjuncts.swap_remove(index);
            let body = match self.opened.get(&conjunct) {
                Some(body) => body.clone(),
                None => {
                    let (var, body) = self.builder.open(&conjunct, &self.used)?;
                    self.use_variable(var);
                    self.opened.insert(conjunct, body.clone());
                    body
                }
            };
            conjuncts.extend(self.builder.flatten(body, |_| true)?);
            (opened, self.pieced) = (true, true);
        }
        Ok(opened)
    }

    /// Whether an alternating automaton for a quantifier is soon built. Reduced, it is then better than its body.
    fn projects_cheaply(&mut self, formula: &Formula) -> Limited<bool> {
        let budget = self.compiler.env.context.budget;
        let worth_trying = !A::DETERMINISTIC && !self.opened.contains_key(formula);
        Ok(worth_trying
            && budget
                .attempt(self.compiler.env.context.thresholds().cheap_projection_work, || {
                    self.compiler.compile(formula)
                })?
                .is_some())
    }

    fn use_variable(&mut self, var: Var) {
        self.used.insert(self.used.partition_point(|&other| other < var), var);
    }

    /// Removes the variables that rewriting can; without `all`, only those that get a narrower kind.
    fn eliminate(&mut self, conjuncts: &mut Vec<Formula>, deferred: &mut Vec<Deferred>, all: bool) -> Limited<bool> {
        let count = deferred.len();
        for var in vars_of(&*conjuncts).into_iter().rev() {
            let bucket = self.builder.take_mentioning(var, conjuncts)?;
            let wanted = !bucket.is_empty() && (all || self.builder.mark(var, &bucket).is_some());
            let elimination = if wanted { self.builder.eliminate(var, &bucket)? } else { None };
            let Some(elimination) = elimination else {
                conjuncts.extend(bucket);
                continue;
            };
            elimination.introduced.into_iter().for_each(|var| self.use_variable(var));
            self.pieced |= elimination.introduced.is_none();
            deferred.push(Deferred::Term(var, elimination.value));
            conjuncts.extend(self.builder.flatten(elimination.rest, |_| true)?);
        }
        Ok(deferred.len() > count)
    }

    fn satisfy_groups(&mut self, conjuncts: Vec<Formula>) -> Found {
        let mut groups = independent_groups(conjuncts);
        groups.sort_by_cached_key(|group| group.iter().map(|conjunct| u64::from(conjunct.size())).sum::<u64>());
        self.pieced |= groups.len() > 1;
        let mut all = Assignment::new(self.compiler.env.directions);
        for group in groups {
            let Some(assignment) = self.satisfy_group(group)? else { return Ok(None) };
            all.values.extend(assignment.values);
        }
        Ok(Some(all))
    }

    fn satisfy_group(&mut self, mut conjuncts: Vec<Formula>) -> Found {
        let size: u64 = conjuncts.iter().map(|conjunct| u64::from(conjunct.size())).sum();
        for index in 0..conjuncts.len() {
            let alone = conjuncts.len() == 1;
            let dominates = u64::from(conjuncts[index].size()) * 4 > size * 3;
            let worthwhile = alone || Self::is_costly(&conjuncts[index]) && (dominates || !A::DETERMINISTIC);
            let Some(cases) = (if worthwhile { self.cases_of(&conjuncts[index])? } else { None }) else { continue };
            if dominates || self.cases + cases.len() <= self.compiler.env.context.thresholds().cases {
                self.cases += if dominates { 0 } else { cases.len() - 1 };
                conjuncts.remove(index);
                return self.first_of(cases, &conjuncts);
            }
        }
        if self.next_to_project(&conjuncts)?.is_none() {
            return self.example(conjuncts);
        } else if !self.prepare(&conjuncts)? {
            return Ok(None);
        }
        // Projecting helps where conjuncts form a chain, and harms where they constrain one another. So the two ways
        // take turns; projections that are finished are kept from one turn to the next.
        let (budget, mut work) =
            (self.compiler.env.context.budget, self.compiler.env.context.thresholds().first_search_turn);
        loop {
            match budget.attempt(work, || settled(self.example(conjuncts.clone()))) {
                Ok(Some(found)) => return found,
                Ok(None) => {}
                Err(Exhausted::Size(_)) => return self.example_by_projection(conjuncts),
                Err(cause) => return Err(cause.into()),
            }
            match budget.attempt(work.saturating_mul(4), || settled(self.example_by_projection(conjuncts.clone())))? {
                Some(found) => return found,
                None => work = work.saturating_mul(3),
            }
        }
    }

    /// Builds the automata of the quantifiers among the conjuncts, which any way will need. Gives false if one of the
    /// conjuncts is seen to be false.
    fn prepare(&mut self, conjuncts: &[Formula]) -> Limited<bool> {
        let (mut pending, mut seen) = (conjuncts.to_vec(), FxHashSet::default());
        pending.sort_by_key(|conjunct| std::cmp::Reverse(conjunct.size()));
        while let Some(formula) = pending.pop() {
            match formula.shape() {
                Shape::Exists(..) => {
                    let is_false = A::as_constant(&self.compiler.compile(&formula)?) == Some(false);
                    if is_false && conjuncts.contains(&formula) {
                        return Ok(false);
                    }
                }
                Shape::And(_) if seen.insert(formula.clone()) => {
                    pending.extend(formula.operands().into_iter().map(|part| part.signed(!formula.is_negated())));
                }
                _ => {}
            }
        }
        Ok(true)
    }

    fn example_by_projection(&mut self, mut conjuncts: Vec<Formula>) -> Found {
        let mut deferred = Vec::new();
        while let Some(var) = self.next_to_project(&conjuncts)? {
            let bucket = self.builder.take_mentioning(var, &mut conjuncts)?;
            let body = self.builder.and(bucket.clone())?;
            let projected = self.builder.exists(&[var], body)?;
            conjuncts.extend(self.builder.flatten(projected, |_| true)?);
            deferred.push(Deferred::Projected(var, bucket));
            self.pieced = true;
        }
        self.example(conjuncts)?.map(|assignment| self.complete(assignment, deferred)).transpose()
    }

    fn next_to_project(&self, conjuncts: &[Formula]) -> Limited<Option<Var>> {
        let all = vars_of(conjuncts);
        let mut candidates = all.clone();
        if all.len() <= self.compiler.env.context.thresholds().wide_block {
            candidates.retain(|var| var.kind() == Kind::Node);
            if candidates.len() <= self.compiler.env.context.thresholds().many_nodes {
                return Ok(None);
            }
        }
        let var = candidates[self.builder.narrowest(&candidates, conjuncts)?];
        let width = vars_of(conjuncts.iter().filter(|conjunct| conjunct.mentions(var))).len();
        Ok((width < all.len() && (var.kind() != Kind::Set || 2 * width <= all.len())).then_some(var))
    }

    /// Gives the deferred variables their values, the last first.
    fn complete(&mut self, mut assignment: Assignment, deferred: Vec<Deferred>) -> Result<Assignment, Failure> {
        let budget = self.compiler.env.context.budget;
        for entry in deferred.into_iter().rev() {
            let (var, value) = match entry {
                Deferred::Term(var, Term::Bool(formula)) => (var, Value::Bool(self.holds(&formula, &assignment)?)),
                Deferred::Term(var, Term::BoolVar(other)) => (var, assignment.value(other)),
                Deferred::Term(var, Term::Node(node)) => (var, Value::Node(assignment.node(&node))),
                Deferred::Term(var, Term::Set(set)) => (var, Value::Set(assignment.set(&set, budget)?)),
                Deferred::Projected(var, mut conjuncts) => {
                    for other in vars_of(&conjuncts).into_iter().filter(|&other| other != var) {
                        conjuncts.push(self.builder.equation(other, assignment.term(other))?);
                    }
                    let lost = || Failure::Internal("a projected variable has no value".into());
                    (var, self.example(conjuncts)?.ok_or_else(lost)?.value(var))
                }
            };
            assignment.values.insert(var, value);
        }
        Ok(assignment)
    }

    /// Asks the engine for values that satisfy all the conjuncts.
    pub fn example(&mut self, mut conjuncts: Vec<Formula>) -> Found {
        let vars = vars_of(&conjuncts);
        conjuncts.sort_by_key(Formula::size);
        let Some(parts) = self.compiler.operands(Junction::And, conjuncts.into_iter(), &vars)? else { return Ok(None) };
        let mut assignment = Assignment::new(self.compiler.env.directions);
        if parts.is_empty() {
            return Ok(Some(assignment));
        }
        let name = if A::ENGINE == Engine::Finite { "smallest example" } else { "emptiness game" };
        let sought = self.compiler.measured(name, Some(self.place), |env| A::example(env, parts, &vars), |s| s.size)?;
        Ok(sought.values.map(|values| {
            assignment.values.extend(vars.iter().copied().zip(values));
            assignment
        }))
    }
}

/// Splits conjuncts into the groups that variables connect.
fn independent_groups(conjuncts: Vec<Formula>) -> Vec<Vec<Formula>> {
    fn find(leader: &mut [usize], mut index: usize) -> usize {
        while leader[index] != index {
            leader[index] = leader[leader[index]];
            index = leader[index];
        }
        index
    }
    let mut leader: Vec<usize> = (0..conjuncts.len()).collect();
    let mut first_with: FxHashMap<Var, usize> = FxHashMap::default();
    for (index, conjunct) in conjuncts.iter().enumerate() {
        for &var in conjunct.vars() {
            let other = find(&mut leader, *first_with.entry(var).or_insert(index));
            let own = find(&mut leader, index);
            leader[own] = other;
        }
    }
    let mut groups = vec![Vec::new(); conjuncts.len()];
    conjuncts.into_iter().enumerate().for_each(|(index, conjunct)| groups[find(&mut leader, index)].push(conjunct));
    groups.retain(|group| !group.is_empty());
    groups
}
