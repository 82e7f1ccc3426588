//! The automaton of a goal, in the form that a declaration has: every variable a set, and priorities on states.

use std::sync::Arc;

use super::algebra::{Algebra, Alternating, borrowed, range};
use super::deterministic::deterministic;
use super::search::Search;
use super::{Cache, Failure, Settings, Truth, decide};
use crate::automata::{Automaton, Context, Junction, Placed, Priority, Structure, nondeterministic};
use crate::budget::{Budget, Limited};
use crate::logic::{Goal, Hidden, Kind, Outermost, Var, Variable};

/// A class of automata.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Alternating,
    /// Nondeterministic parity automata.
    Parity,
    /// Nondeterministic automata with the priorities 1 and 2.
    Buchi,
    /// Deterministic parity automata, for words.
    DeterministicParity,
}

/// An automaton whose moves into any one state have the same priority.
pub struct Exported {
    pub automaton: Automaton,
    /// The free variables in the goal's order, each with its number in the automaton.
    pub parameters: Vec<(Variable, usize)>,
    pub is_weak: bool,
}

/// The automaton that accepts the examples of `goal`, or with `complement` all other trees. A node is a singleton,
/// and a truth value says whether the root is a member. Call it on a deep stack.
pub fn export(
    goal: &Goal,
    class: Class,
    complement: bool,
    settings: Settings,
    budget: &Budget,
) -> Result<Exported, Failure> {
    if class == Class::DeterministicParity && goal.directions > 1 {
        let reason = "deterministic parity automata are built for words only, since on trees not every formula has \
            one; start the input with `s1s;`, or use `--kind parity`";
        return Err(Failure::Refused { reason: reason.into(), place: Some(goal.span) });
    }
    budget.enter(Some(goal.span));
    let context = Context { budget, tuning: settings.tuning };
    let variables = if goal.outermost == Outermost::Free { &goal.variables[..] } else { &[] };
    let mut vars: Vec<Var> = variables.iter().map(|variable| variable.var).collect();
    vars.sort_unstable();
    let mut automaton = if vars.is_empty() {
        let truth = decide(goal, settings, &Cache::default(), budget).result?.truth;
        Automaton::constant(goal.directions, truth == Truth::Valid, budget)
    } else {
        let is_on_finite_words = goal.directions == 1
            && vars.iter().all(|var| var.kind() != Kind::Set)
            && goal.assumption.widest_quantifier().max(goal.formula.widest_quantifier()) < Some(Kind::Set);
        let work = if is_on_finite_words { context.thresholds().alternating_export_work } else { u64::MAX };
        match budget.attempt(work, || examples(goal, &vars, settings, budget))? {
            Some(automaton) => automaton,
            None => {
                vars = variables.iter().map(|variable| variable.var).collect();
                deterministic(goal, Hidden::default(), true, settings, budget)?
                    .on_infinite_words(&vars, budget)?
                    .merge(context)?
            }
        }
    };
    budget.enter(Some(goal.span));
    if complement {
        automaton = automaton.dual(budget)?.reduce(context)?;
    }
    let automaton = match class {
        Class::Alternating if vars.iter().any(|var| var.kind() == Kind::Node) => {
            // Checking singletons beside the formula takes more states than following them along with it.
            let followed =
                budget.attempt(context.thresholds().export_work, || without_alternation(automaton.clone(), context))?;
            let was_weak = Structure::of(&automaton, budget)?.is_weak();
            match followed.filter(|followed| followed.state_count() <= automaton.state_count()) {
                Some(followed) if !was_weak || Structure::of(&followed, budget)?.is_weak() => followed,
                _ => automaton,
            }
            .with_state_priorities(|priority| priority, budget)?
        }
        Class::Alternating => automaton.with_state_priorities(|priority| priority, budget)?,
        Class::Parity => without_alternation(automaton, context)?.with_state_priorities(|priority| priority, budget)?,
        Class::Buchi => buchi(automaton, vars.len(), context)?.ok_or_else(|| Failure::Refused {
            reason: "found no Büchi automaton; on trees not every formula has one, and s2s cannot tell whether this \
                one has; `--kind parity` always succeeds"
                .into(),
            place: goal.unrestricted.or(Some(goal.span)),
        })?,
        Class::DeterministicParity => {
            let automaton = without_alternation(automaton, context)?.determinise(context)?;
            if !automaton.is_deterministic() {
                return Err(Failure::Internal("determinisation has left a choice".into()));
            }
            automaton.with_state_priorities(|priority| priority, budget)?
        }
    };
    let numbered =
        |variable: &Variable| (variable.clone(), vars.iter().take_while(|&&other| other != variable.var).count());
    let is_weak = Structure::of(&automaton, budget)?.is_weak();
    Ok(Exported { automaton, parameters: variables.iter().map(numbered).collect(), is_weak })
}

