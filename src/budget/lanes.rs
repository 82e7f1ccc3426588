//! Threads that race on one goal, on a scale that does not depend on timing.
//!
//! Each thread has a lane, and a *score*: its work times its handicap, plus the head start of the first. The lowest
//! score at which one of them finishes ends the race, so every other runs until it has passed that score.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::progress::lock;

/// How far the score of a thread may lead before it waits.
const LEEWAY: u64 = 1 << 20;
/// How long a thread waits before it looks at the limits again.
const PATIENCE: Duration = Duration::from_millis(20);

/// One thread's part in a race.
#[derive(Clone)]
pub struct Lane {
    race: Arc<Race>,
    index: usize,
    head_start: u64,
    handicap: u64,
}

struct Race {
    standings: Mutex<Standings>,
    changed: Condvar,
    /// Whether only one thread may run at a time.
    on_one_core: bool,
}

struct Standings {
    /// For each lane, unless its thread has yet to start or has ended.
    scores: Vec<Option<u64>>,
    /// The lowest score at which a thread has finished.
    end: u64,
    /// On one core, the lane that may run.
    turn: usize,
}

/// What a thread is to do next.
#[derive(PartialEq, Eq)]
pub enum Signal {
    Run,
    /// It has waited for a while, and is to ask again.
    Wait,
    /// It can no longer win.
    Stop,
}

impl Lane {
    /// The lane of the first thread, which is running, and one for each of the `handicaps`.
    pub fn race(head_start: u64, handicaps: &[u64], on_one_core: bool) -> (Self, Vec<Self>) {
        let mut scores = vec![None; 1 + handicaps.len()];
        scores[0] = Some(0);
        let standings = Mutex::new(Standings { scores, end: u64::MAX, turn: 0 });
        let race = Arc::new(Race { standings, changed: Condvar::new(), on_one_core });
        let lane = |(index, &handicap)| Self { race: race.clone(), index, head_start, handicap };
        (Self { race: race.clone(), index: 0, head_start: 0, handicap: 1 }, (1..).zip(handicaps).map(lane).collect())
    }

    pub fn is_first(&self) -> bool {
        self.index == 0
    }

    pub fn score(&self, work: u64) -> u64 {
        self.head_start.saturating_add(work.saturating_mul(self.handicap))
    }

    /// Says how much work the thread has done. One with a handicap keeps behind the leader, to leave it the cores.
    pub(super) fn report(&self, work: u64) -> Signal {
        let (score, mut standings) = (self.score(work), lock(&self.race.standings));
        standings.scores[self.index] = Some(score);
        if score > standings.end {
            return Signal::Stop;
        }
        let may_run = if self.race.on_one_core {
            if standings.turn == self.index || standings.scores[standings.turn].is_none() {
                self.pass_turn(&mut standings, LEEWAY);
            }
            standings.turn == self.index
        } else {
            let leader = standings.others(self.index).map(|(score, _)| score).max();
            self.handicap == 1 || leader.is_none_or(|leader| score <= leader.saturating_add(LEEWAY))
        };
        if may_run {
            return Signal::Run;
        }
        let patience = if self.race.on_one_core { PATIENCE } else { PATIENCE / 8 };
        drop(self.race.changed.wait_timeout(standings, patience).unwrap_or_else(PoisonError::into_inner));
        Signal::Wait
    }

    /// Says that the thread has ended, and if it has finished the goal, after how much work.
    pub fn leave(&self, finished: Option<u64>) {
        let mut standings = lock(&self.race.standings);
        standings.scores[self.index] = None;
        standings.end = standings.end.min(finished.map_or(u64::MAX, |work| self.score(work)));
        self.race.changed.notify_all();
    }

    /// Stops every thread.
    pub fn call_off(&self) {
        lock(&self.race.standings).end = 0;
        self.race.changed.notify_all();
    }

    /// Gives the turn to the thread that is furthest behind, if that is by more than `leeway`, and else to this one.
    fn pass_turn(&self, standings: &mut Standings, leeway: u64) {
        let own = standings.scores[self.index].unwrap_or(u64::MAX);
        standings.turn = match standings.others(self.index).min() {
            Some((score, last)) if score.saturating_add(leeway) < own => last,
            _ => self.index,
        };
        if standings.turn != self.index {
            self.race.changed.notify_all();
        }
    }
}

impl Standings {
    /// The score and the lane of each running thread but one.
    fn others(&self, own: usize) -> impl Iterator<Item = (u64, usize)> {
        self.scores.iter().zip(0..).filter_map(move |(&score, index)| Some((score.filter(|_| index != own)?, index)))
    }
}
