//! The states of the nondeterministic automaton, and how a choice leads from one to the next.

use super::choices::Chooser;
use super::demand::Demand;
use super::dominance::ByDemands;
use super::watch::{Label, Watcher, Watches};
use crate::automata::relations::Relations;
use crate::automata::{Automaton, Context, Priority, State};
use crate::budget::Limited;
use crate::tuning::Technique;

/// States that must all accept the subtree, and what the watcher remembers of their traces. Its language depends on
/// the states alone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MacroState<M> {
    /// In order.
    pub states: Vec<State>,
    pub memory: M,
}

/// What a state of a projection stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Projected<M> {
    /// A state of the operand, with the hidden tracks clear from here on if it reads them.
    Alone(State),
    Together(MacroState<M>),
}

/// Computes the transitions of macro-states.
pub(super) struct Expander<'a, W> {
    pub watcher: W,
    pub watches: &'a Watches<'a>,
    pub chooser: Chooser<'a>,
}

/// A macro-state whose successors are being computed.
pub(super) struct Source<'s, W: Watcher> {
    memory: &'s W::Memory,
    pub labels: Vec<Label>,
    layout: W::Layout,
}

impl<'a, W: Watcher> Expander<'a, W> {
    pub fn new(automaton: &'a Automaton, watches: &'a Watches, watcher: W, context: Context<'a>) -> Limited<Self> {
        let relations = match context.uses(Technique::Antichains) {
            true => Relations::of(automaton, watches.structure, context)?,
            false => None,
        };
        let order = ByDemands::new(watches, relations.as_deref(), W::FINITE, context.budget)?;
        Ok(Self { watcher, watches, chooser: Chooser::new(automaton, watches, order, context) })
    }

    pub fn source<'s>(&self, memory: &'s W::Memory) -> Limited<Source<'s, W>> {
        let (labels, layout) = self.watcher.labels(memory)?;
        Ok(Source { memory, labels, layout })
    }

    /// The macro-state of `states` with no history.
    pub fn start(&self, states: Vec<State>) -> Limited<MacroState<W::Memory>> {
        let (start, _) = self.successor(&self.source(&W::Memory::default())?, states, &[]);
        Ok(start)
    }

    /// The macro-state of `states` after a choice with these `demands` of one successor.
    ///
    /// Watching can wait until every way has ended. Until then loops reject, which matters where the way is guessed.
    pub fn successor(
        &self,
        source: &Source<W>,
        states: Vec<State>,
        demands: &[Demand],
    ) -> (MacroState<W::Memory>, Priority) {
        if states.iter().any(|&state| self.watches.structure.follows_a_way(state)) {
            return (MacroState { states, memory: W::Memory::default() }, Priority::REJECT);
        }
        let traces: Vec<_> = demands.iter().filter_map(|demand| demand.as_trace()).collect();
        let (memory, priority) = self.watcher.advance(source.memory, &source.layout, &states, &traces);
        (MacroState { states, memory }, priority)
    }
}
