//! How an answer to an exercise stands to the model answer.

use std::fmt;
use std::sync::Arc;

use crate::budget::{Budget, Limited};
use crate::decide::{Cache, Failure, Settings, Truth, Witness, decide};
use crate::logic::{Builder, Formula, Goal, Kind, Labelling, Name, Outermost, Term, Variable, Written};
use crate::lower::{Rejection, Sort, Stage, Theory};
use crate::syntax::Diagnostic;
use crate::tuning::Tuning;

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

#[derive(Clone)]
pub struct Comparison {
    pub relation: Relation,
    /// Checked values, under the model's names, of which only the answer holds. Sentences have none.
    pub wrongly_accepted: Option<Witness>,
    /// Likewise, of which only the model holds.
    pub wrongly_rejected: Option<Witness>,
}

/// A predicate or an automaton, by its name.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub theory: &'a Theory,
    pub name: &'a str,
}

/// Why two definitions have not been compared.
pub enum Obstacle {
    Model(Rejection),
    /// Also an answer that does not fit the model.
    Answer(Rejection),
    /// Its place may lie in either theory.
    Failure(Failure),
}

impl Side<'_> {
    fn reject(self, error: Diagnostic) -> Rejection {
        let sources = Arc::clone(&self.theory.sources);
        Rejection { sources, diagnostics: vec![error], limit: false, stage: Stage::Checking }
    }

    fn parameters(self, role: &str) -> Result<Vec<(Name, Sort)>, Rejection> {
        let Self { theory, name } = self;
        let found = theory.definitions().find(|(own, _)| *own == name).map(|(_, parameters)| parameters);
        found.ok_or_else(|| {
            let error =
                Diagnostic::error(None, format!("the {role} is missing: there is no predicate or automaton `{name}`"));
            self.reject(error.suggest(name, theory.definitions().map(|(own, _)| own)))
        })
    }
}

/// Fails unless two theories are about the same number of successors.
pub fn require_same_structure(model: &Theory, answer: &Theory) -> Result<(), Diagnostic> {
    let (wanted, given) = (model.directions(), answer.directions());
    let plural = if wanted == 1 { "" } else { "s" };
    let error =
        Diagnostic::error(None, format!("the model is about {wanted} successor{plural}, but the answer about {given}"));
    if wanted == given { Ok(()) } else { Err(error.help("give both files the same header")) }
}

/// Compares two definitions, which may come from different theories. Call it on a deep stack.
pub fn compare_definitions(
    model: Side,
    answer: Side,
    settings: Settings,
    cache: &Cache,
    budget: &Budget,
) -> Result<Comparison, Obstacle> {
    let misfit = |error| Obstacle::Answer(answer.reject(error));
    require_same_structure(model.theory, answer.theory).map_err(misfit)?;
    let wanted = model.parameters("model").map_err(Obstacle::Model)?;
    let given = answer.parameters("answer").map_err(Obstacle::Answer)?;
    let answered = answer.theory.definition(answer.name, budget).map_err(Obstacle::Answer)?;
    if !wanted.iter().map(|(_, sort)| sort).eq(given.iter().map(|(_, sort)| sort)) {
        let list = |parameters: &[(Name, Sort)]| {
            Vec::from_iter(parameters.iter().map(|(name, sort)| format!("{} {name}", sort.keyword()))).join(", ")
        };
        let message = format!("the answer takes ({}), but the model takes ({})", list(&given), list(&wanted));
        return Err(misfit(Diagnostic::error(answered.span, message).help("parameters are matched by position")));
    }
    let right = model.theory.definition_with(model.name, &answered.goal.variables, budget).map_err(Obstacle::Model)?;
    compare(&right.goal, &answered.goal, wanted.len(), settings, cache, budget).map_err(Obstacle::Failure)
}

/// Compares two goals for the values that the model's assumption allows. Their first `arity` variables are matched by position and must have the same sorts; the others by their
/// declared names. The model must have each free variable of the answer that its theory declares, so that a
/// restriction declared there limits the values and is not charged to the answer.
fn compare(
    model: &Goal,
    answer: &Goal,
    arity: usize,
    settings: Settings,
    cache: &Cache,
    budget: &Budget,
) -> Result<Comparison, Failure> {
    let pair = Pair { model: model.clone(), answer: answer.clone(), matches: match_variables(model, answer, arity)? };
    let example = |sought: Sought| {
        let (goal, pair) = (pair.goal(sought, settings.tuning, budget)?, pair.clone());
        let written =
            move |budget: &Budget| pair.as_written(budget)?.goal(sought, settings.tuning.without_rewriting(), budget);
        let decision = decide(&Goal { written: Some(Written::new(written)), ..goal }, settings, cache, budget).result?;
        Ok::<_, Failure>((decision.truth != Truth::Unsatisfiable, decision.example))
    };
    let (weaker, wrongly_accepted) = example(Sought::WronglyAccepted)?;
    let (stronger, wrongly_rejected) = example(Sought::WronglyRejected)?;
    let relation = match (weaker, stronger) {
        (true, true) => Relation::Neither,
        (true, false) => Relation::TooWeak,
        (false, true) => Relation::TooStrong,
        (false, false) if example(Sought::Anything)?.0 => Relation::Equivalent,
        (false, false) => {
            let reason = "the assertions of the model cannot hold, so every answer would be right".into();
            return Err(Failure::Refused { reason, place: None });
        }
    };
    Ok(Comparison { relation, wrongly_accepted, wrongly_rejected })
}

