//! Removing alternation with an account of what each new state stands for.

use std::collections::BTreeSet;

use super::breakpoint::{Breakpoint, Owing};
use super::macro_state::Projected;
use super::projection::{Projection, Range};
use super::safra::{Forest, Safra};
use super::subsets::Subsets;
use super::watch::{Watch, Watcher, Watches};
use crate::automata::clauses::{Translations, translate};
use crate::automata::{Automaton, Construction, Context, Priority, State, Structure};
use crate::budget::{Budget, Limited};

/// An automaton as a construction gave it, before any reduction.
pub struct Account {
    /// Its priorities have no gaps.
    pub automaton: Automaton,
    /// For each state.
    pub meanings: Vec<Meaning>,
}

/// What a new state stands for, in states of the operand.
#[derive(Clone, Debug, Default)]
pub struct Meaning {
    /// Those that must all accept the subtree.
    pub states: Vec<State>,
    /// Whether it is one state of the operand that goes on as it was.
    pub alone: bool,
    /// Those that have to leave a rejecting loop before the next breakpoint.
    pub owing: Vec<State>,
    /// The nodes of its Safra trees, oldest first.
    pub forest: Vec<SafraNode>,
}

#[derive(Clone, Debug)]
pub struct SafraNode {
    pub parent: Option<usize>,
    /// Without those of its children.
    pub states: Vec<State>,
}

impl Automaton {
    /// What [`Self::project`] builds.
    pub fn account_of_projection(&self, variables: &[usize], range: Range, context: Context) -> Limited<Account> {
        let structure = Structure::of(self, context.budget)?;
        let watches = Watches::new(&structure)?;
        let projection = Projection::hiding(self, &structure, variables, range, context);
        match range {
            Range::Sets => account(&projection, &watches, Safra::new(&watches, context), context.budget),
            _ => account(&projection, &watches, Subsets, context.budget),
        }
    }

    /// What [`Self::remove_alternation`] builds.
    pub fn account_of_removal(&self, context: Context) -> Limited<Account> {
        let structure = Structure::of(self, context.budget)?;
        let (projection, watches) = (Projection::gathering_all(self, context), Watches::new(&structure)?);
        match structure.is_weak() {
            true => account(&projection, &watches, Breakpoint::new(&watches, context), context.budget),
            false => account(&projection, &watches, Safra::new(&watches, context), context.budget),
        }
    }
}

/// The memory of a watcher.
trait Remembered {
    fn meaning(&self, watches: &Watches) -> Meaning;
}

impl Remembered for () {
    fn meaning(&self, _: &Watches) -> Meaning {
        Meaning::default()
    }
}

impl Remembered for Owing {
    fn meaning(&self, watches: &Watches) -> Meaning {
        Meaning { owing: states_of(self.0.iter().copied(), watches), ..Meaning::default() }
    }
}

impl Remembered for Forest {
    fn meaning(&self, watches: &Watches) -> Meaning {
        let node = |(number, parent): (u32, &Option<u32>)| {
            let traces = self.traces.iter().filter(|seat| seat.node == number).map(|seat| seat.watch);
            SafraNode { parent: parent.map(|parent| parent as usize), states: states_of(traces, watches) }
        };
        Meaning { forest: (0..).zip(&self.parents).map(node).collect(), ..self.owing.meaning(watches) }
    }
}

fn states_of(traces: impl Iterator<Item = Watch>, watches: &Watches) -> Vec<State> {
    traces.map(|watch| watches.state(watch)).collect::<BTreeSet<_>>().into_iter().collect()
}

fn account<'a, W: Watcher<Memory: Remembered>>(
    projection: &Projection<'a>,
    watches: &'a Watches,
    watcher: W,
    budget: &Budget,
) -> Limited<Account> {
    let (built, keys) = projection.run(watches, watcher)?;
    let (reachable, origins) = built.reachable(budget)?;
    let (automaton, order) = without_gaps(&reachable, budget)?;
    let meaning = |state: State| match &keys[origins[state.index()].index()] {
        Projected::Alone(state) => Meaning { states: vec![*state], alone: true, ..Meaning::default() },
        Projected::Together(together) => {
            Meaning { states: together.states.clone(), ..together.memory.meaning(watches) }
        }
    };
    Ok(Account { automaton, meanings: order.into_iter().map(meaning).collect() })
}

/// The automaton with the least priorities of the same order and parity, and the old name of each state.
fn without_gaps(automaton: &Automaton, budget: &Budget) -> Limited<(Automaton, Vec<State>)> {
    let used: BTreeSet<_> =
        Structure::of(automaton, budget)?.edges.iter().flatten().map(|edge| edge.priority).collect();
    let (used, mut least) = (Vec::from_iter(used), Priority::ACCEPT);
    let lower = |old: &Priority| {
        least.0 += u16::from(least.accepts() != old.accepts());
        least
    };
    let lowered: Vec<_> = used.iter().map(lower).collect();
    let mut known = Translations::default();
    Construction::with_keys(automaton.directions(), State::INITIAL, budget, |new, &state| {
        translate(new, automaton.diagrams(), automaton.transition(state), &mut known, &|t| t, &mut |new, leaf| {
            new.import_leaf(automaton, leaf, &mut |new, old| {
                old.to(new.state(old.state())).with(lowered[used.partition_point(|&other| other < old.priority())])
            })
        })
    })
}
