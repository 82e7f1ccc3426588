//! The automata of each engine in a form to show, and what their states stand for.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::automata::alternation::account::{Account, Meaning};
use crate::automata::alternation::projection::Range;
use crate::automata::finite::Signed;
use crate::automata::finite::listing::{Listed, Listing, SINKS};
use crate::automata::{Automaton, Priority, Recurrence, Structure};
use crate::budget::{Budget, Limited};
use crate::decide::algebra::{Algebra, Alternating, Environment, Finite, Textbook};
use crate::logic::Kind;

/// Of a larger automaton only the figures are kept.
const MOST_STATES: usize = 2000;
const MOST_VOLUME: usize = 200_000;
const MOST_FINITE_STATES: usize = 64;

pub enum Exhibit {
    Parity(Parity),
    Finite {
        /// Without the sinks.
        states: usize,
        listing: Option<Listing>,
    },
}

/// An automaton on infinite trees.
pub struct Parity {
    pub states: usize,
    /// `None` if it is too large.
    pub automaton: Option<Arc<Automaton>>,
    pub nondeterministic: bool,
    /// If it is weak: for each state, whether staying in its component for ever is accepted.
    pub accepting: Option<Vec<bool>>,
    pub priorities: BTreeSet<Priority>,
    /// Whether it reads the way to a node.
    pub follows_ways: bool,
}

/// What the states of a new automaton stand for.
pub enum Derivation {
    /// By removing alternation.
    Gathered {
        /// The automaton whose states the meanings name.
        operand: Parity,
        /// Before reduction.
        built: Parity,
        /// For the first states of `built`.
        meanings: Vec<Meaning>,
    },
    /// For each state of a finite projection, a set of states of the automaton of its part.
    Subsets(Vec<BTreeSet<usize>>),
}

impl Exhibit {
    pub fn states(&self) -> usize {
        let (Self::Parity(Parity { states, .. }) | Self::Finite { states, .. }) = self;
        *states
    }

    /// Whether it is seen to accept everything or nothing.
    pub fn as_constant(&self) -> Option<bool> {
        match self {
            Self::Parity(parity) => parity.automaton.as_ref()?.as_constant(),
            Self::Finite { listing, .. } => listing.as_ref()?.as_constant(),
        }
    }
}

impl Parity {
    pub fn of(automaton: Arc<Automaton>, budget: &Budget) -> Limited<Self> {
        let (structure, states) = (Structure::of(&automaton, budget)?, automaton.state_count());
        let accepts = |state| structure.recurrence_of(state) == Recurrence::Accepting;
        Ok(Self {
            states,
            nondeterministic: automaton.is_nondeterministic(),
            accepting: structure.is_weak().then(|| automaton.states().map(accepts).collect()),
            priorities: structure.edges.iter().flatten().map(|edge| edge.priority).collect(),
            follows_ways: automaton.states().any(|state| structure.follows_a_way(state)),
            automaton: (states <= MOST_STATES && automaton.volume() <= MOST_VOLUME).then_some(automaton),
        })
    }
}

impl Derivation {
    /// Also gives the new automaton, whatever its size.
    pub fn gathered(operand: Arc<Automaton>, account: Account, budget: &Budget) -> Limited<(Self, Arc<Automaton>)> {
        let (automaton, mut meanings) = (Arc::new(account.automaton), account.meanings);
        meanings.truncate(MOST_STATES);
        let mut built = Parity::of(automaton.clone(), budget)?;
        if meanings.iter().any(|meaning| !meaning.owing.is_empty() || !meaning.forest.is_empty()) {
            // It may happen to be weak, but its priorities are what the construction is about.
            built.accepting = None;
        }
        Ok((Self::Gathered { operand: Parity::of(operand, budget)?, built, meanings }, automaton))
    }
}

/// An engine whose automata can be shown.
pub trait Shown: Algebra {
    fn exhibit(env: &Environment, automaton: &Self::Automaton) -> Limited<Exhibit>;

    /// The states of the complement of `operand`, if they are new.
    fn derive_complement(_: &Environment, _operand: &Self::Automaton) -> Limited<Option<Derivation>> {
        Ok(None)
    }

    /// The states of the projection of `operand`, if they are new. `shown` has the operand and the result.
    fn derive_projection(
        _: &Environment,
        _operand: &Self::Automaton,
        _bound: (&[usize], Kind),
        _shown: [&Exhibit; 2],
    ) -> Limited<Option<Derivation>> {
        Ok(None)
    }
}

impl Shown for Alternating {
    fn exhibit(env: &Environment, automaton: &Arc<Automaton>) -> Limited<Exhibit> {
        Parity::of(automaton.clone(), env.context.budget).map(Exhibit::Parity)
    }

    fn derive_projection(
        env: &Environment,
        operand: &Arc<Automaton>,
        (positions, kind): (&[usize], Kind),
        _: [&Exhibit; 2],
    ) -> Limited<Option<Derivation>> {
        let range = match kind {
            Kind::Bool | Kind::Node => Range::Point,
            Kind::Finite => Range::FiniteSets,
            Kind::Set => Range::Sets,
        };
        let account = operand.account_of_projection(positions, range, env.context)?;
        Ok(Some(Derivation::gathered(operand.clone(), account, env.context.budget)?.0))
    }
}

impl Shown for Textbook {
    fn exhibit(env: &Environment, automaton: &Arc<Automaton>) -> Limited<Exhibit> {
        Alternating::exhibit(env, automaton)
    }

    fn derive_complement(env: &Environment, operand: &Arc<Automaton>) -> Limited<Option<Derivation>> {
        let dual = operand.dual(env.context.budget)?.merge(env.context)?;
        let account = dual.account_of_removal(env.context)?;
        Ok(Some(Derivation::gathered(Arc::new(dual), account, env.context.budget)?.0))
    }
}

impl<D: Listed + Send + Sync + 'static> Shown for Finite<D> {
    fn exhibit(env: &Environment, Signed { automaton, negated }: &Signed<D>) -> Limited<Exhibit> {
        let states = automaton.state_count().saturating_sub(SINKS);
        let small = states <= MOST_FINITE_STATES && automaton.volume() <= MOST_VOLUME;
        let listing = small.then(|| automaton.listing(*negated, env.context.budget)).transpose()?;
        Ok(Exhibit::Finite { states, listing })
    }

    fn derive_projection(
        env: &Environment,
        _: &Signed<D>,
        (positions, _): (&[usize], Kind),
        shown: [&Exhibit; 2],
    ) -> Limited<Option<Derivation>> {
        let [Exhibit::Finite { listing: Some(operand), .. }, Exhibit::Finite { listing: Some(result), states: 1.. }] =
            shown
        else {
            return Ok(None);
        };
        Ok(Some(Derivation::Subsets(operand.subsets(result, positions[0], env.context.budget)?)))
    }
}
