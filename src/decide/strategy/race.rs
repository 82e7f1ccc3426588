//! Several methods on threads of their own, with a winner that does not depend on timing.
//!
//! The others start only when the first has used up a head start, which most goals never do. The method with the lowest
//! [score](Lane) wins, so a goal gets the same witness on every run and with any number of cores.

use std::sync::mpsc;

use crate::budget::{Budget, Exhausted, Lane};
use crate::decide::{Failure, Outcome, Settings};
use crate::platform::detached_deep_thread;

/// A method that starts after the head start.
pub struct Entrant {
    /// Each unit of its work counts so many times.
    pub handicap: u64,
    pub run: Box<dyn FnOnce(&Budget) -> Outcome + Send>,
}

/// How a method has ended.
struct Finish {
    score: u64,
    /// The position of its lane, which breaks ties.
    lane: usize,
    outcome: Outcome,
}

/// Takes a thread out of the race however it ends, also by a panic.
struct Participation(Lane);

impl Drop for Participation {
    fn drop(&mut self) {
        self.0.leave(None);
        if std::thread::panicking() {
            self.0.call_off();
        }
    }
}

pub fn race(
    budget: &Budget,
    settings: Settings,
    first: impl FnOnce(&Budget) -> Outcome,
    others: Vec<Entrant>,
) -> Outcome {
    let head_start = settings.tuning.thresholds.head_start;
    let handicaps: Vec<u64> = others.iter().map(|entrant| entrant.handicap).collect();
    let (first_lane, lanes) = Lane::race(head_start, &handicaps, settings.on_one_core);
    let (sender, receiver) = mpsc::channel();
    let budgets: Vec<Budget> = lanes.iter().map(|lane| budget.in_lane(lane.clone())).collect();
    let main = budget.in_lane(first_lane.clone());
    main.set_alarm(head_start, move || {
        for (index, ((entrant, lane), budget)) in (1..).zip(others.into_iter().zip(lanes).zip(budgets)) {
            let sender = sender.clone();
            // If no thread can be had, the first method runs alone.
            let _ = detached_deep_thread(move || drop(sender.send(run(index, lane, &budget, entrant.run))));
        }
    });
    let own = run(0, first_lane.clone(), &main, first);
    match own.outcome.result {
        // Another method may do with less memory, or without what met a bound.
        Err(Failure::Exhausted(Exhausted::Size(_) | Exhausted::Memory)) => main.ring_alarm(),
        Ok(_) | Err(Failure::Exhausted(Exhausted::Work | Exhausted::Time)) => {}
        Err(_) => first_lane.call_off(),
    }
    drop(main);
    winner(own, receiver.into_iter().collect())
}

fn run(index: usize, lane: Lane, budget: &Budget, method: impl FnOnce(&Budget) -> Outcome) -> Finish {
    let participation = Participation(lane);
    let outcome = method(budget);
    participation.0.leave(outcome.result.is_ok().then(|| budget.spent()));
    Finish { score: participation.0.score(budget.spent()), lane: index, outcome }
}

/// The verdict with the lowest score. An internal error of any method prevails, and without a verdict the first tells why.
fn winner(first: Finish, mut finishes: Vec<Finish>) -> Outcome {
    finishes.push(first);
    finishes.sort_by_key(|finish| match finish.outcome.result {
        Err(Failure::Internal(_)) => (0, 0, finish.lane),
        Ok(_) => (1, finish.score, finish.lane),
        Err(_) => (2, 0, finish.lane),
    });
    let truths: Vec<_> =
        finishes.iter().filter_map(|finish| Some(finish.outcome.result.as_ref().ok()?.truth)).collect();
    let mut outcome = finishes.swap_remove(0).outcome;
    if truths.windows(2).any(|pair| pair[0] != pair[1]) {
        outcome.result = Err(Failure::Internal("two methods gave different verdicts".into()));
    }
    outcome
}
