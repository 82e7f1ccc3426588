//! Showing each construction as the progress, and recording it in the statistics.

use std::cmp::Reverse;

use crate::budget::{Activity, Construction, Operand, Step};
use crate::decide::algebra::{Environment, Size};
use crate::platform::Instant;
use crate::span::Span;

pub struct Log {
    /// `None` unless statistics are wanted.
    pub steps: Option<Vec<Step>>,
    /// The automata that the next construction has asked for.
    pub(super) operands: Vec<Operand>,
}

impl Log {
    /// Runs a construction for the subformula at `place`.
    pub(super) fn record<T, E>(
        &mut self,
        env: &Environment,
        construction: Construction,
        place: Option<Span>,
        run: impl FnOnce(&Environment) -> Result<T, E>,
        size: impl Fn(&T) -> Size,
    ) -> Result<T, E> {
        let budget = env.context.budget;
        self.operands.sort_by_key(|operand| Reverse(operand.states));
        let operands = std::array::from_fn(|index| self.operands.get(index).copied());
        // The last step belongs to the whole goal, so its largest operand says more.
        let blamed = match (construction, operands[0]) {
            (Construction::EmptinessGame | Construction::SmallestExample, Some(largest)) => largest.place.or(place),
            _ => place,
        };
        budget.begin(blamed, Activity { construction, operands });
        let Some(steps) = &mut self.steps else { return run(env) };
        let start = Instant::now();
        let result = run(env)?;
        let (Size { states, nodes }, built) = (size(&result), env.built.take());
        let construction = construction.name();
        let step = Step { place, construction, built: built.max(states), states, nodes, time: start.elapsed() };
        budget.report_step(&step);
        steps.push(step);
        Ok(result)
    }
}
