//! Several methods on threads of their own, with a winner that does not depend on timing.
//!
//! The others start only when the first has used up a head start, which most goals never do. The method with the lowest
//! [score](Lane) wins, so a goal gets the same witness on every run and with any number of cores.

use std::sync::mpsc;

use super::turns::in_turns;
use crate::budget::{Budget, Exhausted, Lane};
use crate::decide::{Failure, Outcome, Settings};
use crate::platform::{HAS_THREADS, detached_deep_thread};
use crate::tuning::Technique;

/// What the methods of a race give.
pub trait Contested: Send + 'static {
    fn failure(&self) -> Option<&Failure>;
}

impl Contested for Outcome {
    fn failure(&self) -> Option<&Failure> {
        self.result.as_ref().err()
    }
}

impl<T: Send + 'static> Contested for Result<T, Failure> {
    fn failure(&self) -> Option<&Failure> {
        self.as_ref().err()
    }
}

/// A method that starts after the head start.
pub struct Entrant<T> {
    /// Each unit of its work counts so many times.
    pub handicap: u64,
    pub run: Box<dyn Fn(&Budget) -> T + Send>,
}

/// How a method has ended.
struct Finish<T> {
    score: u64,
    /// The position of its lane, which breaks ties.
    lane: usize,
    outcome: T,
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

/// What each method has given, the winner first. An internal error of any method prevails, and if none has finished the
/// first tells why.
pub fn race<T: Contested>(
    budget: &Budget,
    settings: Settings,
    first: impl Fn(&Budget) -> T,
    others: Vec<Entrant<T>>,
) -> Vec<T> {
    let head_start = settings.tuning.thresholds.head_start;
    if !settings.tuning.has(Technique::Race) {
        return vec![first(budget)];
    } else if !HAS_THREADS {
        return vec![in_turns(budget, head_start, &first, &others)];
    }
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
    match own.outcome.failure() {
        // Another method may do with less memory, or without what met a bound.
        Some(Failure::Exhausted(Exhausted::Size(_) | Exhausted::Memory)) => main.ring_alarm(),
        None | Some(Failure::Exhausted(Exhausted::Work | Exhausted::Time)) => {}
        Some(_) => first_lane.call_off(),
    }
    drop(main);
    let mut finishes = Vec::from_iter(receiver.into_iter().chain([own]));
    finishes.sort_by_key(|finish| match finish.outcome.failure() {
        Some(Failure::Internal(_)) => (0, 0, finish.lane),
        None => (1, finish.score, finish.lane),
        Some(_) => (2, 0, finish.lane),
    });
    finishes.into_iter().map(|finish| finish.outcome).collect()
}

fn run<T: Contested>(index: usize, lane: Lane, budget: &Budget, method: impl FnOnce(&Budget) -> T) -> Finish<T> {
    let participation = Participation(lane);
    let outcome = method(budget);
    participation.0.leave(outcome.failure().is_none().then(|| budget.spent()));
    Finish { score: participation.0.score(budget.spent()), lane: index, outcome }
}
