//! The closure properties of nondeterministic parity tree automata, as a course proves them.
//!
//! The arguments and results of union, product, complement and projection have at most one move a direction in each
//! clause. A direction without a move stands for a state that accepts every tree. The rest of the file passes between
//! nodes as singletons and nodes as ways.

use super::clauses::{FALSE, TRUE, Translations, translate};
use super::{Automaton, Construction, Context, Junction, Placed, Priority, State, tracks};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;

/// A new initial state guesses which automaton accepts.
pub fn union(directions: u8, parts: &[Placed<&Automaton>], budget: &Budget) -> Limited<Automaton> {
    Automaton::join(directions, Junction::Or, parts, budget)
}

/// Runs the automata side by side. The conjunction of their parity conditions is no parity condition, so the product
/// also carries the Safra forest of their traces, one each, which here is a record of latest appearances.
pub fn product(directions: u8, parts: &[Placed<&Automaton>], context: Context) -> Limited<Automaton> {
    Automaton::join(directions, Junction::And, parts, context.budget)?.remove_alternation(context)
}

/// A tree is rejected when Pathfinder has a positional winning strategy, which gives a direction for each transition
/// at each node. Those are the choices of the dual; a determinised word automaton checks on every path that each play
/// along it is won.
pub fn complement(automaton: &Automaton, context: Context) -> Limited<Automaton> {
    automaton.dual(context.budget)?.merge(context)?.remove_alternation(context)
}

/// Guesses the bit of `variable` at each node. The later variables move up.
pub fn project(automaton: &Automaton, variable: usize, budget: &Budget) -> Limited<Automaton> {
    assert!(automaton.is_nondeterministic(), "two states at one node could guess different bits");
    let (mut known, mut renamed) = (Translations::default(), Translations::default());
    let hidden = Construction::run(automaton.directions(), State::INITIAL, budget, |new, &state| {
        let transition = new.import(automaton, state, &mut known, &|track| track, |state| state)?;
        new.space.hide(transition, &|track| tracks::variable(track) == variable)
    })?;
    let close_gap =
        |track| tracks::moved(track, tracks::variable(track) - usize::from(tracks::variable(track) > variable));
    Construction::run(automaton.directions(), State::INITIAL, budget, |new, &state| {
        new.import(&hidden, state, &mut renamed, &close_gap, |state| state)
    })
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Guessing {
    State(State),
    /// Finds a member of this variable.
    Seek(usize),
}

/// [`guess_ways`] without alternation.
pub fn on_singletons(automaton: &Automaton, nodes: &[usize], context: Context) -> Limited<Automaton> {
    guess_ways(automaton, nodes, context.budget)?.reduce(context)?.remove_alternation(context)
}

/// An alternating automaton that reads the node variables `nodes` as singleton sets, from one that reads their ways:
/// it guesses each step of a way, and looks for the member in that direction.
pub fn guess_ways(automaton: &Automaton, nodes: &[usize], budget: &Budget) -> Limited<Automaton> {
    let directions = automaton.directions();
    let structure = super::Structure::of(automaton, budget)?;
    Construction::run(directions, Guessing::State(State::INITIAL), budget, |new, key| {
        let steps = |new: &mut Construction<_>, variable: usize| -> Limited<Vec<Diagram>> {
            let (here, elsewhere) =
                (new.literal(tracks::member(variable), true), new.literal(tracks::member(variable), false));
            let below = (0..directions).map(|direction| {
                let seek = new.go(direction, Guessing::Seek(variable), Priority::REJECT)?;
                new.and(elsewhere, seek)
            });
            below.chain([Ok(here)]).collect()
        };
        let state = match *key {
            Guessing::Seek(variable) => {
                return steps(new, variable)?.into_iter().try_fold(FALSE, |any, d| new.or(any, d));
            }
            Guessing::State(state) => state,
        };
        let reads =
            |&&variable: &&usize| structure.reads[state.index()].iter().any(|&t| tracks::variable(t) == variable);
        let mut transition = translate(
            new,
            automaton.diagrams(),
            automaton.transition(state),
            &mut Translations::default(),
            &|t| t,
            &mut |new, leaf| {
                new.import_leaf(automaton, leaf, &mut |new, old| old.to(new.state(Guessing::State(old.state()))))
            },
        )?;
        for &variable in nodes.iter().filter(reads) {
            let mut agree = FALSE;
            for (direction, step) in (0..directions).map(Some).chain([None]).zip(steps(new, variable)?) {
                let way = new.way(variable, direction)?;
                let both = new.and(way, step)?;
                agree = new.or(agree, both)?;
            }
            transition = new.and(transition, agree)?;
            transition =
                new.space.hide(transition, &|track| tracks::is_way(track) && tracks::variable(track) == variable)?;
        }
        Ok(transition)
    })
}

/// Accepts the trees in which the way to variable 0, a node, ends.
pub fn way_ends(directions: u8, budget: &Budget) -> Limited<Automaton> {
    Construction::run(directions, (), budget, |new, ()| {
        (0..directions).try_fold(new.way(0, None)?, |any, direction| {
            let (way, below) = (new.way(0, Some(direction))?, new.go(direction, (), Priority::REJECT)?);
            let step = new.and(way, below)?;
            new.or(any, step)
        })
    })
}

/// Accepts the trees in which variable 0 has exactly one member.
pub fn singleton(directions: u8, budget: &Budget) -> Limited<Automaton> {
    Construction::run(directions, true, budget, |new, &seeking| {
        let (member, other) = (new.literal(tracks::member(0), true), new.literal(tracks::member(0), false));
        let mut transition = FALSE;
        for way in (0..directions).map(Some).filter(|_| seeking).chain([None]) {
            let mut clause = TRUE;
            for direction in 0..directions {
                let on = way == Some(direction);
                let step = new.go(direction, on, if on { Priority::REJECT } else { Priority::ACCEPT })?;
                clause = new.and(clause, step)?;
            }
            clause = new.and(clause, if seeking && way.is_none() { member } else { other })?;
            transition = new.or(transition, clause)?;
        }
        Ok(transition)
    })
}
