//! A race on a host without threads: the methods take turns of growing length.
//!
//! A method cannot be suspended, so each turn starts it afresh. It finds the automata that it has finished in the cache,
//! and the turns grow so fast that the lost ones add up to a small multiple of the last.

use super::race::{Contested, Entrant};
use crate::budget::{Budget, Exhausted};
use crate::decide::Failure;

/// By how much each round is longer than the one before.
const GROWTH: u64 = 4;

/// What the first method to finish gives. If none does, the first method tells why.
pub fn in_turns<T: Contested>(
    budget: &Budget,
    head_start: u64,
    first: &dyn Fn(&Budget) -> T,
    others: &[Entrant<T>],
) -> T {
    let mut running = Vec::from_iter(others);
    // What the first method gave when it met a bound, after which it gets no more turns.
    let mut given_up = None;
    let mut work = head_start.max(1);
    loop {
        if given_up.is_none() {
            match turn(budget, if running.is_empty() { u64::MAX } else { work }, first) {
                Turn::Final(outcome) => return outcome,
                Turn::AtBound(outcome) => given_up = Some(outcome),
                Turn::Unfinished => {}
            }
        }
        for entrant in std::mem::take(&mut running) {
            match turn(budget, (work / entrant.handicap).max(1), &entrant.run) {
                Turn::Final(outcome) => return outcome,
                Turn::AtBound(_) => {}
                Turn::Unfinished => running.push(entrant),
            }
        }
        if let Some(outcome) = given_up.take_if(|_| running.is_empty()) {
            return outcome;
        }
        work = work.saturating_mul(GROWTH);
    }
}

/// How a turn has ended.
enum Turn<T> {
    /// With a result, an error, or a limit that binds every method.
    Final(T),
    /// More work would not help this method, but another may do without what met the bound.
    AtBound(T),
    Unfinished,
}

fn turn<T: Contested>(budget: &Budget, work: u64, method: &dyn Fn(&Budget) -> T) -> Turn<T> {
    let (start, mut outcome) = (budget.spent(), None);
    let run = || {
        outcome = Some(method(budget));
        Ok(())
    };
    // The outcome itself says how the attempt has ended.
    let _ = budget.attempt(work, run);
    let outcome = outcome.expect("an attempt runs its computation");
    match outcome.failure() {
        // The work of an attempt around the race may be what has run out.
        Some(Failure::Exhausted(Exhausted::Work)) if budget.poll() == Err(Exhausted::Work) => Turn::Final(outcome),
        Some(Failure::Exhausted(Exhausted::Work)) if budget.spent() - start >= work => Turn::Unfinished,
        Some(Failure::Exhausted(Exhausted::Work | Exhausted::Size(_))) => Turn::AtBound(outcome),
        _ => Turn::Final(outcome),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Named = Result<&'static str, Failure>;

    /// A method that gives `result` after so much work.
    fn after(work: u64, result: Result<&'static str, Exhausted>) -> impl Fn(&Budget) -> Named + Send {
        move |budget| {
            (0..work).try_for_each(|_| budget.spend(1))?;
            Ok(result?)
        }
    }

    fn winner(budget: &Budget, first: impl Fn(&Budget) -> Named, other: Entrant<Named>) -> Result<&str, Exhausted> {
        in_turns(budget, 100, &first, &[other]).map_err(|failure| match failure {
            Failure::Exhausted(cause) => cause,
            other => panic!("{other:?}"),
        })
    }

    fn entrant(work: u64, result: Result<&'static str, Exhausted>) -> Entrant<Named> {
        Entrant { handicap: 2, run: Box::new(after(work, result)) }
    }

    #[test]
    fn the_method_with_the_least_work_wins_at_a_bounded_cost() {
        let budget = Budget::unlimited();
        assert_eq!(winner(&budget, after(u64::MAX, Ok("first")), entrant(1000, Ok("other"))), Ok("other"));
        assert!(budget.spent() < 20_000);
        assert_eq!(winner(&budget, after(1000, Ok("first")), entrant(1000, Ok("other"))), Ok("first"));
    }

    #[test]
    fn a_method_that_meets_a_bound_leaves_the_others_running() {
        let (budget, bound) = (Budget::unlimited(), Exhausted::Size("bound"));
        assert_eq!(winner(&budget, after(10, Err(bound)), entrant(5000, Ok("other"))), Ok("other"));
        assert_eq!(winner(&budget, after(5000, Ok("first")), entrant(0, Err(Exhausted::Work))), Ok("first"));
        assert_eq!(winner(&budget, after(10, Err(bound)), entrant(5000, Err(Exhausted::Work))), Err(bound));
    }

    #[test]
    fn an_attempt_around_the_race_ends_it() {
        let budget = Budget::unlimited();
        let endless = || winner(&budget, after(u64::MAX, Ok("first")), entrant(u64::MAX, Ok("other")));
        assert_eq!(budget.attempt(3000, endless), Ok(None));
    }
}
