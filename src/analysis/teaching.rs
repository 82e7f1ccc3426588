//! What the playground adds to an analysis: pictures, the explanation, and the marking of an exercise.
//!
//! No part of the library's interface.

use super::{Analysis, Control};
use crate::Witness;
use crate::decide::{Cache, Failure, Settings};
use crate::explain::{html, prepare, witness_figures};
use crate::lower::load;
use crate::platform::on_deep_stack;
use crate::render::graph::{Flow, standalone};
use crate::theory::GoalReport;
use crate::theory::comparison::{Obstacle, Side, compare_definitions};

/// The most nodes and edges of a picture that is laid out in layers.
const MOST_LAID_OUT: usize = 130;

pub struct Picture {
    /// What it shows, for those who cannot see it.
    pub title: String,
    /// How to read it.
    pub caption: String,
    /// A file of its own.
    pub svg: String,
}

/// How a definition stands to the model answer.
pub struct Mark {
    /// `equivalent`, `too weak`, `too strong` or `neither`.
    pub relation: String,
    /// Values of which only the answer holds.
    pub wrongly_accepted: Option<Witness>,
    /// Values of which only the model holds.
    pub wrongly_rejected: Option<Witness>,
}

/// The witness unrolled and as a finite graph, as far as it is small enough. `title` says what it is.
pub fn pictures(witness: &Witness, title: &str) -> Vec<Picture> {
    let mut figures = witness_figures(&witness.found, title);
    figures.retain(|figure| figure.graph.flow != Flow::Layers || figure.graph.size() <= MOST_LAID_OUT);
    figures.sort_by_key(|figure| figure.graph.flow == Flow::Layers);
    let drawn = figures.into_iter().map(|figure| (standalone(&figure.graph), figure));
    drawn.map(|(svg, figure)| Picture { title: figure.graph.title, caption: figure.caption, svg }).collect()
}

/// The page that `s2s explain` writes for the goal at this position, or why there is none.
pub fn explanation(analysis: &Analysis, position: usize, control: &Control) -> Result<String, String> {
    on_deep_stack(|| {
        let (input, options) = (analysis.document.input(), analysis.document.load_options());
        let budget = control.budget();
        let mut theory = load(input.clone(), &options, &budget).map_err(|rejection| rejection.to_string())?;
        theory.goals = vec![theory.goals.get(position).ok_or("there is no such goal")?.clone()];
        // The two stages that come before the verdict get a third of the time each.
        let limits = control.limits.with_a_third_of_the_time();
        let (settings, share) = (Settings::default(), || control.budget_within(limits));
        let prepared = prepare(input, options, &theory, |plain| plain.goals.get(position), settings, share);
        let (draft, finding) = prepared.map_err(reason)?;

        let (goal, answer) = (&theory.goals[0], finding.decide(&theory, settings, &budget).map_err(reason)?);
        Ok(html::page(&draft.finish(&GoalReport { heading: analysis.heading(&theory, goal), answer })))
    })
}

/// Compares the predicates or automata that two documents call `name`, as `s2s compare` does.
pub fn mark(model: &Analysis, answer: &Analysis, name: &str, control: &Control) -> Result<Mark, String> {
    let model = model.theory.as_ref().ok_or("the model answer cannot be read")?;
    let answer = answer.theory.as_ref().ok_or("the answer is empty or has an error")?;
    on_deep_stack(|| {
        let [model_side, answer_side] = [model, answer].map(|theory| Side { theory, name });
        let found =
            compare_definitions(model_side, answer_side, Settings::default(), &Cache::default(), &control.budget());
        let found = found.map_err(|obstacle| match obstacle {
            Obstacle::Model(rejection) | Obstacle::Answer(rejection) => rejection.message().to_owned(),
            Obstacle::Failure(failure) => reason(failure),
        })?;
        let shown = |values| Witness::new(values, answer.syntax.declares("full"));
        Ok(Mark {
            relation: found.relation.to_string(),
            wrongly_accepted: found.wrongly_accepted.map(shown),
            wrongly_rejected: found.wrongly_rejected.map(shown),
        })
    })
}

fn reason(failure: Failure) -> String {
    match failure {
        Failure::Exhausted(cause) => cause.to_string(),
        Failure::Refused { reason, .. } => reason,
        Failure::Internal(message) => format!("internal error: {message}"),
    }
}
