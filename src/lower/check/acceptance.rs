//! The acceptance conditions of declared automata.

use super::automaton::{CONDITIONS, Declaration};
use super::{advise, fail};
use crate::components::component_numbers;
use crate::logic::machine::{Acceptance, State, StateIndex};
use crate::lower::Lowered;
use crate::span::Span;
use crate::syntax::limits::PRIORITY;
use crate::syntax::tree::{self, Name};

impl Declaration<'_, '_> {
    pub(super) fn acceptance(&self, words: &[Name], data: &tree::Acceptance) -> Lowered<Acceptance> {
        use tree::Acceptance::{Pairs, Priorities, Sets};
        let span = Span { end: words[words.len() - 1].span.end, ..words[0].span };
        let spelled: Vec<_> =
            words.iter().map(|&word| self.checker.spelling(word).to_lowercase().replace('ü', "u")).collect();
        let spelled: Vec<_> = spelled.iter().map(String::as_str).collect();
        let pairs = |pairs: &[(Vec<Name>, Vec<Name>)]| -> Lowered<Vec<_>> {
            pairs.iter().map(|(first, second)| Ok([self.state_set(first)?, self.state_set(second)?])).collect()
        };
        Ok(match (&spelled[..], data) {
            (["parity", end @ ("max" | "min"), parity @ ("even" | "odd")], Priorities(list)) => {
                let priorities = self.priorities(list, u32::from(*parity == "odd"), span)?;
                if *end == "max" { Acceptance::MaxEven(priorities) } else { Acceptance::MinEven(priorities) }
            }
            (["buchi" | "buechi"], Sets(sets)) if sets.len() == 1 => Acceptance::Buchi(self.state_set(&sets[0])?),
            (["cobuchi" | "cobuechi"], Sets(sets)) if sets.len() == 1 => Acceptance::CoBuchi(self.state_set(&sets[0])?),
            (["weak"], Sets(sets)) if sets.len() == 1 => Acceptance::Weak(self.state_set(&sets[0])?),
            (["muller"], Sets(sets)) => {
                Acceptance::Muller(sets.iter().map(|set| self.state_set(set)).collect::<Lowered<_>>()?)
            }
            (["rabin"], Pairs(list)) => Acceptance::Rabin(pairs(list)?),
            (["streett"], Pairs(list)) => Acceptance::Streett(pairs(list)?),
            (["rabin"], Sets(sets)) if sets.is_empty() => Acceptance::Rabin(Vec::new()),
            (["streett"], Sets(sets)) if sets.is_empty() => Acceptance::Streett(Vec::new()),
            _ => return advise(span, "this is not the form of an acceptance condition", CONDITIONS),
        })
    }

    fn priorities(&self, list: &[(Name, Name)], shift: u32, span: Span) -> Lowered<Vec<u32>> {
        self.checker.distinct(list.iter().map(|entry| entry.0))?;
        let mut priorities = vec![None; self.states.len()];
        for &(state, digits) in list {
            let Some(priority) = self.checker.spelling(digits).parse::<u32>().ok().filter(|&p| p <= PRIORITY) else {
                return fail(digits.span, format!("this priority is too large: the limit is {PRIORITY}"));
            };
            priorities[self.state(state)?] = Some(priority + shift);
        }
        let known = priorities.into_iter().zip(&self.states).map(|(priority, &state)| {
            let word = self.checker.spelling(state);
            let help = || format!("add `{word} = NUMBER` to the condition at {}", self.checker.sources.locate(span));
            priority.map_or_else(|| advise(state.span, format!("the state `{word}` has no priority"), help()), Ok)
        });
        known.collect()
    }

    /// No cycle may have both a listed and an unlisted state.
    pub(super) fn require_weak(&self, states: &[State], listed: &[StateIndex], span: Span) -> Lowered<()> {
        let successors: Vec<_> = states.iter().map(State::targets).collect();
        let component = component_numbers(&successors);
        let is_listed = |state| listed.binary_search(&state).is_ok();
        for &inside in listed {
            if let Some(&outside) =
                successors[inside].iter().rfind(|&&to| component[to] == component[inside] && !is_listed(to))
            {
                let (inside, outside) = (&states[inside].name, &states[outside].name);
                let message = format!(
                    "this automaton is not weak: `{inside}` and `{outside}` lie on one cycle, but only `{inside}` accepts"
                );
                return advise(span, message, "list both states or neither, or use `buchi` or `cobuchi`");
            }
        }
        Ok(())
    }
}
