//! How an answer to an exercise stands to the model answer.

use std::fmt;

use crate::budget::Budget;
use crate::decide::{Cache, Failure, Settings, Truth, Witness, decide};
use crate::logic::{Builder, Formula, Goal, Kind, Outermost, Term, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equivalent,
    /// The answer holds wherever the model does, and elsewhere too.
    TooWeak,
    TooStrong,
    Neither,
}

impl fmt::Display for Relation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Equivalent => "equivalent",
            Self::TooWeak => "too weak",
            Self::TooStrong => "too strong",
            Self::Neither => "neither",
        })
    }
}

pub struct Comparison {
    pub relation: Relation,
    /// Checked values, under the model's names, of which only the answer holds. Sentences have none.
    pub wrongly_accepted: Option<Witness>,
    /// Likewise, of which only the model holds.
    pub wrongly_rejected: Option<Witness>,
}

/// Compares two definitions, which may come from different theories, for the values that the model's assumption
/// allows. Their first `arity` variables are matched by position and must have the same sorts; the others by name.
/// Call it on a deep stack.
pub fn compare(
    model: &Goal,
    answer: &Goal,
    arity: usize,
    settings: Settings,
    budget: &Budget,
) -> Result<Comparison, Failure> {
    let mut builder = Builder::new(model.directions, settings.tuning, budget);
    model.variables.iter().for_each(|variable| builder.adopt(variable.var, variable.name.clone()));
    let (mut variables, mut arguments) = (model.variables.clone(), Vec::new());
    for (position, own) in answer.variables.iter().enumerate() {
        let namesake = || model.variables[arity..].iter().find(|variable| variable.name == own.name);
        let var = match if position < arity { model.variables.get(position) } else { namesake() } {
            Some(variable) if variable.var.kind() == own.var.kind() => variable.var,
            Some(variable) => {
                let (name, [wanted, given]) =
                    (&variable.name, [variable, own].map(|variable| range(variable.var.kind())));
                let reason = format!("`{name}` is {wanted} in the model but {given} in the answer; check the headers");
                return Err(Failure::Refused { reason, place: None });
            }
            None => {
                let mut name = own.name.clone();
                while variables.iter().any(|variable| variable.name == name) {
                    name = format!("{name}'").into();
                }
                let var = builder.variable(own.var.kind(), name.clone());
                variables.push(Variable { name, var });
                var
            }
        };
        arguments.push(Term::var(var));
    }
    // What the answer assumes counts as part of it, so that no `assert` can make it right.
    let parameters: Vec<_> = answer.variables.iter().map(|variable| variable.var).collect();
    let assumed = builder.apply(&answer.assumption, &parameters, arguments.clone())?;
    let stated = builder.apply(&answer.formula, &parameters, arguments)?;
    let given = builder.and([assumed, stated])?;
    let (cache, unrestricted) = (Cache::default(), model.unrestricted.or(answer.unrestricted));
    let mut example = |parts: [Formula; 2]| {
        let (variables, formula) = (variables.clone(), builder.and(parts)?);
        let goal = Goal { outermost: Outermost::Free, variables, formula, unrestricted, ..model.clone() };
        let decision = decide(&goal, settings, &cache, budget).result?;
        Ok::<_, Failure>((decision.truth != Truth::Unsatisfiable, decision.example))
    };
    let (weaker, wrongly_accepted) = example([given.clone(), !model.formula.clone()])?;
    let (stronger, wrongly_rejected) = example([!given, model.formula.clone()])?;
    let relation = match (weaker, stronger) {
        (true, true) => Relation::Neither,
        (true, false) => Relation::TooWeak,
        (false, true) => Relation::TooStrong,
        (false, false) if example([true; 2].map(Formula::constant))?.0 => Relation::Equivalent,
        (false, false) => {
            let reason = "the assertions of the model cannot hold, so every answer would be right".into();
            return Err(Failure::Refused { reason, place: None });
        }
    };
    Ok(Comparison { relation, wrongly_accepted, wrongly_rejected })
}

fn range(kind: Kind) -> &'static str {
    match kind {
        Kind::Bool => "a truth value",
        Kind::Node => "a node",
        Kind::Finite => "a finite set",
        Kind::Set => "any set",
    }
}
