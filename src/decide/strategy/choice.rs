//! Which engine takes a goal.

use rustc_hash::FxHashSet;

use crate::automata::Structure;
use crate::budget::Budget;
use crate::decide::{Engine, Failure, Settings, atoms};
use crate::logic::{Formula, Goal, Kind, Outermost, Shape, Variable};

fn has_set_quantifier(goal: &Goal) -> bool {
    let formulas = [&goal.assumption, &goal.formula];
    goal.unrestricted.is_some() || formulas.iter().any(|formula| formula.widest_quantifier() == Some(Kind::Set))
}

/// A variable of the goal that may be an infinite set.
fn infinite_variable(goal: &Goal) -> Option<&Variable> {
    let sought =
        (goal.outermost != Outermost::Free).then(|| goal.formula.clone().signed(goal.outermost == Outermost::Exists));
    let is_restricted = |var| goal.assumption.restricts(var) || sought.as_ref().is_some_and(|body| body.restricts(var));
    let occurs = |var| goal.outermost == Outermost::Free || goal.assumption.mentions(var) || goal.formula.mentions(var);
    goal.variables.iter().find(|&&Variable { var, .. }| var.kind() == Kind::Set && occurs(var) && !is_restricted(var))
}

/// The engine that was asked for, or for `Auto` the fastest that takes the goal.
pub fn engine(goal: &Goal, wanted: Engine) -> Engine {
    match wanted {
        Engine::Auto if has_set_quantifier(goal) => Engine::Parity,
        Engine::Auto if infinite_variable(goal).is_none() => Engine::Finite,
        Engine::Auto if goal.assumption.has_fixpoint_or_machine() || goal.formula.has_fixpoint_or_machine() => {
            Engine::Parity
        }
        Engine::Auto => Engine::Weak,
        other => other,
    }
}

/// Fails, with the reason, if the engine that was asked for cannot take the goal.
pub fn admit(goal: &Goal, settings: Settings, budget: &Budget) -> Result<(), Failure> {
    let name = settings.engine.name();
    let refuse = |reason: String, place| Err(Failure::Refused { reason: format!("the {name} engine {reason}"), place });
    if !matches!(settings.engine, Engine::Weak | Engine::Finite) {
        return Ok(());
    }
    if has_set_quantifier(goal) {
        let reason = "only quantifies over finite sets, and this takes a quantifier over all sets; \
            restrict it with `where finite(X)`, write `ws2s;`, or use `--engine parity`";
        return refuse(reason.into(), goal.unrestricted.or(Some(goal.span)));
    }
    if settings.engine == Engine::Finite {
        return infinite_variable(goal).map_or(Ok(()), |Variable { name, .. }| {
            refuse(
                format!("only takes finite sets, and `{name}` may be infinite; use `--engine weak`"),
                Some(goal.span),
            )
        });
    }
    let (mut pending, mut seen) = (vec![&goal.assumption, &goal.formula], FxHashSet::default());
    while let Some(formula) = pending.pop() {
        if formula.has_fixpoint_or_machine() && seen.insert(formula.fingerprint()) {
            pending.extend(formula.shape().parts());
            if !is_weak(formula, goal.directions, budget)? {
                let reason =
                    "cannot take alternating fixed points or an automaton that is not weak; use `--engine parity`";
                return refuse(reason.into(), formula.origin());
            }
        }
    }
    Ok(())
}

/// Whether the automata and fixed points of an atom are weak.
fn is_weak(formula: &Formula, directions: u8, budget: &Budget) -> Result<bool, Failure> {
    let Shape::Atom(atom) = formula.shape() else { return Ok(true) };
    for part in atom.recursive_parts() {
        let automaton = atoms::automaton(&part, &formula.parameters(), directions, budget)?;
        if !Structure::of(&automaton, budget)?.is_weak() {
            return Ok(false);
        }
    }
    Ok(true)
}
