//! Worker threads that run tasks within limits, watched by the thread that owns the pool.
//!
//! Three promises hold whatever a task does:
//! - A task that is late, because it does not poll or is slow to free its memory, is reported by the watching thread
//!   and its worker is replaced.
//! - The memory limit covers the process. A task that meets it in company runs again alone, so that its result does
//!   not depend on the number of workers.
//! - A panic ends one task.
//!
//! Results are collected in bulk: a worker wakes the watching thread only when the queue runs low.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::watch::{TICK, Watch, panic_message, uses_more_than};
use crate::budget::{Budget, Exhausted, Limits, Monitor, Progress};
use crate::platform::{Instant, detached_deep_thread};

/// How long a task that needs to be alone waits for one that was given up.
const LINGER: Duration = Duration::from_secs(10);
/// What earlier tasks have left in use counts as company if it is more than this fraction of the memory limit.
const LEFTOVER_SHARE: usize = 8;

/// Something to run on a worker, perhaps twice.
pub trait Task: Clone + Send + 'static {
    type Output: Send;

    fn run(&self, budget: &Budget, attempt: Attempt) -> Self::Output;

    /// Whether the output says that the memory limit was reached.
    fn lacked_memory(output: &Self::Output) -> bool;
}

/// Which try of a task this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attempt {
    First,
    /// The second, during which nothing else runs.
    Alone,
}

/// How a task ended.
pub enum Ending<Output> {
    Returned(Output),
    /// It was beyond a limit and did not return in time.
    GivenUp(Exhausted, Monitor),
    /// It panicked with this message.
    Panicked(String),
}

pub struct Finished<T: Task> {
    pub task: T,
    pub ending: Ending<T::Output>,
    pub elapsed: Duration,
}

struct Running<T> {
    ticket: u64,
    task: T,
    watch: Watch,
    monitor: Monitor,
    attempt: Attempt,
    /// Whether others have held memory during the run.
    crowded: bool,
}

struct State<T: Task> {
    queue: VecDeque<T>,
    /// Tasks that wait to run again alone. They go first.
    retries: VecDeque<T>,
    running: Vec<Running<T>>,
    /// The tickets of tasks that still run but were given up, and since when.
    given_up: Vec<(u64, Instant)>,
    finished: Vec<Finished<T>>,
    /// Workers, without those whose task was given up.
    workers: usize,
    /// Workers that wait for `Shared::work`.
    idle: usize,
    tickets: u64,
    closed: bool,
}

impl<T: Task> State<T> {
    fn next_task(&mut self) -> Option<(T, Attempt)> {
        if self.running.iter().any(|running| running.attempt == Attempt::Alone) {
            None
        } else if self.retries.is_empty() {
            Some((self.queue.pop_front()?, Attempt::First))
        } else if self.running.is_empty() && self.given_up.is_empty() {
            Some((self.retries.pop_front()?, Attempt::Alone))
        } else {
            None
        }
    }

    fn give_up(&mut self, position: usize, cause: Exhausted) {
        let Running { ticket, task, watch, monitor, .. } = self.running.remove(position);
        monitor.interrupt();
        self.given_up.push((ticket, Instant::now()));
        self.workers -= 1;
        let ending = Ending::GivenUp(cause, monitor);
        self.finished.push(Finished { task, ending, elapsed: watch.elapsed() });
    }
}

struct Shared<T: Task> {
    state: Mutex<State<T>>,
    /// Wakes workers.
    work: Condvar,
    /// Wakes the watching thread.
    news: Condvar,
    limits: Limits,
    jobs: usize,
}

impl<T: Task> Shared<T> {
    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wake_workers(&self, state: &State<T>) {
        if state.idle > 0 {
            self.work.notify_all();
        }
    }

    /// The life of a worker.
    fn serve(&self) {
        let mut state = self.lock();
        while !state.closed {
            let Some((task, attempt)) = state.next_task() else {
                state.idle += 1;
                state = self.work.wait(state).unwrap_or_else(PoisonError::into_inner);
                state.idle -= 1;
                continue;
            };
            let (ticket, budget) = (state.tickets, Budget::new(self.limits));
            state.tickets += 1;
            for other in &mut state.running {
                other.crowded = true;
            }
            let leftovers = || uses_more_than(self.limits.memory.map(|bytes| bytes / LEFTOVER_SHARE));
            let crowded = attempt != Attempt::Alone && (!state.running.is_empty() || leftovers());
            let (watch, monitor) = (Watch::start(self.limits), budget.monitor());
            state.running.push(Running { ticket, task: task.clone(), watch, monitor, attempt, crowded });
            drop(state);

            let result = catch_unwind(AssertUnwindSafe(|| task.run(&budget, attempt)));

            state = self.lock();
            self.wake_workers(&state);
            let Some(position) = state.running.iter().position(|running| running.ticket == ticket) else {
                return state.given_up.retain(|&(other, _)| other != ticket);
            };
            let Running { watch, crowded, .. } = state.running.remove(position);
            if crowded && result.as_ref().is_ok_and(T::lacked_memory) {
                state.retries.push_back(task);
                continue;
            }
            let ending = result.map_or_else(|panic| Ending::Panicked(panic_message(&*panic)), Ending::Returned);
            state.finished.push(Finished { task, ending, elapsed: watch.elapsed() });
            if state.queue.len() <= self.jobs {
                self.news.notify_one();
            }
        }
    }
}

/// A queue of tasks and up to `jobs` workers, which start when there is work for them and are never waited for.
pub struct Pool<T: Task>(Arc<Shared<T>>);

