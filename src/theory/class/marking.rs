//! Reading the files of a class and comparing its answers, on a pool of workers and each within the limits.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::roll::Student;
use super::salvage::{Fault, Salvage};
use crate::budget::{Budget, Exhausted, Limits};
use crate::decide::{Cache, Failure, Settings};
use crate::lower::{LoadOptions, Theory};
use crate::platform::release_freed_memory;
use crate::span::FileId;
use crate::syntax::nearest;
use crate::theory::comparison::{Comparison, Obstacle, Relation, Side, compare_definitions};
use crate::theory::pool::{Attempt, Ending, Finished, Pool, Task};

/// What every student is marked against.
pub struct Paper {
    pub model: Theory,
    /// The names of the model answers.
    pub questions: Vec<String>,
    pub options: LoadOptions,
    pub settings: Settings,
}

/// What became of one student's answer to one question.
#[derive(Clone)]
pub enum Mark {
    Compared(Comparison),
    /// With a name that the student has defined and may have meant.
    Missing(Option<String>),
    Error(Vec<Fault>),
    Unknown(Exhausted),
    /// The fault is this program's.
    Crashed(String),
}

/// One student's row of the table.
pub struct Sheet {
    pub student: Student,
    /// For each question.
    pub marks: Vec<Mark>,
    /// The errors that no mark shows.
    pub other_faults: Vec<Fault>,
}

impl Mark {
    pub fn is_equivalent(&self) -> bool {
        matches!(self, Self::Compared(Comparison { relation: Relation::Equivalent, .. }))
    }

    /// The word in the table.
    pub fn word(&self) -> String {
        match self {
            Self::Compared(comparison) => comparison.relation.to_string(),
            Self::Missing(_) => "missing".to_owned(),
            Self::Error(_) => "error".to_owned(),
            Self::Unknown(_) | Self::Crashed(_) => "unknown".to_owned(),
        }
    }
}

impl Sheet {
    pub fn equivalent(&self) -> usize {
        self.marks.iter().filter(|mark| mark.is_equivalent()).count()
    }
}

/// What all jobs share.
struct Context {
    paper: Arc<Paper>,
    /// It has the automata of the model answers after the first student.
    cache: Cache,
}

#[derive(Clone)]
struct Job {
    context: Arc<Context>,
    student: usize,
    work: Work,
}

#[derive(Clone)]
enum Work {
    Read { file: usize, path: PathBuf, options: LoadOptions },
    Compare { question: usize, answers: Arc<Salvage> },
}

/// A file that has been read, or the mark for all that it might have answered.
type Reading = Result<Arc<Salvage>, Mark>;

enum Output {
    Read(Arc<Salvage>),
    Marked(Mark),
}

impl Task for Job {
    type Output = Output;

    fn run(&self, budget: &Budget, attempt: Attempt) -> Output {
        let Context { paper, cache } = &*self.context;
        if attempt == Attempt::Alone {
            cache.clear();
            release_freed_memory();
        }
        match &self.work {
            Work::Read { path, options, .. } => match Salvage::of(path, options, budget) {
                Some(salvage) => Output::Read(Arc::new(salvage)),
                None => Output::Marked(at_a_limit(budget)),
            },
            Work::Compare { question, answers } => {
                let name = &paper.questions[*question];
                let theory = answers.theory.as_ref().expect("only a file that has been read has an answer");
                let (model, answer) = (Side { theory: &paper.model, name }, Side { theory, name });
                Output::Marked(match compare_definitions(model, answer, paper.settings, cache, budget) {
                    Ok(comparison) => Mark::Compared(comparison),
                    Err(obstacle) => mark_for(obstacle, budget),
                })
            }
        }
    }

    fn lacked_memory(output: &Output) -> bool {
        matches!(output, Output::Marked(Mark::Unknown(Exhausted::Memory)))
    }
}

/// By now the memory is free again, so it is the one limit that a poll no longer finds.
fn at_a_limit(budget: &Budget) -> Mark {
    Mark::Unknown(budget.poll().err().unwrap_or(Exhausted::Memory))
}

