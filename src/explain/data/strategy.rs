//! The plays that the winner of the emptiness game allows.
//!
//! The solver's strategy looks only at the state, and spells some accepted tree, which need not be the witness: that was
//! found by another search and made smaller. To spell the witness, Automaton remembers at which vertex of its graph
//! the play is, and takes a transition that wins the acceptance game there.

use std::cell::Cell;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::game::{Emptiness, Position, solve};
use crate::automata::{Automaton, Context, Move};
use crate::budget::{Budget, Limited};
use crate::decide::Witness;
use crate::decide::algebra::Environment;
use crate::diagram::Track;
use crate::game::Player;
use crate::regular::RegularTree;
use crate::tuning::Tuning;

/// A winning strategy, as the graph of the plays that keep to it.
pub struct Strategy {
    /// The start first, and then the nearest.
    pub visits: Vec<Visit>,
}

/// A position of the game, with what the winner remembers there.
pub struct Visit {
    pub position: usize,
    /// The vertex of the witness, if the strategy spells that.
    pub vertex: Option<usize>,
    /// The winner has one, and the loser all that the position offers.
    pub moves: Vec<Onward>,
}

pub struct Onward {
    /// Which of the position's successors it takes.
    pub index: usize,
    pub visit: usize,
}

/// A position of the acceptance game.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    /// In the emptiness game.
    position: usize,
    /// In the tree of the automaton's letters.
    letters: usize,
    /// In the tree of the witness.
    vertex: usize,
}

impl Strategy {
    /// The solver's.
    pub fn positional(game: &Emptiness) -> Self {
        Self::of(&game.positions)
    }

    /// One whose letters are those of `tree`, which has all the values of `witness`. `None` if the automaton was too
    /// large to keep, or does not accept the witness.
    pub fn spelling<L>(
        game: &Emptiness,
        witness: &Witness,
        tree: &RegularTree<L>,
        budget: &Budget,
    ) -> Limited<Option<Self>> {
        let Some(automaton) = &game.automaton.automaton else { return Ok(None) };
        let context = Context { budget, tuning: Tuning::default() };
        let env = Environment { directions: witness.directions, context, built: Cell::new(0) };
        let values = Vec::from_iter(game.variables.iter().map(|&place| witness.values[place].1.clone()));
        let letters = game.spelling.tree(&env, &values)?;

        let mut places = IndexSet::<_, FxBuildHasher>::from_iter([Place { position: 0, letters: 0, vertex: 0 }]);
        let mut positions = Vec::new();
        while let Some(&place) = places.get_index(positions.len()) {
            let own = &game.positions[place.position];
            budget.spend(16 * (1 + own.successors.len()))?;
            let mut successors = Vec::new();
            for (index, &position) in own.successors.iter().enumerate() {
                let next = match own.clause.as_ref().map(|clause| clause[index].direction()) {
                    Some(direction) => Place {
                        position,
                        letters: letters.child(place.letters, direction),
                        vertex: tree.child(place.vertex, direction),
                    },
                    None if fits(automaton, &game.positions[position], letters.label(place.letters)) => {
                        Place { position, ..place }
                    }
                    None => continue,
                };
                successors.push(places.insert_full(next).0);
            }
            positions.push(Position { successors, ..own.clone() });
        }
        if solve(&mut positions, budget)?.is_err() || positions[0].winner != Player::Even {
            return Ok(None);
        }
        Ok(Some(Self::of(&positions).on_the_board(game, &places)))
    }

    fn of(positions: &[Position]) -> Self {
        let (mut reached, mut visits) = (IndexSet::<_, FxBuildHasher>::from_iter([0]), Vec::new());
        while let Some(&position) = reached.get_index(visits.len()) {
            let Position { successors, choice, .. } = &positions[position];
            let allowed = (0..successors.len()).filter(|&index| choice.is_none_or(|choice| choice == index));
            let moves =
                allowed.map(|index| Onward { index, visit: reached.insert_full(successors[index]).0 }).collect();
            visits.push(Visit { position, vertex: None, moves });
        }
        Self { visits }
    }

    /// A strategy for the acceptance game as one for the emptiness game.
    fn on_the_board(mut self, game: &Emptiness, places: &IndexSet<Place, FxBuildHasher>) -> Self {
        let places = Vec::from_iter(self.visits.iter().map(|visit| places[visit.position]));
        for (visit, place) in self.visits.iter_mut().zip(&places) {
            (visit.position, visit.vertex) = (place.position, Some(place.vertex));
            let own = &game.positions[place.position];
            if own.owner() == Player::Even {
                for onward in &mut visit.moves {
                    onward.index = own.successors.iter().take_while(|&&to| to != places[onward.visit].position).count();
                }
            }
        }
        self
    }

    /// The positions that a play can reach, nearest first.
    pub fn positions(&self) -> IndexSet<usize, FxBuildHasher> {
        self.visits.iter().map(|visit| visit.position).collect()
    }

    /// Whether the graph has a cycle: something is left when the visits that nothing enters are taken away, one by one.
    pub fn allows_an_endless_play(&self) -> bool {
        let mut entering = vec![0; self.visits.len()];
        for onward in self.visits.iter().flat_map(|visit| &visit.moves) {
            entering[onward.visit] += 1;
        }
        let mut free = Vec::from_iter((entering[0] == 0).then_some(0));
        while let Some(visit) = free.pop() {
            for onward in &self.visits[visit].moves {
                entering[onward.visit] -= 1;
                free.extend((entering[onward.visit] == 0).then_some(onward.visit));
            }
        }
        entering.iter().any(|&count| count > 0)
    }
}

/// Whether the automaton offers a transition on a letter.
fn fits(automaton: &Automaton, transition: &Position, letter: &[Track]) -> bool {
    let leaf = automaton.diagrams().evaluate(automaton.transition(transition.state), |track| letter.contains(&track));
    let is_it = |clause: &[Move]| {
        transition
            .clause
            .as_ref()
            .is_some_and(|own| own.len() == clause.len() && own.iter().all(|step| clause.contains(step)))
    };
    automaton.clauses(leaf).any(is_it)
}
