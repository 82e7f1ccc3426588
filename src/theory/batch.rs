//! Loads files and decides their goals on a pool of workers, and hands out the results in the order of the input.
//!
//! Files are loaded a few ahead and in parallel, but their goals are queued in order, so that every run numbers the
//! goals alike. Each queued goal has a slot, and the filled slots at the front are what can be reported.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::certification::{CertificateNames, NO_VERDICT};
use super::pool::{Attempt, Ending, Finished, Pool, Task};
use super::{Answer, Broken, Certification, GoalReport, Heading, Selection};
use crate::budget::{Budget, Exhausted, Limits, Progress};
use crate::decide::{Cache, Failure, Settings};
use crate::logic::Goal;
use crate::lower::{Input, LoadOptions, Rejection, Theory, load};
use crate::platform::release_freed_memory;

/// How to run a batch.
pub struct Plan {
    pub load: LoadOptions,
    pub settings: Settings,
    pub limits: Limits,
    pub jobs: usize,
    /// Whether to list the goals and decide none.
    pub list: bool,
    /// The folder for certificates, if the goals are to get them.
    pub certificates: Option<PathBuf>,
    /// Makes the text of a goal's report. Workers call it, so that printing is not the bottleneck of a large batch.
    pub present: Box<dyn Fn(&GoalReport) -> String + Send + Sync>,
}

/// One thing to report.
pub enum Event {
    /// A file was read, and has notes or no goals.
    Remarks(Arc<str>, Arc<Theory>),
    Broken(Broken),
    Listed(Heading),
    /// A goal, and what [`Plan::present`] made of it.
    Goal(Box<GoalReport>, String),
}

struct Context {
    plan: Plan,
    cache: Cache,
}

impl Context {
    fn event(&self, heading: Heading, answer: Answer) -> Event {
        let report = Box::new(GoalReport { heading, answer });
        let text = (self.plan.present)(&report);
        Event::Goal(report, text)
    }
}

#[derive(Clone)]
struct Job {
    context: Arc<Context>,
    /// The position of the file in the input, or the slot of the goal.
    number: usize,
    subject: Subject,
    certificate: Option<Arc<Order>>,
}

/// A certificate to be made.
struct Order {
    path: PathBuf,
    /// The goal's verdict, which stands even if the job is then given up.
    answer: OnceLock<Answer>,
}

#[derive(Clone)]
enum Subject {
    File(Arc<Input>),
    Goal { file: Arc<str>, theory: Arc<Theory>, index: usize },
}

impl Subject {
    fn goal(&self) -> Option<&Goal> {
        if let Subject::Goal { theory, index, .. } = self { Some(&theory.goals[*index].goal) } else { None }
    }

    fn heading(&self) -> Heading {
        match self {
            Subject::File(input) => Heading::of_file(input.name()),
            Subject::Goal { file, theory, index } => Heading::of_goal(file, theory, &theory.goals[*index]),
        }
    }
}

enum Output {
    Loaded(Arc<Theory>),
    Event(Event),
    Failed(Failure, Progress),
}

impl Task for Job {
    type Output = Output;

    fn run(&self, budget: &Budget, attempt: Attempt) -> Output {
        let Context { plan, cache } = &*self.context;
        if attempt == Attempt::Alone {
            cache.clear();
            release_freed_memory();
        }
        match &self.subject {
            Subject::File(input) => match load(Input::clone(input), &plan.load, budget) {
                Ok(theory) => Output::Loaded(Arc::new(theory)),
                // By now the memory is free again, so it is the one limit that a poll no longer finds.
                Err(Rejection { limit: true, .. }) => {
                    Output::Failed(budget.poll().err().unwrap_or(Exhausted::Memory).into(), Progress::default())
                }
                Err(rejection) => Output::Event(Event::Broken(Broken { file: input.name().into(), rejection })),
            },
            Subject::Goal { theory, index, .. } => {
                let goal = &theory.goals[*index];
                let mut answer = Answer::find(theory, goal, plan.settings, cache, budget);
                if let Some(order) = &self.certificate {
                    if answer.outcome.result.is_ok() {
                        order.answer.get_or_init(|| answer.clone());
                    }
                    answer.certify(goal, &order.path, plan.settings, cache, budget);
                }
                Output::Event(self.context.event(self.subject.heading(), answer))
            }
        }
    }

    fn lacked_memory(output: &Output) -> bool {
        let failure = match output {
            Output::Failed(failure, _) => Some(failure),
            Output::Event(Event::Goal(report, _)) => report.answer.outcome.result.as_ref().err(),
            _ => None,
        };
        matches!(failure, Some(Failure::Exhausted(Exhausted::Memory)))
    }
}

/// A batch under way.
pub struct Batch {
    context: Arc<Context>,
    pool: Pool<Job>,
    selection: Selection,
    certificate_names: Option<CertificateNames>,
    inputs: Vec<Arc<Input>>,
    /// How many files have gone to the pool.
    files_started: usize,
    /// How many files have had their goals queued.
    files_opened: usize,
    /// Files that are loaded and wait for an earlier one.
    loaded: BTreeMap<usize, Result<Arc<Theory>, Event>>,
    /// The theory opened last. Holding on to it spares a run on one file the time to free it.
    newest: Option<Arc<Theory>>,
    /// What is still to be reported; `None` for a goal without an answer so far.
    slots: VecDeque<Option<Event>>,
    /// How many slots have been reported.
    reported: usize,
    goals_queued: usize,
    goals_answered: usize,
}

