//! Which engine takes a goal.

use rustc_hash::FxHashSet;

use super::determined;
use crate::automata::Structure;
use crate::budget::{Budget, Limited};
use crate::decide::{Engine, Failure, Settings, atoms};
use crate::logic::{Builder, Formula, Goal, Kind, Outermost, Shape, Variable};
use crate::tuning::Technique;

/// A goal and the engine that takes it.
#[derive(Clone)]
pub struct Plan {
    /// For the finite engine, each of its sets has [`Kind::Finite`].
    pub goal: Goal,
    /// Never `Auto`.
    pub engine: Engine,
}

impl Plan {
    /// With the engine that was asked for, or for `Auto` the fastest that takes the goal. It fails, with the reason,
    /// if the one that was asked for cannot take it.
    pub fn new(goal: &Goal, settings: Settings, budget: &Budget) -> Result<Self, Failure> {
        let as_it_is = |engine| Ok(Self { goal: goal.clone(), engine });
        let refuse = |reason: &str, place| {
            Err(Failure::Refused { reason: format!("the {} engine {reason}", settings.engine.name()), place })
        };
        match settings.engine {
            Engine::Parity | Engine::Textbook => return as_it_is(settings.engine),
            Engine::Auto if has_set_quantifier(goal) => return Self::for_set_quantifiers(goal, settings, budget),
            Engine::Weak | Engine::Finite if has_set_quantifier(goal) => {
                let reason = "only quantifies over finite sets, and this takes a quantifier over all sets; \
                    restrict it with `where finite(X)`, write `ws2s;`, or use `--engine parity`";
                return refuse(reason, goal.unrestricted.or(Some(goal.span)));
            }
            Engine::Weak => {
                let Some(atom) = atom_that_is_not_weak(goal, budget)? else { return as_it_is(Engine::Weak) };
                let reason =
                    "cannot take alternating fixed points or an automaton that is not weak; use `--engine parity`";
                return refuse(reason, atom.origin());
            }
            Engine::Auto | Engine::Finite => {}
        }
        let narrowed = Builder::for_goal(goal, settings.tuning, budget).narrow_goal(goal)?;
        match infinite_variable(&narrowed) {
            None => Ok(Self { goal: narrowed, engine: Engine::Finite }),
            Some(Variable { name, .. }) if settings.engine == Engine::Finite => refuse(
                &format!("only takes finite sets, and `{name}` may be infinite; use `--engine weak`"),
                Some(goal.span),
            ),
            Some(_) => as_it_is(alternating_engine(goal)),
        }
    }

    /// The finite engine if all the sets turn out to be finite, and else the parity engine.
    fn for_set_quantifiers(goal: &Goal, settings: Settings, budget: &Budget) -> Result<Self, Failure> {
        let as_it_is = Self { goal: goal.clone(), engine: Engine::Parity };
        if !settings.tuning.has(Technique::Finiteness) {
            return Ok(as_it_is);
        }
        let narrowed = Builder::for_goal(goal, settings.tuning, budget).narrow_goal(goal)?;
        let narrowed = determined::narrow_quantifiers(&narrowed, settings, budget)?;
        let widest = narrowed.assumption.widest_quantifier().max(narrowed.formula.widest_quantifier());
        let has_sets =
            widest == Some(Kind::Finite) || narrowed.variables.iter().any(|own| own.var.kind() == Kind::Finite);
        let is_finite = has_sets && widest < Some(Kind::Set) && infinite_variable(&narrowed).is_none();
        Ok(Self { goal: narrowed, engine: if is_finite { Engine::Finite } else { Engine::Parity } })
    }
}

/// What alternating automata are called for a goal whose quantifiers are weak.
pub fn alternating_engine(goal: &Goal) -> Engine {
    let may_alternate = goal.assumption.has_fixpoint_or_machine() || goal.formula.has_fixpoint_or_machine();
    if may_alternate { Engine::Parity } else { Engine::Weak }
}

fn has_set_quantifier(goal: &Goal) -> bool {
    let formulas = [&goal.assumption, &goal.formula];
    goal.unrestricted.is_some() || formulas.iter().any(|formula| formula.widest_quantifier() == Some(Kind::Set))
}

/// A variable of the goal that ranges over all sets.
fn infinite_variable(goal: &Goal) -> Option<&Variable> {
    let counts = |var| goal.outermost == Outermost::Free || goal.assumption.mentions(var) || goal.formula.mentions(var);
    goal.variables.iter().find(|variable| variable.var.kind() == Kind::Set && counts(variable.var))
}

fn atom_that_is_not_weak<'g>(goal: &'g Goal, budget: &Budget) -> Limited<Option<&'g Formula>> {
    let (mut pending, mut seen) = (vec![&goal.assumption, &goal.formula], FxHashSet::default());
    while let Some(formula) = pending.pop() {
        if !formula.has_fixpoint_or_machine() || !seen.insert(formula.fingerprint()) {
            continue;
        }
        pending.extend(formula.shape().parts());
        let Shape::Atom(atom) = formula.shape() else { continue };
        for part in atom.fixpoints_and_machine() {
            let automaton = atoms::automaton(&part, &formula.parameters(), goal.directions, budget)?;
            if !Structure::of(&automaton, budget)?.is_weak() {
                return Ok(Some(formula));
            }
        }
    }
    Ok(None)
}