fn mark_for(obstacle: Obstacle, budget: &Budget) -> Mark {
    match obstacle {
        Obstacle::Model(rejection) | Obstacle::Answer(rejection) if rejection.limit => at_a_limit(budget),
        Obstacle::Answer(rejection) => Mark::Error(vec![Fault::of(rejection)]),
        // Without its place, which would quote the model.
        Obstacle::Model(rejection) => Mark::Error(vec![Fault::saying(rejection.message().to_owned())]),
        Obstacle::Failure(Failure::Refused { reason, .. }) => Mark::Error(vec![Fault::saying(reason)]),
        Obstacle::Failure(Failure::Exhausted(cause)) => Mark::Unknown(cause),
        Obstacle::Failure(Failure::Internal(message)) => Mark::Crashed(message),
    }
}

/// A class that is being marked.
pub struct Marking {
    context: Arc<Context>,
    pool: Pool<Job>,
    sheets: Vec<Sheet>,
    /// For each student that has been started and each of their files, until all those have been read.
    readings: Vec<Vec<Option<Reading>>>,
    jobs: usize,
    /// The jobs that have not ended.
    open: usize,
}

impl Marking {
    pub fn start(paper: Arc<Paper>, students: Vec<Student>, jobs: usize, limits: Limits) -> Self {
        let marks = vec![Mark::Missing(None); paper.questions.len()];
        let sheet = |student| Sheet { student, marks: marks.clone(), other_faults: Vec::new() };
        Self {
            context: Arc::new(Context { paper, cache: Cache::default() }),
            pool: Pool::new(jobs, limits),
            sheets: students.into_iter().map(sheet).collect(),
            readings: Vec::new(),
            jobs,
            open: 0,
        }
    }

    /// Marks everything. `progress` is told now and then how many students have been started. Fails if no worker can be.
    pub fn finish(mut self, mut progress: impl FnMut(usize)) -> io::Result<Vec<Sheet>> {
        while self.open > 0 || self.readings.len() < self.sheets.len() {
            // Only a few students ahead, so that not all their theories are in memory at once.
            while self.readings.len() < self.sheets.len() && self.pool.queued() < 3 * self.jobs {
                self.read(self.readings.len());
            }
            for finished in self.pool.collect()? {
                self.record(finished);
            }
            progress(self.readings.len());
        }
        Ok(self.sheets)
    }

    fn submit(&mut self, student: usize, work: Work) {
        self.open += 1;
        self.pool.submit([Job { context: Arc::clone(&self.context), student, work }]);
    }

    fn read(&mut self, student: usize) {
        let Student { files, fence, .. } = &self.sheets[student].student;
        let options = LoadOptions { fence: Some(fence.clone()), ..self.context.paper.options.clone() };
        let (mut readings, mut works) = (Vec::new(), Vec::new());
        for (file, own) in files.iter().enumerate() {
            let refusal = || Fault::saying(format!("{} is not a file of this student's own", own.path.display()));
            readings.push(own.is_foreign.then(|| Ok(Arc::new(Salvage::default().lost(refusal())))));
            works.extend((!own.is_foreign).then(|| Work::Read {
                file,
                path: own.path.clone(),
                options: options.clone(),
            }));
        }
        self.readings.push(readings);
        for work in works {
            self.submit(student, work);
        }
        self.compare_once_read(student);
    }

    fn record(&mut self, Finished { task: Job { student, work, .. }, ending, .. }: Finished<Job>) {
        self.open -= 1;
        let reading = match ending {
            Ending::Returned(Output::Read(salvage)) => Ok(salvage),
            Ending::Returned(Output::Marked(mark)) => Err(mark),
            Ending::GivenUp(cause, _) => Err(Mark::Unknown(cause)),
            Ending::Panicked(message) => Err(Mark::Crashed(message)),
        };
        match (work, reading) {
            (Work::Read { file, .. }, reading) => {
                self.readings[student][file] = Some(reading);
                self.compare_once_read(student);
            }
            (Work::Compare { question, .. }, Err(mark)) => self.sheets[student].marks[question] = mark,
            (Work::Compare { .. }, Ok(_)) => unreachable!("a comparison gives a mark"),
        }
    }