/// For each variable of the answer, the position of the same one among those of the model.
fn match_variables(model: &Goal, answer: &Goal, arity: usize) -> Result<Vec<Option<usize>>, Failure> {
    let mut matches = Vec::new();
    for (position, own) in answer.variables.iter().enumerate() {
        let is_same = |other: &Variable| other.identity.is_some() && other.identity == own.identity;
        let found = if position < arity { Some(position) } else { model.variables.iter().position(is_same) };
        if let Some(other) = found.map(|found| &model.variables[found])
            && other.var.kind() != own.var.kind()
        {
            let (name, wanted, given) = (&other.name, range(other.var.kind()), range(own.var.kind()));
            let reason = format!("`{name}` is {wanted} in the model but {given} in the answer; check the headers");
            return Err(Failure::Refused { reason, place: None });
        }
        let letters = |variable: &Variable| variable.labelling.as_ref().map(|own| own.alphabet.letters.clone());
        // The sets of two labellings with one name but other letters have different names.
        let owner = |variable: &Variable| variable.identity.as_deref().map(|own| Labelling::owner(own).to_owned());
        let namesake = || model.variables.iter().find(|other| other.identity.is_some() && owner(other) == owner(own));
        let counterpart = found.map(|found| &model.variables[found]).or_else(namesake);
        if let Some(other) = counterpart.filter(|other| letters(other) != letters(own)) {
            let name = Labelling::owner(&other.name);
            let reason = format!("`{name}` needs the same letters, in the same order, in the model and in the answer");
            return Err(Failure::Refused { reason, place: None });
        }
        matches.push(found);
    }
    Ok(matches)
}

/// Values that the model's assumption allows, and of which more may be asked.
#[derive(Clone, Copy)]
enum Sought {
    WronglyAccepted,
    WronglyRejected,
    Anything,
}

#[derive(Clone)]
struct Pair {
    model: Goal,
    answer: Goal,
    /// From [`match_variables`].
    matches: Vec<Option<usize>>,
}

impl Pair {
    fn as_written(&self, budget: &Budget) -> Limited<Self> {
        let (model, answer) = (self.model.as_written(budget)?, self.answer.as_written(budget)?);
        Ok(Self { model, answer, matches: self.matches.clone() })
    }

    /// The goal whose examples are what is sought.
    fn goal(&self, sought: Sought, tuning: Tuning, budget: &Budget) -> Limited<Goal> {
        let Self { model, answer, matches } = self;
        let mut builder = Builder::for_goal(model, tuning, budget);
        let (mut variables, mut arguments) = (model.variables.clone(), Vec::new());
        for (own, found) in answer.variables.iter().zip(matches) {
            let position = found.unwrap_or(variables.len());
            if found.is_none() {
                let mut name = own.name.clone();
                while variables.iter().any(|variable| variable.name == name) {
                    name = format!("{name}'").into();
                }
                let var = builder.variable(own.var.kind(), name.clone());
                variables.push(Variable { name, identity: None, var, ..own.clone() });
            }
            arguments.push(Term::var(variables[position].var));
        }
        // What the answer assumes counts as part of it, so that no `assert` can make it right.
        let parameters: Vec<_> = answer.variables.iter().map(|variable| variable.var).collect();
        let assumed = builder.apply(&answer.assumption, &parameters, arguments.clone())?;
        let stated = builder.apply(&answer.formula, &parameters, arguments)?;
        let given = builder.and([assumed, stated])?;
        let formula = match sought {
            Sought::WronglyAccepted => builder.and([given, !model.formula.clone()])?,
            Sought::WronglyRejected => builder.and([!given, model.formula.clone()])?,
            Sought::Anything => Formula::constant(true),
        };
        let unrestricted = model.unrestricted.or(answer.unrestricted);
        Ok(Goal { outermost: Outermost::Free, variables, formula, unrestricted, written: None, ..model.clone() })
    }
}

fn range(kind: Kind) -> &'static str {
    match kind {
        Kind::Bool => "a truth value",
        Kind::Node => "a node",
        Kind::Finite => "a finite set",
        Kind::Set => "any set",
    }
}