/// How far a batch has come.
pub struct Position {
    pub goals_answered: usize,
    /// Of the files opened so far.
    pub goals: usize,
    pub files_opened: usize,
    pub files: usize,
    /// The goal or file that has been at work longest.
    pub oldest: Option<(Heading, Duration, Progress)>,
}

impl Batch {
    pub fn new(inputs: Vec<Input>, selection: Selection, plan: Plan) -> Batch {
        Batch {
            pool: Pool::new(plan.jobs, plan.limits),
            certificate_names: plan.certificates.clone().map(CertificateNames::new),
            context: Arc::new(Context { plan, cache: Cache::default() }),
            selection,
            inputs: inputs.into_iter().map(Arc::new).collect(),
            files_started: 0,
            files_opened: 0,
            loaded: BTreeMap::new(),
            newest: None,
            slots: VecDeque::new(),
            reported: 0,
            goals_queued: 0,
            goals_answered: 0,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.files_opened == self.inputs.len() && self.slots.is_empty()
    }

    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    pub fn position(&self) -> Position {
        Position {
            goals_answered: self.goals_answered,
            goals: self.goals_queued,
            files_opened: self.files_opened,
            files: self.inputs.len(),
            oldest: self.pool.oldest().map(|(job, elapsed, progress)| (job.subject.heading(), elapsed, progress)),
        }
    }

    /// Lets the workers work for a moment, and returns the next events. Fails if no worker can be started.
    pub fn advance(&mut self) -> io::Result<Vec<Event>> {
        let ahead = 3 * self.context.plan.jobs;
        while self.files_started < self.inputs.len().min(self.files_opened + ahead) && self.pool.queued() < ahead {
            let (number, subject) = (self.files_started, Subject::File(self.inputs[self.files_started].clone()));
            self.pool.submit([Job { context: Arc::clone(&self.context), number, subject, certificate: None }]);
            self.files_started += 1;
        }
        for finished in self.pool.collect()? {
            self.record(finished);
        }
        while let Some(loaded) = self.loaded.remove(&self.files_opened) {
            match loaded {
                Ok(theory) => self.open(&self.inputs[self.files_opened].name().into(), theory),
                Err(event) => self.slots.push_back(Some(event)),
            }
            self.files_opened += 1;
        }
        let ready = self.slots.iter().take_while(|slot| slot.is_some()).count();
        self.reported += ready;
        Ok(self.slots.drain(..ready).flatten().collect())
    }

    /// Stops the workers, and returns every event that is known, with the running goals as interrupted.
    pub fn interrupt(&mut self) -> (Vec<Event>, Position) {
        for finished in self.pool.interrupt() {
            self.record(finished);
        }
        (self.slots.drain(..).flatten().collect(), self.position())
    }

    fn record(&mut self, Finished { task: Job { number, subject, certificate, .. }, ending, elapsed }: Finished<Job>) {
        let steps = if let Ending::GivenUp(_, monitor) = &ending { monitor.take_steps() } else { Vec::new() };
        let output = match ending {
            Ending::Returned(output) => output,
            Ending::GivenUp(cause, monitor) => Output::Failed(cause.into(), monitor.progress()),
            Ending::Panicked(message) => Output::Failed(Failure::Internal(message), Progress::default()),
        };
        let result = match output {
            Output::Loaded(theory) => Ok(theory),
            Output::Event(event) => Err(event),
            Output::Failed(failure, progress) => {
                let verdict = certificate.as_ref().and_then(|order| order.answer.get());
                let (mut answer, reason) = match (verdict, failure) {
                    (Some(verdict), Failure::Exhausted(cause)) => (verdict.clone(), cause.to_string()),
                    (_, failure) => {
                        let settings = self.context.plan.settings;
                        let mut answer = Answer::missing(failure, subject.goal(), settings, progress, elapsed);
                        answer.outcome.steps = steps;
                        (answer, NO_VERDICT.to_owned())
                    }
                };
                answer.certification = certificate.map(|order| Certification::missing(&order.path, reason));
                Err(self.context.event(subject.heading(), answer))
            }
        };
        if let Subject::File(_) = subject {
            self.loaded.insert(number, result);
        } else {
            self.goals_answered += 1;
            self.slots[number - self.reported] = result.err();
        }
    }

    /// Gives the chosen goals of a file their slots, and queues them.
    fn open(&mut self, file: &Arc<str>, theory: Arc<Theory>) {
        if !theory.notes.is_empty() || theory.goals.is_empty() {
            self.slots.push_back(Some(Event::Remarks(Arc::clone(file), Arc::clone(&theory))));
        }
        let mut jobs = Vec::new();
        for (index, goal) in theory.goals.iter().enumerate() {
            // Every goal takes its name, so that the names do not depend on which goals are chosen.
            let path = self.certificate_names.as_mut().map(|names| names.next(file, goal.name.as_deref()));
            if !self.selection.admits(goal.name.as_deref(), file) {
                continue;
            }
            let subject = Subject::Goal { file: Arc::clone(file), theory: Arc::clone(&theory), index };
            if self.context.plan.list {
                self.slots.push_back(Some(Event::Listed(subject.heading())));
            } else {
                jobs.push(Job {
                    context: Arc::clone(&self.context),
                    number: self.reported + self.slots.len(),
                    subject,
                    certificate: path.map(|path| Arc::new(Order { path, answer: OnceLock::new() })),
                });
                self.slots.push_back(None);
            }
        }
        self.goals_queued += jobs.len();
        self.pool.submit(jobs);
        self.newest = Some(theory);
    }
}
