//! Random alternating parity automata, with a membership game that shares nothing with the real one.

use fastrand::Rng;

use super::game::{Turn, wins};
use super::pick;
use crate::automata::{Automaton, Construction, FALSE, Priority, TRUE, tracks};
use crate::budget::{Budget, Limited};
use crate::regular::{Direction, RegularTree};

/// The letters are the subsets of two tracks.
const LETTERS: usize = 4;

type Clause = Vec<(Direction, usize, u16)>;

/// An automaton with its letters listed.
#[derive(Debug)]
pub struct Table {
    pub directions: u8,
    /// For each state and letter.
    clauses: Vec<[Vec<Clause>; LETTERS]>,
}

impl Table {
    /// Half of them have a priority for each state and move only to later states or inside pairs, so that components
    /// of all kinds occur.
    pub fn random(random: &mut Rng) -> Self {
        let directions = pick(random, &[1, 2, 2, 3]);
        Self::random_with(random, directions)
    }

    pub fn random_with(random: &mut Rng, directions: u8) -> Self {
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

    pub fn automaton(&self, budget: &Budget) -> Limited<Automaton> {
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
    pub fn accepts(&self, tree: &RegularTree<usize>) -> bool {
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
