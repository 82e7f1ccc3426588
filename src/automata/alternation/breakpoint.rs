//! The breakpoint construction (Miyano and Hayashi), which turns a weak automaton into a Büchi automaton.
//!
//! The traces in rejecting components *owe* an exit. When all have paid, that is a breakpoint, and the traces then in
//! rejecting components owe anew. No trace is rejecting exactly if there are infinitely many breakpoints.
//!
//! In round robin only one component owes at a time, the next in cyclic order that has a trace. A trace that never
//! leaves its component gets its turn and stops the breakpoints just the same, and `n` components that are entered
//! again and again take `n` states in place of `2^n`.

use super::watch::{Label, Slot, Trace, Watch, Watcher, Watches};
use crate::automata::{Context, Priority, State};
use crate::budget::Limited;
use crate::tuning::Technique;

pub struct Breakpoint<'a> {
    watches: &'a Watches<'a>,
    round_robin: bool,
}

/// The traces that owe, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Owing(pub Vec<Watch>);

impl<'a> Breakpoint<'a> {
    pub fn new(watches: &'a Watches, context: Context) -> Self {
        Self { watches, round_robin: context.uses(Technique::RoundRobin) }
    }

    /// The traces among `states` that owe after a breakpoint of `paid`.
    fn renew(&self, paid: &Owing, states: &[State]) -> Owing {
        let watches = self.watches;
        let mut owing: Vec<_> =
            states.iter().flat_map(|&state| watches.of(state)).filter(|&w| watches.is_weak(w)).collect();
        if self.round_robin {
            let last = paid.0.first().map(|&watch| watches.region(watch));
            let regions = owing.iter().map(|&watch| watches.region(watch));
            let turn = regions.min_by_key(|&region| (Some(region) <= last, region));
            owing.retain(|&watch| Some(watches.region(watch)) == turn);
        }
        Owing(owing)
    }
}

impl Watcher for Breakpoint<'_> {
    type Memory = Owing;
    type Layout = ();

    fn labels(&self, owing: &Owing) -> Limited<(Vec<Label>, ())> {
        Ok((owing.0.iter().map(|&watch| Label { watch, stays: Slot::OWING, descends: Slot::OWING }).collect(), ()))
    }

    fn advance(&self, owing: &Owing, (): &(), states: &[State], traces: &[Trace]) -> (Owing, Priority) {
        let left: Vec<_> = traces.iter().filter(|trace| trace.slot == Slot::OWING).map(|trace| trace.watch).collect();
        if left.is_empty() { (self.renew(owing, states), Priority(2)) } else { (Owing(left), Priority::REJECT) }
    }
}
