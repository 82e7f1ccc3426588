//! The first two stages of an explanation, which come before the verdict.

use super::data::{Explanation, Finding};
use super::prose::Draft;
use crate::budget::Budget;
use crate::decide::{Failure, Settings};
use crate::lower::{Input, LoadOptions, NamedGoal, Theory, load};
use crate::render::formula::normal_form;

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
