//! Seeded property tests of the whole decision procedure, against oracles that share none of its constructions.
//!
//! `S2S_SOAK=100 cargo test --lib properties` tries a hundred times as many cases, and `S2S_SEED` moves the first
//! seed. A case is bounded by work, so the same cases are decided on every machine.

mod certificates;
mod constructions;
mod declared;
mod engines;
mod formula;
mod game;
mod generalised;
mod generator;
mod meaning;
mod reach;
mod semantics;
mod spelling;
mod table;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use fastrand::Rng;

use crate::budget::{Budget, Exhausted};
use crate::decide::export::Class;
use crate::decide::{Cache, Decision, Engine, Failure, Settings, Truth, decide};
use crate::logic::Goal;
use crate::lower::{Input, LoadOptions, load};
use crate::platform::on_deep_stack;
use crate::render::compiled::{Format, Request};
use crate::tuning::Tuning;

/// What one decision or construction may take.
const WORK: u64 = 3_000_000;

/// Runs `case` for `count` seeds. It gives `None` if it ran out of work, which one case in ten may.
fn for_seeds(count: u64, case: impl Fn(&mut Rng) -> Option<()> + Send + Sync) {
    let number = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().expect("a number"));
    let (first, count) = (number("S2S_SEED", 0), count * number("S2S_SOAK", 1));
    let undecided = |&seed: &u64| {
        let outcome = catch_unwind(AssertUnwindSafe(|| case(&mut Rng::with_seed(seed))));
        outcome
            .inspect_err(|_| eprintln!("S2S_SEED={seed} repeats this"))
            .unwrap_or_else(|p| resume_unwind(p))
            .is_none()
    };
    let undecided: Vec<u64> = on_deep_stack(|| (first..first + count).filter(undecided).collect());
    println!("{} of {count} cases ran out of work", undecided.len());
    assert!(undecided.len() as u64 * 10 <= count, "these seeds ran out of work: {undecided:?}");
}

/// The result of `run`, unless it takes too much work.
fn bounded<T>(text: &str, run: impl FnOnce(&Budget) -> Result<T, Failure>) -> Option<T> {
    let budget = Budget::unlimited();
    let result = budget.attempt(WORK, || match run(&budget) {
        Ok(value) => Ok(value),
        Err(Failure::Exhausted(Exhausted::Work)) => Err(Exhausted::Work),
        Err(failure) => panic!("{failure:?} for\n{text}"),
    });
    result.expect("work is the only limit")
}

fn goal(text: &str, tuning: Tuning) -> Goal {
    let options = LoadOptions { tuning, ..LoadOptions::default() };
    let theory = load(Input::text("random", text), &options, &Budget::unlimited());
    theory.unwrap_or_else(|rejection| panic!("{rejection} in\n{text}")).goals.remove(0).goal
}

/// The decision of the one goal of `text`, or inside `None` if the engine refuses it.
fn attempt(text: &str, engine: Engine, tuning: Tuning) -> Option<Option<Decision>> {
    let (goal, settings) = (goal(text, tuning), Settings { engine, tuning, ..Settings::default() });
    bounded(text, |budget| match decide(&goal, settings, &Cache::default(), budget).result {
        Err(Failure::Refused { .. }) if matches!(engine, Engine::Weak | Engine::Finite) => Ok(None),
        result => result.map(Some),
    })
}

fn truth(text: &str) -> Option<Truth> {
    Some(attempt(text, Engine::Auto, Tuning::default())??.truth)
}

fn assert_valid(text: &str) -> Option<()> {
    assert_eq!(truth(text)?, Truth::Valid, "{text}");
    Some(())
}

/// Asserts that the sentence of `text` has the truth value `expected`.
fn assert_sentence(text: &str, expected: bool) -> Option<()> {
    assert_eq!(truth(text)?, if expected { Truth::Valid } else { Truth::Unsatisfiable }, "{text}");
    Some(())
}

/// What `s2s compile --name compiled` prints after the header, or inside `None` if a class is refused on trees.
fn compiled(text: &str, class: Class, complement: bool, format: Format) -> Option<Option<String>> {
    let request = Request { name: "compiled", class, complement, format, tuning: Tuning::default() };
    let goal = goal(text, request.tuning);
    let may_refuse = goal.directions > 1 && matches!(class, Class::Buchi | Class::DeterministicParity);
    bounded(text, |budget| match request.text(&goal, budget) {
        Err(Failure::Refused { .. }) if may_refuse => Ok(None),
        result => Ok(result?.split_once('\n').map(|(_, definitions)| definitions.to_owned())),
    })
}

/// Half of the time with lowered thresholds, so that small inputs take the paths of large ones.
fn vary_thresholds(tuning: Tuning, random: &mut Rng) -> Tuning {
    if random.bool() { tuning.with_lowered_thresholds(random.u64(..64)) } else { tuning }
}

fn pick<T: Copy>(random: &mut Rng, options: &[T]) -> T {
    options[random.usize(..options.len())]
}
