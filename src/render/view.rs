//! An automaton as people write one: states with guarded rules.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::expression::Expression;
use super::guard::{Guard, Letters};
use crate::automata::{Automaton, Move, Priority};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;

/// In a state with more clauses, a guard is not widened to the letters on which an easier clause is offered anyway.
const MOST_COMPARED: usize = 64;

/// On the letters of its guard, a rule offers a choice of clauses. A clause demands all its moves.
pub struct Rule {
    pub guard: Guard,
    /// Never empty. The moves of a clause are ordered by direction.
    pub clauses: Vec<Vec<Move>>,
}

impl Rule {
    /// The clauses as one expression, with shared moves taken out. Its atoms are directions with their moves.
    pub fn moves(&self) -> Expression<(u8, Move)> {
        let product = |clause: &Vec<Move>| clause.iter().map(|&step| (step.direction(), step)).collect();
        Expression::factored(self.clauses.iter().map(product).collect())
    }
}

/// The rules of an automaton. Those whose guards hold are joined by "or"; none means false.
pub struct View {
    pub directions: u8,
    /// For each state. The first is the initial one.
    pub rules: Vec<Vec<Rule>>,
    /// For each state, if all moves into any one state have the same priority.
    pub priorities: Option<Vec<Priority>>,
}

impl View {
    /// A guard is elided after about `tests` tests.
    pub fn of(automaton: &Automaton, tests: usize, budget: &Budget) -> Limited<Self> {
        let mut letters = Letters::new(automaton.directions(), budget);
        // Guards that overlap would hide that an automaton on words is deterministic.
        let may_widen = automaton.directions() > 1 || !automaton.is_deterministic();
        let rules = automaton.states().map(|state| {
            budget.spend(4)?;
            rules(automaton, automaton.transition(state), &mut letters, tests, may_widen)
        });
        let rules: Vec<_> = rules.collect::<Limited<_>>()?;
        let priorities = state_priorities(&rules);
        Ok(Self { directions: automaton.directions(), rules, priorities })
    }
}

/// The priority with which each state is entered, unless some state is entered with two.
fn state_priorities(rules: &[Vec<Rule>]) -> Option<Vec<Priority>> {
    let mut entered = vec![None; rules.len()];
    for step in rules.iter().flatten().flat_map(|rule| rule.clauses.iter().flatten()) {
        let earlier = entered[step.state().index()].replace(step.priority());
        if earlier.is_some_and(|priority| priority != step.priority()) {
            return None;
        }
    }
    Some(entered.into_iter().map(|priority| priority.unwrap_or(Priority::ACCEPT)).collect())
}

/// The rules of one state.
fn rules(
    automaton: &Automaton,
    root: Diagram,
    letters: &mut Letters,
    tests: usize,
    may_widen: bool,
) -> Limited<Vec<Rule>> {
    let mut offered = IndexMap::<&[Move], Vec<Diagram>, FxBuildHasher>::default();
    let mut leaves = automaton.diagrams().parts(root);
    leaves.retain(|part| part.is_leaf());
    for leaf in leaves {
        for clause in automaton.clauses(leaf) {
            offered.entry(clause).or_default().push(leaf);
        }
    }
    let mut rules = IndexMap::<Guard, Vec<Vec<Move>>, FxBuildHasher>::default();
    for (&clause, leaves) in &offered {
        let least = letters.reaching(automaton.diagrams(), root, |leaf| leaves.contains(&leaf))?;
        let serves = |leaf| automaton.clauses(leaf).any(|other| other.iter().all(|step| clause.contains(step)));
        let is_widened = may_widen && offered.len() <= MOST_COMPARED;
        let most = if is_widened { letters.reaching(automaton.diagrams(), root, serves)? } else { least };
        let mut moves = clause.to_vec();
        moves.sort_by_key(|step| step.direction());
        rules.entry(letters.guard(least, most, tests)?).or_default().push(moves);
    }
    Ok(rules.into_iter().map(|(guard, clauses)| Rule { guard, clauses }).collect())
}
