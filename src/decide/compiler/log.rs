//! Showing each construction as the progress, and recording it in the statistics.

use crate::budget::Step;
use crate::decide::algebra::{Environment, Size};
use crate::platform::Instant;
use crate::span::Span;

pub struct Log {
    /// `None` unless statistics are wanted.
    pub steps: Option<Vec<Step>>,
}

impl Log {
    /// Runs a construction for the subformula at `place`.
    pub fn record<T, E>(
        &mut self,
        env: &Environment,
        construction: &'static str,
        place: Option<Span>,
        run: impl FnOnce(&Environment) -> Result<T, E>,
        size: impl Fn(&T) -> Size,
    ) -> Result<T, E> {
        let budget = env.context.budget;
        budget.enter(place);
        if std::env::var_os("DBG").is_some() {
            eprintln!("BEGIN {construction} {place:?}");
        }
        let Some(steps) = &mut self.steps else { return run(env) };
        let start = Instant::now();
        let result = run(env)?;
        let (Size { states, nodes }, built) = (size(&result), env.built.take());
        let step = Step { place, construction, built: built.max(states), states, nodes, time: start.elapsed() };
        budget.report_step(&step);
        steps.push(step);
        Ok(result)
    }
}