    fn compare_once_read(&mut self, student: usize) {
        if self.readings[student].iter().any(Option::is_none) {
            return;
        }
        let (readings, paper) =
            (Vec::from_iter(self.readings[student].drain(..).flatten()), Arc::clone(&self.context.paper));
        for (question, name) in paper.questions.iter().enumerate() {
            match answer_to(name, &paper.questions, &readings) {
                Ok(answers) => self.submit(student, Work::Compare { question, answers }),
                Err(mark) => self.sheets[student].marks[question] = mark,
            }
        }
        let faults = readings.iter().flatten().flat_map(|salvage| &salvage.faults);
        let sheet = &mut self.sheets[student];
        let shown = sheet.marks.iter().flat_map(|mark| if let Mark::Error(faults) = mark { &faults[..] } else { &[] });
        let key = |fault: &Fault| (Arc::as_ptr(&fault.sources), fault.diagnostic.span.map(|span| span.start));
        let shown = FxHashSet::from_iter(shown.map(key));
        sheet.other_faults = faults.filter(|fault| !shown.contains(&key(fault))).cloned().collect();
    }
}

/// The name in the definition of a question, which may be an instance such as `wins[3]`.
fn defined_name(question: &str) -> &str {
    question.split_once('[').map_or(question, |(name, _)| name)
}

fn concerns(fault: &Fault, question: &str) -> bool {
    fault.defines.as_deref() == Some(defined_name(question))
}

/// The file that answers a question, or the mark for the lack of one.
fn answer_to(question: &str, questions: &[String], readings: &[Reading]) -> Result<Arc<Salvage>, Mark> {
    let files = || readings.iter().flatten();
    let sound = files().filter(|own| !own.faults.iter().any(|fault| concerns(fault, question)));
    let sound = Vec::from_iter(sound.filter_map(|own| Some((own, own.theory.as_ref()?))));
    let mut defining = sound.clone();
    defining.retain(|(_, theory)| theory.own_definitions().contains(&question));
    match defining[..] {
        // A file that has been handed in twice counts once.
        [(first, theory), ..]
            if defining.iter().all(|(_, own)| own.sources.whole(FileId(0)) == theory.sources.whole(FileId(0))) =>
        {
            Ok(Arc::clone(first))
        }
        [_, ..] => {
            let names = Vec::from_iter(defining.iter().filter_map(|(_, own)| Some(own.sources.files().next()?.0)));
            Err(Mark::Error(vec![Fault::saying(format!("`{question}` is defined in each of {}", names.join(", ")))]))
        }
        [] => match sound.iter().find(|(_, theory)| theory.includes_a_definition_of(question)) {
            Some((including, _)) => Ok(Arc::clone(including)),
            None => Err(lack_of(question, questions, readings)),
        },
    }
}

/// `missing` is only for an answer that cannot be hidden in what has not been read.
fn lack_of(question: &str, questions: &[String], readings: &[Reading]) -> Mark {
    let files = || readings.iter().flatten();
    let faults_that = |fit: &dyn Fn(&Fault) -> bool| {
        Vec::from_iter(files().flat_map(|own| &own.faults).filter(|own| fit(own)).cloned())
    };
    let suspects = [
        faults_that(&|fault| concerns(fault, question)),
        files().filter(|own| own.is_lost).filter_map(|own| own.faults.last().cloned()).collect(),
        faults_that(&|fault| fault.defines.is_none() && fault.mentions(defined_name(question))),
    ];
    if let Some(faults) = suspects.into_iter().find(|faults| !faults.is_empty()) {
        return Mark::Error(faults);
    } else if let Some(Err(mark)) = readings.iter().find(|reading| reading.is_err()) {
        return mark.clone();
    }
    let defined = files().filter_map(|own| own.theory.as_ref()).flat_map(Theory::own_definitions);
    let others = defined.filter(|name| !questions.iter().any(|question| question == name));
    Mark::Missing(nearest(question, others).map(str::to_owned))
}