impl<T: Task> Pool<T> {
    pub fn new(jobs: usize, limits: Limits) -> Pool<T> {
        let state = State {
            queue: VecDeque::new(),
            retries: VecDeque::new(),
            running: Vec::new(),
            given_up: Vec::new(),
            finished: Vec::new(),
            workers: 0,
            idle: 0,
            tickets: 0,
            closed: false,
        };
        Pool(Arc::new(Shared { state: Mutex::new(state), work: Condvar::new(), news: Condvar::new(), limits, jobs }))
    }

    /// Queues tasks. They start no later than the next [`Pool::collect`].
    pub fn submit(&self, tasks: impl IntoIterator<Item = T>) {
        self.0.lock().queue.extend(tasks);
    }

    /// The number of tasks that wait for their first try.
    pub fn queued(&self) -> usize {
        self.0.lock().queue.len()
    }

    /// The task that has run longest, its time and its progress.
    pub fn oldest(&self) -> Option<(T, Duration, Progress)> {
        let state = self.0.lock();
        state.running.first().map(|running| (running.task.clone(), running.watch.elapsed(), running.monitor.progress()))
    }

    /// Waits for at most a [`TICK`], and returns the tasks that have ended. Fails if no worker can be started.
    pub fn collect(&self) -> std::io::Result<Vec<Finished<T>>> {
        let mut state = self.0.lock();
        while state.workers < self.0.jobs.min(state.queue.len() + state.retries.len() + state.running.len()) {
            let shared = Arc::clone(&self.0);
            match detached_deep_thread(move || shared.serve()) {
                Ok(()) => state.workers += 1,
                Err(error) if state.workers == 0 => return Err(error),
                Err(_) => break,
            }
        }
        self.0.wake_workers(&state);
        if state.finished.is_empty() {
            state = self.0.news.wait_timeout(state, TICK).unwrap_or_else(PoisonError::into_inner).0;
        }
        state.given_up.retain(|(_, since)| since.elapsed() < LINGER);
        for position in (0..state.running.len()).rev() {
            let running = &mut state.running[position];
            match running.watch.overdue() {
                Some(Exhausted::Memory) if running.crowded => {}
                Some(cause) => state.give_up(position, cause),
                None => {}
            }
        }
        Ok(std::mem::take(&mut state.finished))
    }

    /// Gives up all running tasks, starts no more, and returns all that have ended and were not collected.
    pub fn interrupt(&self) -> Vec<Finished<T>> {
        let mut state = self.0.lock();
        state.closed = true;
        self.0.wake_workers(&state);
        while !state.running.is_empty() {
            state.give_up(0, Exhausted::Interrupted);
        }
        std::mem::take(&mut state.finished)
    }
}

impl<T: Task> Drop for Pool<T> {
    fn drop(&mut self) {
        self.interrupt();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    /// Returns whether it had enough memory.
    #[derive(Clone)]
    struct Scripted(Arc<dyn Fn(Attempt) -> bool + Send + Sync>);

    impl Task for Scripted {
        type Output = bool;

        fn run(&self, _: &Budget, attempt: Attempt) -> bool {
            self.0(attempt)
        }

        fn lacked_memory(enough: &bool) -> bool {
            !enough
        }
    }

    fn task(script: impl Fn(Attempt) -> bool + Send + Sync + 'static) -> Scripted {
        Scripted(Arc::new(script))
    }

    fn endings(jobs: usize, limits: Limits, tasks: Vec<Scripted>) -> Vec<Ending<bool>> {
        let (pool, count, mut endings) = (Pool::new(jobs, limits), tasks.len(), Vec::new());
        pool.submit(tasks);
        while endings.len() < count {
            endings.extend(pool.collect().unwrap().into_iter().map(|finished| finished.ending));
        }
        endings
    }

    #[test]
    fn a_panic_ends_one_task() {
        let endings = endings(1, Limits::default(), vec![task(|_| panic!("broken")), task(|_| true)]);
        assert!(matches!(&endings[..], [Ending::Panicked(message), Ending::Returned(true)] if message == "broken"));
    }

    #[test]
    fn a_task_that_ignores_its_deadline_is_given_up_and_the_next_one_runs() {
        let meeting = Arc::new(Barrier::new(2));
        let waits = task(move |_| meeting.wait().is_leader() | true);
        let limits = Limits { time: Some(Duration::from_millis(1)), memory: None };
        assert!(matches!(endings(1, limits, vec![waits.clone(), waits])[..], [Ending::GivenUp(Exhausted::Time, _), _]));
    }

    #[test]
    fn tasks_that_lack_memory_in_company_run_again_alone() {
        let (meeting, inside) = (Barrier::new(3), AtomicUsize::new(0));
        let needs_all = task(move |attempt| {
            let before = inside.fetch_add(1, SeqCst);
            if attempt != Attempt::Alone {
                meeting.wait();
            }
            std::thread::yield_now();
            inside.fetch_sub(1, SeqCst) == 1 && before == 0 && attempt == Attempt::Alone
        });
        let endings = endings(3, Limits::default(), vec![needs_all; 3]);
        assert!(endings.iter().all(|ending| matches!(ending, Ending::Returned(true))));
    }

    #[test]
    fn a_task_that_lacks_memory_by_itself_runs_once() {
        let endings = endings(2, Limits::default(), vec![task(|attempt| attempt == Attempt::Alone)]);
        assert!(matches!(endings[..], [Ending::Returned(false)]));
    }
}
