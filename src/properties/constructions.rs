//! The constructions and reductions keep what random alternating parity automata accept.

use fastrand::Rng;

use super::game::{Turn, wins};
use super::generator::regular_set;
use super::{bounded, for_seeds, pick, vary_thresholds};
use crate::automata::alternation::projection::Range;
use crate::automata::membership::LetterTree;
use crate::automata::{
    Automaton, Construction, Context, FALSE, Junction, Placed, Priority, TRUE, nondeterministic, tracks,
};
use crate::budget::{Budget, Limited};
use crate::regular::{Direction, RegularTree};
use crate::tuning::{Technique, Tuning};

/// The letters are the subsets of two tracks.
const LETTERS: usize = 4;

type Clause = Vec<(Direction, usize, u16)>;

/// An automaton with its letters listed.
#[derive(Debug)]
struct Table {
    directions: u8,
    /// For each state and letter.
    clauses: Vec<[Vec<Clause>; LETTERS]>,
}

impl Table {
    /// Half of them have a priority for each state and move only to later states or inside pairs, so that components
    /// of all kinds occur.
    fn random(random: &mut Rng) -> Self {
        let directions = pick(random, &[1, 2, 2, 3]);
        Self::random_with(random, directions)
    }

    fn random_with(random: &mut Rng, directions: u8) -> Self {
        let (count, layered) = (random.usize(2..=4), random.bool());
        let own: Vec<_> = (0..count).map(|_| random.u16(..4)).collect();
        let step = |random: &mut Rng, source: usize| {
            let target = random.usize(if layered { source & !1 } else { 0 }..count);
            (random.u8(..directions), target, if layered { own[target] } else { random.u16(..4) })
        };
        let length = |random: &mut Rng| pick(random, &[0, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2]);
        let mut leaf =
            |source| (0..length(random)).map(|_| (0..length(random)).map(|_| step(random, source)).collect()).collect();
        Self { directions, clauses: (0..count).map(|source| std::array::from_fn(|_| leaf(source))).collect() }
    }

    fn automaton(&self, budget: &Budget) -> Limited<Automaton> {
        Construction::run(self.directions, 0, budget, |new, &state: &usize| {
            let mut any = FALSE;
            for (letter, clauses) in self.clauses[state].iter().enumerate() {
                for clause in clauses {
                    let mut parts =
                        Vec::from([0, 1].map(|bit| new.literal(tracks::member(bit), letter >> bit & 1 == 1)));
                    for &(direction, target, priority) in clause {
                        parts.push(new.go(direction, target, Priority(priority))?);
                    }
                    let all = parts.into_iter().try_fold(TRUE, |all, part| new.and(all, part))?;
                    any = new.or(any, all)?;
                }
            }
            Ok(any)
        })
    }

    /// A position has a vertex, a state, and the clause and the move chosen so far.
    fn accepts(&self, tree: &RegularTree<usize>) -> bool {
        let turn = |&(vertex, state, clause, step): &(usize, usize, Option<usize>, Option<usize>)| {
            let clauses = &self.clauses[state][*tree.label(vertex)];
            match (clause, step) {
                (None, _) => Turn::Any((0..clauses.len()).map(|index| (vertex, state, Some(index), None)).collect()),
                (Some(chosen), None) => {
                    Turn::All((0..clauses[chosen].len()).map(|index| (vertex, state, clause, Some(index))).collect())
                }
                (Some(chosen), Some(step)) => {
                    let (direction, target, priority) = clauses[chosen][step];
                    Turn::Meet(priority.into(), (tree.child(vertex, direction), target, None, None))
                }
            }
        };
        wins((0, 0, None, None), turn, |priorities| priorities.ilog2() % 2 == 0)
    }
}

/// Asserts that the automaton which `construct` makes of a random one accepts the same trees, or with `complement`
/// the others. The techniques and thresholds are random too.
fn assert_language(
    count: u64,
    complement: bool,
    construct: impl Fn(Automaton, Context) -> Limited<Automaton> + Send + Sync,
) {
    for_seeds(count, |random| {
        let (table, chance) = (Table::random(random), pick(random, &[0.0, 0.3]));
        let off = Technique::ALL.into_iter().filter(|_| random.f64() < chance).map(|entry| entry.0);
        let tuning = vary_thresholds(off.fold(Tuning::default(), Tuning::without), random);
        let result = bounded("", |budget| Ok(construct(table.automaton(budget)?, Context { budget, tuning })?))?;
        for _ in 0..10 {
            let (sets, budget) = ([0, 1].map(|_| regular_set(random, table.directions, 3)), Budget::unlimited());
            let tree = RegularTree::product(table.directions, &sets.each_ref(), &budget).unwrap();
            let letters: LetterTree = tree.map(|bits| (0..2).filter(|&bit| bits[bit]).map(tracks::member).collect());
            let expected =
                table.accepts(&tree.map(|bits| usize::from(bits[0]) + 2 * usize::from(bits[1]))) != complement;
            assert_eq!(result.accepts(&letters, &budget), Ok(expected), "{table:?} on {tree:?} with {tuning:?}");
        }
        Some(())
    });
}

#[test]
fn every_watcher_gives_the_same_projection() {
    for_seeds(150, |random| {
        let tables = [(); 3].map(|()| Table::random_with(random, 1));
        let sets = [(); 6].map(|()| regular_set(random, 1, 4));
        let verdicts = |tuning: Tuning| {
            bounded("", |budget| {
                let parts = tables.iter().map(|table| table.automaton(budget)).collect::<Limited<Vec<_>>>()?;
                let parts: Vec<_> = parts.iter().map(|automaton| Placed { automaton, variables: vec![0, 1] }).collect();
                let context = Context { budget, tuning };
                let either = Automaton::join(1, Junction::Or, &parts, budget)?.merge(context)?;
                let projection = either.project(&[1], Range::Sets, context)?;
                let trees = sets.iter().map(|set| set.map(|&bit| Vec::from_iter(bit.then(|| tracks::member(0)))));
                Ok(trees.map(|tree| projection.accepts(&tree, budget)).collect::<Limited<Vec<_>>>()?)
            })
        };
        // With no room for one forest, each component has its own.
        let apart = Tuning::default().with_lowered_thresholds(0);
        assert_eq!(verdicts(apart)?, verdicts(Tuning::default().without(Technique::Cycles))?, "{tables:?}");
        Some(())
    });
}

fn without_alternation(automaton: Automaton) -> Automaton {
    assert!(automaton.is_nondeterministic());
    automaton
}

#[test]
fn membership_agrees_with_the_membership_game() {
    assert_language(200, false, |automaton, _| Ok(automaton));
}

#[test]
fn an_automaton_and_its_dual_split_the_trees() {
    assert_language(200, true, |automaton, context| automaton.dual(context.budget));
}

#[test]
fn the_reductions_keep_the_language() {
    assert_language(500, false, |automaton, context| automaton.reduce(context));
}

#[test]
fn moving_priorities_to_states_keeps_the_language() {
    assert_language(200, false, |automaton, context| {
        automaton.with_state_priorities(|priority| priority, context.budget)
    });
}

#[test]
fn removing_alternation_keeps_the_language() {
    assert_language(150, false, |automaton, context| {
        automaton.merge(context)?.remove_alternation(context)?.reduce(context).map(without_alternation)
    });
}

#[test]
fn an_automaton_and_its_nondeterministic_complement_split_the_trees() {
    assert_language(150, true, |automaton, context| {
        nondeterministic::complement(&automaton, context).map(without_alternation)
    });
}
