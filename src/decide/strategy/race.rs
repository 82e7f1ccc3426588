//! Two methods on two threads, with a winner that does not depend on timing.
//!
//! The secondary method starts only when the primary one has used up a head start, and is then paced to a fraction of the
//! primary's work. Whichever needs less work on that scale wins, so a goal gets the same witness on every run, and a
//! method that loses has cost little time and memory.

use std::sync::mpsc;

use crate::budget::{Budget, Exhausted, Lane, Pace};
use crate::decide::{Failure, Outcome};
use crate::platform::detached_deep_thread;

/// Ends the secondary however the race ends.
struct StopOnDrop(Lane);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.stop_at(0);
    }
}

/// Each unit of the secondary's work counts `handicap` times.
pub fn race(
    budget: &Budget,
    Pace { head_start, handicap }: Pace,
    primary: impl FnOnce(&Budget) -> Outcome,
    secondary: impl FnOnce(&Budget) -> Outcome + Send + 'static,
) -> Outcome {
    let (main, aside) = budget.pair(Pace { head_start, handicap });
    let (main_lane, secondary_lane) = (main.lane(), aside.lane());
    let (sender, receiver) = mpsc::channel();
    let primary_lane = main_lane.clone();
    main.set_alarm(head_start, move || {
        // If no thread can be had, the primary runs alone.
        let _ = detached_deep_thread(move || {
            let outcome = secondary(&aside);
            let score = head_start + handicap * aside.spent();
            if outcome.result.is_ok() {
                primary_lane.stop_at(score + 1);
            }
            let _ = sender.send((outcome, score));
        });
    });
    let _stop = StopOnDrop(secondary_lane.clone());
    let (first, score) = (primary(&main), main.spent());
    drop(main);
    match first.result {
        Ok(_) => secondary_lane.stop_at(score.saturating_sub(head_start).div_ceil(handicap)),
        Err(Failure::Exhausted(Exhausted::Work | Exhausted::Memory | Exhausted::Size(_))) => {}
        Err(_) => return first,
    }
    main_lane.finish();
    let Ok((second, other)) = receiver.recv() else { return first };
    match (&first.result, &second.result) {
        (Ok(one), Ok(another)) if one.truth != another.truth => {
            Outcome { result: Err(Failure::Internal("two methods gave different verdicts".into())), ..first }
        }
        (Ok(_), Ok(_)) if other < score => second,
        (Err(_), Ok(_)) | (_, Err(Failure::Internal(_))) => second,
        _ => first,
    }
}
