//! The requests, and the one text that is kept between them.

use std::collections::BTreeMap;
use std::time::Duration;

use s2s::analysis::{Analysis, Control, Document, Outline, teaching};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::offsets::Offsets;
use crate::replies;

/// What messages call the text in the editor.
const FILE_NAME: &str = "playground.s2s";

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Request {
    /// Reads a text, and keeps it for `Decide`.
    Read {
        source: Source,
        limits: Limits,
    },
    Decide {
        goal: usize,
        limits: Limits,
    },
    Explain {
        source: Source,
        goal: usize,
        limits: Limits,
    },
    Mark {
        source: Source,
        model: Source,
        name: String,
        limits: Limits,
    },
    Outline {
        source: Source,
    },
    Define {
        source: Source,
        offset: usize,
    },
    Complete {
        source: Source,
        offset: usize,
    },
}

#[derive(Deserialize)]
struct Source {
    text: String,
    /// What `include` can read, by name.
    files: BTreeMap<String, String>,
}

#[derive(Deserialize)]
struct Limits {
    seconds: Option<f64>,
    megabytes: usize,
}

pub struct Session {
    /// The text that was read last.
    read: Option<(Analysis, Offsets)>,
    /// Takes news of slow work.
    on_progress: fn(&str),
}

impl Source {
    fn document(&self) -> Document {
        let alone = Document::new(FILE_NAME, &*self.text);
        self.files.iter().fold(alone, |document, (name, text)| document.with_file(name, &**text))
    }
}

impl Session {
    pub fn new(on_progress: fn(&str)) -> Session {
        Session { read: None, on_progress }
    }

    /// An object with the key `value`, or with `refusal` and the reason.
    pub fn answer(&mut self, request: &[u8]) -> Value {
        let request = serde_json::from_slice(request).map_err(|error| format!("a malformed request: {error}"));
        match request.and_then(|request| self.carry_out(request)) {
            Ok(value) => json!({ "value": value }),
            Err(reason) => json!({ "refusal": reason }),
        }
    }

    fn control(&self, limits: &Limits) -> Control {
        let control = Control::new().memory(limits.megabytes.saturating_mul(1 << 20)).on_progress(self.on_progress);
        match limits.seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
            Some(time) => control.timeout(time),
            None => control,
        }
    }

    fn carry_out(&mut self, request: Request) -> Result<Value, String> {
        Ok(match request {
            Request::Read { source, limits } => {
                self.read = None;
                let analysis = Analysis::new(&source.document(), &self.control(&limits));
                let (analysis, offsets) = self.read.insert((analysis, Offsets::new(&source.text)));
                let goals: Value = analysis.goals().iter().map(|goal| replies::goal(goal, offsets)).collect();
                json!({ "diagnostics": replies::diagnostics(analysis.diagnostics(), offsets), "goals": goals })
            }
            Request::Decide { goal, limits } => {
                let read = self.read.as_ref().filter(|(analysis, _)| goal < analysis.goals().len());
                let (analysis, offsets) = read.ok_or("there is no such goal")?;
                replies::finding(&analysis.decide(goal, &self.control(&limits)), offsets)
            }
            Request::Explain { source, goal, limits } => {
                let control = self.control(&limits);
                teaching::explanation(&Analysis::new(&source.document(), &control), goal, &control)?.into()
            }
            Request::Mark { source, model, name, limits } => {
                let control = self.control(&limits);
                let [answer, model] = [source, model].map(|own| Analysis::new(&own.document(), &control));
                replies::mark(&teaching::mark(&model, &answer, &name, &control)?)
            }
            Request::Outline { source } => {
                Outline::new(&source.document()).definitions().iter().map(replies::definition).collect()
            }
            Request::Define { source, offset } => {
                let offsets = Offsets::new(&source.text);
                let found = Outline::new(&source.document()).definition_at(offsets.bytes(offset));
                found
                    .map(|(word, own)| json!({ "word": offsets.range(&word), "definition": replies::definition(&own) }))
                    .into()
            }
            Request::Complete { source, offset } => {
                let offsets = Offsets::new(&source.text);
                let completions = Outline::new(&source.document()).completions(offsets.bytes(offset));
                completions.iter().map(|completion| replies::completion(completion, &offsets)).collect()
            }
        })
    }
}
