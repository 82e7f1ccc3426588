//! Reading one version of a text and deciding its goals, on a thread that a change of the text cancels.
//!
//! Every goal first gets a short turn, so that a hard one does not keep the verdicts on the others waiting.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;
use lsp_types::Uri;

use crate::analysis::{Analysis, Control, Diagnostic, Document, Finding, Goal};
use crate::platform::{detached_deep_thread, release_freed_memory};
use crate::theory::panic_message;

/// How long a text must rest before it is read.
const PAUSE: Duration = Duration::from_millis(120);
/// The first turn of a goal.
const SHORT_TURN: Duration = Duration::from_millis(300);
/// The least time between two reports, so that marks which stay do not flicker.
const REPORT_INTERVAL: Duration = Duration::from_millis(150);

/// Held during a long turn. However many texts are open, one hard goal at a time takes the cores and the memory.
static LONG_TURN: Mutex<()> = Mutex::new(());

/// What is known about one version of a text.
#[derive(Clone, Default)]
pub struct Knowledge {
    /// Those from reading it.
    pub diagnostics: Vec<Diagnostic>,
    /// Each with its finding, once it has one.
    pub goals: Vec<(Goal, Option<Finding>)>,
    /// Why the analysis has broken off, if it has.
    pub fault: Option<String>,
}

/// From the background to the server.
pub struct Report {
    pub uri: Uri,
    /// That of the job. Once it is cancelled the report is out of date.
    pub control: Control,
    pub knowledge: Knowledge,
}

/// The analysis of one version.
#[derive(Clone)]
pub struct Job {
    pub uri: Uri,
    pub document: Document,
    pub control: Control,
    /// The limit for a goal.
    pub time: Duration,
    pub reports: Sender<Report>,
}

impl Job {
    pub fn start(self) {
        let job = self.clone();
        let started = detached_deep_thread(move || {
            let mut knowledge = Knowledge::default();
            if let Err(panic) = catch_unwind(AssertUnwindSafe(|| job.run(&mut knowledge))) {
                knowledge.fault = Some(format!("internal error: {}", panic_message(&*panic)));
            }
            job.report(&knowledge);
            release_freed_memory();
        });
        if let Err(error) = started {
            self.report(&Knowledge { fault: Some(format!("cannot start a thread: {error}")), ..Knowledge::default() });
        }
    }

    fn run(&self, knowledge: &mut Knowledge) {
        thread::sleep(PAUSE);
        if self.control.is_cancelled() {
            return;
        }
        let within = |time: Duration| self.control.clone().timeout(time);
        let analysis = Analysis::new(&self.document, &within(self.time));
        knowledge.diagnostics = analysis.diagnostics().to_vec();
        knowledge.goals = analysis.goals().iter().map(|goal| (goal.clone(), None)).collect();

        let (mut hard, mut last_report) = (Vec::new(), Instant::now());
        for position in (0..knowledge.goals.len()).take_while(|_| !self.control.is_cancelled()) {
            match analysis.decide(position, &within(self.time.min(SHORT_TURN))) {
                // The memory may have been that of another text's hard goal.
                finding if finding.verdict == crate::Verdict::Unknown => hard.push(position),
                finding => knowledge.goals[position].1 = Some(finding),
            }
            if last_report.elapsed() >= REPORT_INTERVAL {
                self.report(knowledge);
                last_report = Instant::now();
            }
        }
        for position in hard.into_iter().take_while(|_| !self.control.is_cancelled()) {
            self.report(knowledge);
            let _turn = LONG_TURN.lock().unwrap_or_else(PoisonError::into_inner);
            knowledge.goals[position].1 = Some(analysis.decide(position, &within(self.time)));
            release_freed_memory();
        }
    }

    fn report(&self, knowledge: &Knowledge) {
        if !self.control.is_cancelled() {
            let (uri, control) = (self.uri.clone(), self.control.clone());
            // The server may have ended.
            let _ = self.reports.send(Report { uri, control, knowledge: knowledge.clone() });
        }
    }
}
