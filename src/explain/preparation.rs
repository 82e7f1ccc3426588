//! The first two stages of an explanation, and the verdict that follows them.

use super::data::{Explanation, Finding};
use super::prose::Draft;
use crate::budget::Budget;
use crate::decide::{Cache, Failure, Settings};
use crate::lower::{Input, LoadOptions, NamedGoal, Theory, load};
use crate::render::formula::normal_form;
use crate::theory::Answer;

/// Explains the one goal that is left in `theory`, which was loaded from `input`. That is read again without rewriting,
/// and `choose` finds the same goal there. Each stage gets a budget from `share`. Call it on a deep stack.
pub fn prepare(
    input: Input,
    options: LoadOptions,
    theory: &Theory,
    choose: impl Fn(&Theory) -> Option<&NamedGoal>,
    settings: Settings,
    share: impl Fn() -> Budget,
) -> Result<(Draft, Finding), Failure> {
    let (rewritten, budget) = (&theory.goals[0], share());
    let plain = load(input, &LoadOptions { tuning: options.tuning.without_rewriting(), ..options }, &budget).ok();
    let found = plain.as_ref().and_then(|own| Some((own, choose(own)?)));
    let (source, written) = found.unwrap_or((theory, rewritten));
    let explanation = Explanation::new(found.map(|_| &written.goal), &rewritten.goal, settings, &budget)?;
    let draft = Draft::new(source, written, normal_form(theory), &explanation, share());
    Ok((draft, explanation.into_finding()))
}

impl Finding {
    /// Decides the one goal of `theory` as `check` does. Fails if the game that is to be shown contradicts the verdict,
    /// or if there is no verdict for another reason than a limit.
    pub fn decide(&self, theory: &Theory, settings: Settings, budget: &Budget) -> Result<Answer, Failure> {
        let goal = &theory.goals[0];
        let answer = Answer::find(theory, goal, settings, &Cache::default(), budget);
        match &answer.outcome.result {
            Ok(decision) => self.check(goal.goal.outermost, decision)?,
            Err(Failure::Exhausted(_)) => {}
            Err(failure) => return Err(failure.clone()),
        }
        Ok(answer)
    }
}
