//! A small solver for propositional satisfiability, by conflict-driven clause learning.
//!
//! The emptiness game makes thousands of instances with a few thousand clauses each, and adds clauses between models.
//! So this solver keeps everything in a few flat lists that cost little to set up, never forgets a clause, and counts
//! its work in the [`Budget`]. It decides the variable that was last in a conflict, and always as false, so its models
//! make few variables true.

use std::ops::Not;

use crate::budget::{Budget, Limited};

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal(u32);

impl Literal {
    /// True in every model.
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    fn variable(self) -> usize {
        (self.0 / 2) as usize
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// No clause, or no variable.
const NONE: u32 = u32::MAX;
const CONFLICTS_PER_RESTART: usize = 100;

/// Its first two literals are watched: the clause needs a look only when one of them becomes false.
#[derive(Clone, Copy)]
struct Clause {
    /// Where its literals begin and end in [`Solver::literals`].
    start: u32,
    end: u32,
    /// For each watched literal, the next clause that watches it.
    next: [u32; 2],
}

#[derive(Clone, Copy)]
struct Variable {
    /// While it has a value: the number of decisions before that, and the clause that forced it.
    level: u32,
    reason: u32,
    /// Its neighbours in the order of decisions, and a number that grows towards the front of that order.
    behind: u32,
    ahead: u32,
    stamp: u64,
    /// Used while a conflict is analysed.
    seen: bool,
}

pub struct Solver {
    clauses: Vec<Clause>,
    literals: Vec<Literal>,
    variables: Vec<Variable>,
    /// For each literal.
    values: Vec<Option<bool>>,
    first_watcher: Vec<u32>,
    /// The true literals, in the order in which they became so.
    trail: Vec<Literal>,
    /// How many of them have been propagated.
    propagated: usize,
    /// Where each decision stands on the trail.
    decisions: Vec<usize>,
    /// The first variable in the order of decisions.
    front: u32,
    /// Every variable ahead of this one has a value.
    cursor: u32,
    is_refuted: bool,
}

impl Solver {
    pub fn new() -> Self {
        let mut solver = Self {
            clauses: Vec::new(),
            literals: Vec::new(),
            variables: Vec::new(),
            values: Vec::new(),
            first_watcher: Vec::new(),
            trail: Vec::new(),
            propagated: 0,
            decisions: Vec::new(),
            front: NONE,
            cursor: NONE,
            is_refuted: false,
        };
        let truth = solver.variable();
        solver.assign(truth, NONE);
        solver
    }

    /// A new variable, which is decided before the others.
    pub fn variable(&mut self) -> Literal {
        let index = self.variables.len();
        self.variables.push(Variable { level: 0, reason: NONE, behind: NONE, ahead: NONE, stamp: 0, seen: false });
        self.values.extend([None; 2]);
        self.first_watcher.extend([NONE; 2]);
        self.put_in_front(index);
        self.cursor = self.front;
        Literal(u32::try_from(2 * index).expect("memory ends before two billion variables"))
    }

    /// The size of the instance, in literals.
    pub fn size(&self) -> usize {
        self.literals.len()
    }

    /// The value in the model that [`Self::solve`] has just found.
    pub fn is_true(&self, literal: Literal) -> bool {
        self.values[literal.index()] == Some(true)
    }

    /// Requires one of the literals to be true. It discards the model.
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Literal>) {
        self.backtrack(0);
        let start = self.literals.len();
        for literal in clause {
            match self.values[literal.index()] {
                Some(true) => return self.literals.truncate(start),
                Some(false) => {}
                // The two watched literals must differ; further repeats do no harm.
                None if self.literals[start..] == [literal] => {}
                None => self.literals.push(literal),
            }
        }
        match self.literals[start..] {
            [] => self.is_refuted = true,
            [only] => self.assign(only, NONE),
            _ => self.attach(start),
        }
    }

    /// Whether the clauses have a model.
    pub fn solve(&mut self, budget: &Budget) -> Limited<bool> {
        let mut conflicts = 0;
        while !self.is_refuted {
            if let Some(conflict) = self.propagate(budget)? {
                self.learn(conflict, budget)?;
                conflicts += 1;
                if conflicts % CONFLICTS_PER_RESTART == 0 {
                    self.backtrack(0);
                }
            } else if !self.decide() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Makes a clause of the literals from `start` on.
    fn attach(&mut self, start: usize) {
        let number = self.clauses.len() as u32;
        let next =
            [start, start + 1].map(|at| std::mem::replace(&mut self.first_watcher[self.literals[at].index()], number));
        let end = u32::try_from(self.literals.len()).expect("memory ends before four billion literals");
        self.clauses.push(Clause { start: start as u32, end, next });
    }

    fn assign(&mut self, literal: Literal, reason: u32) {
        self.values[literal.index()] = Some(true);
        self.values[(!literal).index()] = Some(false);
        let variable = &mut self.variables[literal.variable()];
        variable.level = self.decisions.len() as u32;
        variable.reason = reason;
        self.trail.push(literal);
    }

    /// Sets the next variable to false, if there is one without a value.
    fn decide(&mut self) -> bool {
        while self.cursor != NONE {
            let literal = Literal(2 * self.cursor);
            if self.values[literal.index()].is_none() {
                self.decisions.push(self.trail.len());
                self.assign(!literal, NONE);
                return true;
            }
            self.cursor = self.variables[self.cursor as usize].behind;
        }
        false
    }

    /// Assigns the literals that clauses force, and gives a clause that has become false.
    fn propagate(&mut self, budget: &Budget) -> Limited<Option<u32>> {
        let (mut conflict, mut visits) = (None, 0);
        while let Some(&literal) = self.trail.get(self.propagated)
            && conflict.is_none()
        {
            self.propagated += 1;
            conflict = self.visit_watchers(!literal, &mut visits);
        }
        budget.spend(1 + visits / 3)?;
        Ok(conflict)
    }

    /// Lets each clause that watches `falsified` watch another literal if it can, and gives one that is false.
    fn visit_watchers(&mut self, falsified: Literal, visits: &mut usize) -> Option<u32> {
        let mut conflict = None;
        let mut number = std::mem::replace(&mut self.first_watcher[falsified.index()], NONE);
        while number != NONE {
            *visits += 1;
            let clause = &mut self.clauses[number as usize];
            let literals = &mut self.literals[clause.start as usize..clause.end as usize];
            let own = usize::from(literals[0] != falsified);
            let other = literals[1 - own];
            let needs_look = conflict.is_none() && self.values[other.index()] != Some(true);
            let can_watch = |literal: Literal| literal != other && self.values[literal.index()] != Some(false);
            let mut is_unit = false;
            if needs_look {
                match (2..literals.len()).find(|&at| can_watch(literals[at])) {
                    Some(at) => literals.swap(own, at),
                    None => is_unit = true,
                }
            }
            let list = &mut self.first_watcher[literals[own].index()];
            let following = std::mem::replace(&mut clause.next[own], std::mem::replace(list, number));
            if is_unit {
                match self.values[other.index()] {
                    None => self.assign(other, number),
                    Some(_) => conflict = Some(number),
                }
            }
            number = following;
        }
        conflict
    }

    /// Resolves the false clause with the reasons of its literals until one literal of the last level is left. The
    /// result follows from the clauses; after going back far enough, it forces that literal.
    fn learn(&mut self, conflict: u32, budget: &Budget) -> Limited<()> {
        let level = self.decisions.len() as u32;
        if level == 0 {
            self.is_refuted = true;
            return Ok(());
        }
        let (mut earlier, mut involved) = (Vec::new(), Vec::new());
        let (mut clause, mut unresolved, mut position) = (conflict, 0, self.trail.len());
        let forced = loop {
            let Clause { start, end, .. } = self.clauses[clause as usize];
            for &literal in &self.literals[start as usize..end as usize] {
                let variable = &mut self.variables[literal.variable()];
                if variable.seen || variable.level == 0 {
                    continue;
                }
                variable.seen = true;
                involved.push(literal.variable());
                if variable.level == level {
                    unresolved += 1;
                } else {
                    earlier.push(literal);
                }
            }
            let is_seen = |literal: &Literal| self.variables[literal.variable()].seen;
            position = self.trail[..position].iter().rposition(is_seen).expect("a literal of this level is unresolved");
            unresolved -= 1;
            if unresolved == 0 {
                break !self.trail[position];
            }
            clause = self.variables[self.trail[position].variable()].reason;
        };
        involved.sort_unstable_by_key(|&index| self.variables[index].stamp);
        for &index in &involved {
            self.variables[index].seen = false;
            self.move_to_front(index);
        }
        // The literal of the highest other level is watched too, since it is the next to lose its value.
        earlier.sort_unstable_by_key(|literal| std::cmp::Reverse(self.variables[literal.variable()].level));
        self.backtrack(earlier.first().map_or(0, |literal| self.variables[literal.variable()].level as usize));
        self.cursor = self.front;
        if earlier.is_empty() {
            self.assign(forced, NONE);
        } else {
            let start = self.literals.len();
            self.literals.push(forced);
            self.literals.extend(earlier);
            self.attach(start);
            self.assign(forced, self.clauses.len() as u32 - 1);
        }
        budget.spend(4 + involved.len())
    }

    /// Takes back all but the first `level` decisions.
    fn backtrack(&mut self, level: usize) {
        let Some(&length) = self.decisions.get(level) else { return };
        for literal in self.trail.drain(length..) {
            self.values[literal.index()] = None;
            self.values[(!literal).index()] = None;
        }
        self.decisions.truncate(level);
        self.propagated = length;
        self.cursor = self.front;
    }

    fn move_to_front(&mut self, index: usize) {
        let Variable { behind, ahead, .. } = self.variables[index];
        if ahead == NONE {
            return;
        }
        self.variables[ahead as usize].behind = behind;
        if behind != NONE {
            self.variables[behind as usize].ahead = ahead;
        }
        self.put_in_front(index);
    }

    fn put_in_front(&mut self, index: usize) {
        let mut stamp = 0;
        if let Some(former) = self.variables.get_mut(self.front as usize) {
            former.ahead = index as u32;
            stamp = former.stamp + 1;
        }
        self.variables[index] = Variable { behind: self.front, ahead: NONE, stamp, ..self.variables[index] };
        self.front = index as u32;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_truth_tables_as_clauses_are_added() {
        const COUNT: usize = 10;
        for seed in 0..300 {
            let (mut random, mut solver) = (fastrand::Rng::with_seed(seed), Solver::new());
            let variables: Vec<Literal> = (0..COUNT).map(|_| solver.variable()).collect();
            let mut models: Vec<u32> = (0..1 << COUNT).collect();
            while !models.is_empty() {
                let clause: Vec<_> = (0..random.usize(2..=5)).map(|_| (random.usize(..COUNT), random.bool())).collect();
                models.retain(|model| clause.iter().any(|&(index, sign)| (model >> index & 1 == 1) == sign));
                solver.add_clause(
                    clause.iter().map(|&(index, sign)| if sign { variables[index] } else { !variables[index] }),
                );
                if random.bool() || models.is_empty() {
                    assert_eq!(solver.solve(&Budget::unlimited()), Ok(!models.is_empty()), "seed {seed}");
                    let found = (0..COUNT).map(|index| u32::from(solver.is_true(variables[index])) << index).sum();
                    assert!(models.is_empty() || models.contains(&found), "seed {seed}");
                }
            }
        }
    }
}
