//! Watching each component by a Safra forest of its own.
//!
//! One forest for all components orders their nodes by age, which can take `n!` states for `n` components. Forests
//! kept apart need no such order, but give each step one priority for each component, all of which must accept. The
//! [alternating cycle decomposition](crate::automata::acceptance) of the finished automaton then turns this
//! conjunction into one parity condition, and remembers only what the automaton's actual cycles make necessary.

use super::macro_state::Projected;
use super::safra::{Forest, Safra};
use super::watch::{Label, Trace, Watcher};
use crate::automata::acceptance::{Condition, Judge, States};
use crate::automata::clauses::{Translations, translate};
use crate::automata::structure::scan;
use crate::automata::{Automaton, Construction, Priority, Recurrence, State, Structure};
use crate::budget::{Budget, Limited};

pub struct Apart<'a>(pub Safra<'a>);

/// A component with rejecting and accepting cycles, or `None` for all weak components together.
type Group = Option<usize>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Forests {
    /// Those that are not empty, in order.
    forests: Vec<(Group, Forest)>,
    /// The priorities of the step that led here, other than zero.
    priorities: Vec<GroupPriority>,
}

/// The priority that one group gives a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct GroupPriority {
    group: Group,
    priority: Priority,
}

pub fn group(structure: &Structure, state: State) -> Group {
    (structure.recurrence_of(state) == Recurrence::Mixed).then_some(structure.component[state.index()])
}

impl Watcher for Apart<'_> {
    type Memory = Forests;
    type Layout = Vec<Vec<usize>>;

    fn labels(&self, memory: &Forests) -> Limited<(Vec<Label>, Self::Layout)> {
        let (mut labels, mut layouts) = (Vec::new(), Vec::new());
        for (_, forest) in &memory.forests {
            let (own, layout) = self.0.labels(forest)?;
            labels.extend(own);
            layouts.push(layout);
        }
        labels.sort_unstable_by_key(|label| label.watch);
        Ok((labels, layouts))
    }

    fn advance(
        &self,
        old: &Forests,
        layouts: &Self::Layout,
        states: &[State],
        traces: &[Trace],
    ) -> (Forests, Priority) {
        let watches = self.0.watches;
        let group_of = |state| group(watches.structure, state);
        let mut groups: Vec<Group> = states.iter().map(|&state| group_of(state)).collect();
        groups.extend(old.forests.iter().map(|&(group, _)| group));
        groups.sort_unstable();
        groups.dedup();
        let (mut new, no_forest, no_layout) = (Forests::default(), Forest::default(), Vec::new());
        for group in groups {
            let (forest, layout) = match old.forests.binary_search_by_key(&group, |&(group, _)| group) {
                Ok(index) => (&old.forests[index].1, &layouts[index]),
                Err(_) => (&no_forest, &no_layout),
            };
            let states: Vec<_> = states.iter().copied().filter(|&state| group_of(state) == group).collect();
            let traces: Vec<_> =
                traces.iter().copied().filter(|trace| group_of(watches.state(trace.watch)) == group).collect();
            let (forest, priority) = self.0.advance(forest, layout, &states, &traces);
            if forest != no_forest {
                new.forests.push((group, forest));
            }
            if priority != Priority::ACCEPT {
                new.priorities.push(GroupPriority { group, priority });
            }
        }
        (new, Priority::ACCEPT)
    }

    fn essence(memory: &Forests) -> Option<Forests> {
        Some(Forests { forests: memory.forests.clone(), priorities: Vec::new() })
    }
}

/// The priorities of each state.
struct Conjunction<'a>(Vec<&'a [GroupPriority]>);

impl Conjunction<'_> {
    /// For each group, the highest of its priorities on `states` that is `wanted`.
    fn highest(&self, states: &States, wanted: impl Fn(Priority) -> bool) -> Vec<GroupPriority> {
        let mut highest: Vec<GroupPriority> = Vec::new();
        for &own in states.ones().flat_map(|state| self.0[state]).filter(|own| wanted(own.priority)) {
            match highest.binary_search_by_key(&own.group, |known| known.group) {
                Ok(index) => highest[index].priority = highest[index].priority.max(own.priority),
                Err(index) => highest.insert(index, own),
            }
        }
        highest
    }

    fn keep(&self, states: &States, allowed: impl Fn(&GroupPriority) -> bool) -> States {
        let mut kept = states.clone();
        for state in states.ones().filter(|&state| !self.0[state].iter().all(&allowed)) {
            kept.remove(state);
        }
        kept
    }
}

impl Judge for Conjunction<'_> {
    fn accepts(&self, states: &States) -> bool {
        self.highest(states, |_| true).iter().all(|entry| entry.priority.accepts())
    }

    fn shrink(&self, states: &States) -> Vec<States> {
        let mut failing = self.highest(states, |_| true);
        failing.retain(|entry| !entry.priority.accepts());
        if !failing.is_empty() {
            return vec![self.keep(states, |entry| !failing.contains(entry))];
        }
        let odd = self.highest(states, |priority| !priority.accepts());
        odd.into_iter()
            .map(|top| self.keep(states, |entry| entry.group != top.group || entry.priority <= top.priority))
            .collect()
    }
}

/// The parity automaton of a projection that was built with [`Apart`].
pub fn with_one_priority(automaton: &Automaton, keys: &[Projected<Forests>], budget: &Budget) -> Limited<Automaton> {
    let priorities = keys.iter().map(|key| match key {
        Projected::Together(together) => &together.memory.priorities[..],
        Projected::Alone(_) => &[],
    });
    let is_alone = |state: State| matches!(keys[state.index()], Projected::Alone(_));
    let (_, edges) = scan(automaton, budget)?;
    let edges = edges.into_iter();
    let successors =
        edges.map(|edges| edges.iter().map(|edge| edge.target).filter(|&to| !is_alone(to)).map(State::index).collect());
    let mut condition = Condition::new(successors.collect(), Box::new(Conjunction(priorities.collect())), budget)?;
    // States that differ only in the step that led to them share their diagram, and become one.
    let initial = (automaton.transition(State::INITIAL), Some(condition.enter(0)?));
    Construction::run(automaton.directions(), initial, budget, |new, &(root, record)| {
        translate(new, automaton.diagrams(), root, &mut Translations::default(), &|track| track, &mut |new, leaf| {
            let mut failure = Ok(());
            let result = new.import_leaf(automaton, leaf, &mut |new, old| {
                let root = automaton.transition(old.state());
                match record
                    .filter(|_| !is_alone(old.state()))
                    .map(|record| condition.step(record, old.state().index()))
                {
                    Some(Ok((record, priority))) => old.to(new.state((root, Some(record)))).with(priority),
                    Some(Err(cause)) => {
                        failure = Err(cause);
                        old
                    }
                    None => old.to(new.state((root, None))),
                }
            });
            failure.and(result)
        })
    })
}