/// The alternating automaton of an open goal, over the sets `vars`.
fn examples(goal: &Goal, vars: &[Var], settings: Settings, budget: &Budget) -> Limited<Automaton> {
    let (cache, directions) = (Cache::default(), goal.directions);
    let mut search = Search::<Alternating>::for_goal(goal, settings, &cache, budget);
    let formula = search.question(goal, true)?;
    let Some(parts) = search.compiler.operands(Junction::And, vec![formula], vars)? else {
        return Ok(Automaton::constant(directions, false, budget));
    };
    let env = &search.compiler.env;
    let on_ways = Alternating::join(env, Junction::And, parts, vars)?;
    let nodes: Vec<usize> = (0..vars.len()).filter(|&position| vars[position].kind() == Kind::Node).collect();
    let automaton = Arc::new(nondeterministic::guess_ways(&on_ways, &nodes, budget)?);
    let mut parts = vec![Placed { automaton, variables: (0..vars.len()).collect() }];
    for position in 0..vars.len() {
        parts.extend(range(env, vars, position)?);
    }
    Automaton::join(directions, Junction::And, &borrowed(&parts), budget)?.reduce(env.context)
}

fn without_alternation(automaton: Automaton, context: Context) -> Limited<Automaton> {
    if automaton.is_nondeterministic() { Ok(automaton) } else { automaton.remove_alternation(context)?.reduce(context) }
}

/// A Büchi automaton: always on words and for a weak automaton, and for another if a limited search finds one.
fn buchi(automaton: Automaton, variables: usize, context: Context) -> Limited<Option<Automaton>> {
    let budget = context.budget;
    let is_certain = automaton.directions() == 1 || Structure::of(&automaton, budget)?.is_weak();
    let work = if is_certain { u64::MAX } else { context.thresholds().export_work };
    let plain = match automaton.is_nondeterministic() {
        true => Some(automaton.clone()),
        false => budget.attempt(work, || automaton.remove_alternation(context)?.merge(context))?,
    };
    let Some(plain) = plain else { return Ok(None) };
    let reduced = plain.clone().reduce(context)?;
    if let Some(found) = as_buchi([&reduced, &plain], budget)? {
        return Ok(Some(found));
    }
    let guessing = reduced.guess_top_priority(budget)?.merge(context)?;
    let found = as_buchi([&guessing.clone().reduce(context)?, &guessing], budget)?;
    let is_complete =
        is_certain || budget.attempt(work, || includes(&guessing, &automaton, variables, context))? == Some(true);
    Ok(found.filter(|_| is_complete))
}

/// The first of the candidates whose acceptance is a Büchi condition, with the priorities 1 and 2 on its states.
fn as_buchi(candidates: [&Automaton; 2], budget: &Budget) -> Limited<Option<Automaton>> {
    for candidate in candidates {
        if Structure::of(candidate, budget)?.is_buchi() {
            let rank = |priority: Priority| Priority(1 + u16::from(priority.accepts()));
            return candidate.with_state_priorities(rank, budget).map(Some);
        }
    }
    Ok(None)
}

/// Whether `large` accepts every tree that `small` does. Both read `variables` sets.
fn includes(large: &Automaton, small: &Automaton, variables: usize, context: Context) -> Limited<bool> {
    let outside = large.dual(context.budget)?;
    let parts = [small, &outside].map(|automaton| Placed { automaton, variables: (0..variables).collect() });
    let difference = Automaton::join(small.directions(), Junction::And, &parts, context.budget)?.reduce(context)?;
    Ok(matches!(difference.emptiness(context)?.example, Ok(None)))
}
