//! What `s2s compile` prints.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::declaration::Declaration;
use super::expression::Notation;
use super::guard::DRAWN_TESTS;
use super::names::all_plain;
use super::view::View;
use super::{description, dot, hoa};
use crate::budget::{Budget, Exhausted};
use crate::decide::export::{Class, Exported, export};
use crate::decide::{Failure, Settings};
use crate::logic::machine::Acceptance;
use crate::logic::{Alphabet, Atom, Goal, Kind, Labelling, Outermost, SetTerm, Variable};
use crate::syntax::limits::TERM;
use crate::tuning::Tuning;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Automaton,
    Dot,
    Formula,
    Hoa,
}

/// Which automaton of a goal is wanted, and in which form.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub name: &'a str,
    pub class: Class,
    pub complement: bool,
    pub format: Format,
    pub tuning: Tuning,
}

impl Request<'_> {
    /// A picture, or a file that defines the predicate `name`. Call it on a deep stack.
    pub fn text(self, goal: &Goal, budget: &Budget) -> Result<String, Failure> {
        let Self { name, class, complement, format, tuning } = self;
        if format == Format::Hoa && goal.directions > 1 {
            let reason = "HOA is a format for automata on words; start the input with `s1s;`".into();
            return Err(Failure::Refused { reason, place: Some(goal.span) });
        }
        let header = format!("s{}s;\n", goal.directions);
        if (class, complement, format) == (Class::Alternating, false, Format::Formula)
            && let Some(declared) = declared(goal)
            && let Some(text) = description::predicate(name, &declared, budget)?
        {
            return Ok(header + &text);
        }
        let exported = export(goal, class, complement, Settings { tuning, ..Settings::default() }, budget)?;
        let view = View::of(&exported.automaton, if format == Format::Dot { DRAWN_TESTS } else { TERM }, budget)?;
        let variables = Vec::from_iter(exported.parameters.iter().map(|(variable, _)| variable));
        let Spelt { names, parameters, alphabets } = Spelt::of(&variables, format);
        let numbered = Vec::from_iter(names.into_iter().zip(exported.parameters.iter().map(|&(_, at)| at)));
        let declaration =
            Declaration { parameters, ..Declaration::of_view(&view, &numbered, acceptance(&view, class, &exported)) };
        let text = match format {
            Format::Dot => return Ok(dot::automaton(name, &view, declaration.wording(Notation::Mathematical))),
            _ if view.rules.iter().flatten().any(|rule| rule.guard.size().is_none()) => {
                return Err(Exhausted::Size("a guard of the automaton is too long to write").into());
            }
            Format::Hoa => return Ok(hoa::text(name, &view, &declaration, class, exported.is_weak)),
            Format::Automaton => declaration.text(name),
            Format::Formula => description::predicate(name, &declaration, budget)?
                .ok_or(Failure::Internal("a computed automaton has no parity condition".into()))?,
        };
        Ok(header + &alphabets + &readings(&exported) + &text)
    }
}

/// The variables of an automaton as a format writes them.
struct Spelt {
    /// In guards.
    names: Vec<String>,
    /// In the list of parameters, where a labelling is one.
    parameters: Vec<String>,
    /// The declarations of their alphabets.
    alphabets: String,
}

impl Spelt {
    fn of(variables: &[&Variable], format: Format) -> Self {
        let keeps_letters = format == Format::Automaton;
        let (mut owners, mut alphabets) = (IndexMap::<&str, Option<&Alphabet>, FxBuildHasher>::default(), Vec::new());
        for variable in variables {
            match variable.labelling.as_deref().filter(|_| keeps_letters) {
                Some(Labelling { name, alphabet }) => owners.insert(name, Some(alphabet)),
                None => owners.insert(&variable.name, None),
            };
        }
        let plain = all_plain(owners.keys().copied(), |_| matches!(format, Format::Dot | Format::Hoa));
        let mut parameters = Vec::new();
        for (name, &alphabet) in plain.iter().zip(owners.values()) {
            alphabets.extend(alphabet.filter(|own| !alphabets.contains(own)));
            // `var2` keeps the alphabet from the names before it.
            parameters.push(alphabet.map_or(name.clone(), |own| format!("var2 {name} over {}", own.name)));
        }
        let name = |variable: &&Variable| match Labelling::of_set(&variable.name).filter(|_| keeps_letters) {
            // The set of a single letter says nothing, and may be taken to be empty.
            Some(_) if variable.labelling.as_ref().is_some_and(|own| own.alphabet.letters.len() == 1) => {
                "false".to_owned()
            }
            Some((owner, letter)) => format!("{}={letter}", plain[owners.get_index_of(owner).unwrap_or_default()]),
            None => plain[owners.get_index_of(&*variable.name).unwrap_or_default()].clone(),
        };
        let declare = |own: &&Alphabet| format!("alphabet {} = {{{}}};\n", own.name, own.letters.join(", "));
        Self {
            names: variables.iter().map(name).collect(),
            parameters,
            alphabets: alphabets.iter().map(declare).collect(),
        }
    }
}

/// The automaton as it was declared, if the goal only applies it to its own variables.
fn declared(goal: &Goal) -> Option<Declaration> {
    let Atom::Accepts(machine, sets) = goal.formula.atom().filter(|_| !goal.formula.is_negated())? else { return None };
    let vars = || goal.variables.iter().map(|variable| variable.var);
    let plain = goal.outermost == Outermost::Free && goal.assumption.as_constant() == Some(true);
    (plain && vars().all(|var| var.kind() == Kind::Set) && vars().map(SetTerm::Var).eq(sets)).then(|| {
        let names = all_plain(goal.variables.iter().map(|variable| &*variable.name), |_| false);
        Declaration {
            parameters: names.clone(),
            variables: names,
            ..Declaration::of_machine(&machine, goal.directions)
        }
    })
}

fn acceptance(view: &View, class: Class, exported: &Exported) -> Acceptance {
    let priorities = view.priorities.as_deref().expect("an exported automaton has its priorities on states");
    let even = || (0..priorities.len()).filter(|&state| priorities[state].accepts()).collect();
    match class {
        Class::Buchi => Acceptance::Buchi(even()),
        Class::Alternating if exported.is_weak => Acceptance::Weak(even()),
        _ => Acceptance::MaxEven(priorities.iter().map(|priority| priority.0.into()).collect()),
    }
}

/// A comment for each parameter that stands for less than any set.
fn readings(exported: &Exported) -> String {
    exported.parameters.iter().map(|(variable, _)| reading(&variable.name, variable.var.kind())).collect()
}

pub(super) fn reading(name: &str, kind: Kind) -> String {
    match kind {
        Kind::Bool => format!("# {name} stands for a truth value: whether it holds the root.\n"),
        Kind::Node => format!("# {name} stands for a node: its only member.\n"),
        Kind::Finite => match Labelling::of_set(name) {
            Some((labelling, letter)) => {
                format!("# Finitely many nodes are in the set for `{labelling} = {letter}`.\n")
            }
            None => format!("# {name} stands for a finite set.\n"),
        },
        Kind::Set => String::new(),
    }
}
