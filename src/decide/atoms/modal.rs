//! Terms of the μ-calculus as states of an alternating automaton.
//!
//! A state is a subterm under a modality. Its transition evaluates the term at the node, down to the next modalities;
//! a move takes the priority of the outermost fixed point unfolded on the way. If the evaluation meets a fixed point
//! again without having moved, the outermost one on that cycle decides, which is right because the evaluation game is
//! positionally determined.

use std::collections::BTreeMap;
use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::automata::{Automaton, Construction, FALSE, Priority, TRUE, tracks};
use crate::budget::{Budget, Exhausted, Limited};
use crate::diagram::{Diagram, Track};
use crate::logic::{Extreme, SetTerm, Var};
use crate::regular::{Direction, RegularSet};

/// Leaves room in a priority for the constructions that add to it.
const MOST_ALTERNATIONS: Priority = Priority(30_000);

/// A subterm in a [`Closure`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Part(usize);

/// A term with its negations pushed to the variables.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Literal(Track, bool),
    And(Vec<Part>),
    Or(Vec<Part>),
    Step(Direction, Part),
    /// Its variable is the part itself.
    Fixpoint(Priority, Part),
}

/// The subterms of some modal terms: their Fischer-Ladner closure.
pub struct Closure<'a> {
    vars: &'a [Var],
    directions: u8,
    budget: &'a Budget,
    /// Each is read like a variable, numbered after `vars`, until [`Self::finish`].
    constants: IndexSet<RegularSet, FxBuildHasher>,
    forms: Vec<Form>,
    /// The part of each form, and of each junction that has been brought into form.
    known: FxHashMap<Form, Part>,
    /// By the term and its sign, and unless it is closed the innermost fixed point around it.
    added: FxHashMap<(SetTerm, bool, Option<Part>), Part>,
    /// The fixed points around the term being added, outermost first.
    scope: Vec<OpenFixpoint>,
}

/// A fixed point whose body is being added.
struct OpenFixpoint {
    /// That of its variable.
    number: u32,
    part: Part,
    /// The highest priority of a fixed point in its body so far.
    highest_inside: Priority,
}

impl<'a> Closure<'a> {
    /// Variables are numbered by their positions in `vars`.
    pub fn new(vars: &'a [Var], directions: u8, budget: &'a Budget) -> Self {
        Self {
            vars,
            directions,
            budget,
            constants: IndexSet::default(),
            forms: Vec::new(),
            known: FxHashMap::default(),
            added: FxHashMap::default(),
            scope: Vec::new(),
        }
    }

    /// Adds a modal term, or without `sign` its complement.
    pub fn add(&mut self, set: &SetTerm, sign: bool) -> Limited<Part> {
        self.budget.spend(1)?;
        let key = (set.clone(), sign, self.scope.last().filter(|_| !set.is_closed()).map(|open| open.part));
        if let Some(&known) = self.added.get(&key) {
            return Ok(known);
        }
        let part = self.add_new(set, sign)?;
        self.added.insert(key, part);
        Ok(part)
    }

    fn add_new(&mut self, set: &SetTerm, sign: bool) -> Limited<Part> {
        let form = match set {
            SetTerm::Var(var) => Form::Literal(tracks::member(self.vars.partition_point(|other| other < var)), sign),
            SetTerm::Regular(set) => self.constant((**set).clone(), sign),
            SetTerm::Nodes(nodes) => {
                self.constant(RegularSet::of_nodes(self.directions, nodes.iter().map(|node| &node.path[..])), sign)
            }
            SetTerm::Complement(inner) => return self.add(inner, !sign),
            SetTerm::Empty | SetTerm::All | SetTerm::Inter(_) | SetTerm::Union(_) => {
                let parts = set.parts().iter().map(|part| self.add(part, sign)).collect::<Limited<_>>()?;
                return self.junction(matches!(set, SetTerm::All | SetTerm::Inter(_)) == sign, parts);
            }
            SetTerm::Step(direction, inner) => Form::Step(*direction, self.add(inner, sign)?),
            &SetTerm::Next(modality, directions, ref inner) => {
                return self.add(&SetTerm::steps(modality, directions, inner), sign);
            }
            SetTerm::Bound(number) => {
                return Ok(self.scope.iter().rfind(|open| open.number == *number).expect("it is in scope").part);
            }
            SetTerm::Fixpoint(extreme, number, body) => {
                return self.add_fixpoint((*extreme == Extreme::Greatest) == sign, *number, body, sign);
            }
            _ => unreachable!("the term is modal"),
        };
        Ok(self.part(form))
    }

    fn constant(&mut self, set: RegularSet, sign: bool) -> Form {
        Form::Literal(tracks::member(self.vars.len() + self.constants.insert_full(set).0), sign)
    }

    /// Puts the constants into an automaton that was built from the transitions.
    pub fn finish(self, automaton: Automaton) -> Limited<Automaton> {
        automaton.with_constants(self.vars.len(), &Vec::from_iter(self.constants), self.budget)
    }

    /// The "and" or the "or" of some parts. Steps in one direction become one step, so that what depends on a single
    /// subtree is decided there, and not guessed above it.
    fn junction(&mut self, and: bool, mut parts: Vec<Part>) -> Limited<Part> {
        self.budget.spend(1 + parts.len())?;
        parts.sort_unstable();
        parts.dedup();
        if let [only] = parts[..] {
            return Ok(only);
        }
        let key = if and { Form::And(parts.clone()) } else { Form::Or(parts.clone()) };
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let (mut kept, mut steps) = (Vec::new(), BTreeMap::<Direction, Vec<Part>>::new());
        while let Some(part) = parts.pop() {
            self.budget.spend(1)?;
            match (&self.forms[part.0], and) {
                (Form::And(inner), true) | (Form::Or(inner), false) => parts.extend(inner),
                (Form::Step(direction, inner), _) => steps.entry(*direction).or_default().push(*inner),
                _ => kept.push(part),
            }
        }
        for (direction, inner) in steps {
            let inner = self.junction(and, inner)?;
            kept.push(self.part(Form::Step(direction, inner)));
        }
        kept.sort_unstable();
        kept.dedup();
        let part =
            if let [only] = kept[..] { only } else { self.part(if and { Form::And(kept) } else { Form::Or(kept) }) };
        self.known.insert(key, part);
        Ok(part)
    }

    fn part(&mut self, form: Form) -> Part {
        *self.known.entry(form).or_insert_with_key(|form| {
            self.forms.push(form.clone());
            Part(self.forms.len() - 1)
        })
    }

    /// The outermost fixed point that a trace unfolds again and again decides it. So each takes the least priority of
    /// its parity that is not below those inside it.
    fn add_fixpoint(&mut self, accepts: bool, number: u32, body: &SetTerm, sign: bool) -> Limited<Part> {
        let part = Part(self.forms.len());
        self.forms.push(Form::Fixpoint(Priority::ACCEPT, part));
        self.scope.push(OpenFixpoint { number, part, highest_inside: Priority::ACCEPT });
        let body = self.add(body, sign)?;
        let inside = self.scope.pop().map_or(Priority::ACCEPT, |open| open.highest_inside);
        let priority = Priority(inside.0 + u16::from(inside.accepts() != accepts));
        if priority > MOST_ALTERNATIONS {
            return Err(Exhausted::Size("least and greatest fixed points alternate more than 30,000 times"));
        }
        self.forms[part.0] = Form::Fixpoint(priority, body);
        if let Some(outer) = self.scope.last_mut() {
            outer.highest_inside = outer.highest_inside.max(priority);
        }
        Ok(part)
    }

    /// The transition that checks `part` at the current node; `key` names the state of a part.
    pub fn transition<K: Clone + Eq + Hash>(
        &self,
        new: &mut Construction<K>,
        part: Part,
        key: &impl Fn(Part) -> K,
    ) -> Limited<Diagram> {
        self.evaluate(new, part, key, &mut Vec::new())
    }

    fn evaluate<K: Clone + Eq + Hash>(
        &self,
        new: &mut Construction<K>,
        part: Part,
        key: &impl Fn(Part) -> K,
        unfolded: &mut Vec<(Part, Priority)>,
    ) -> Limited<Diagram> {
        let highest = |unfolded: &[(Part, Priority)]| {
            unfolded.iter().map(|&(_, priority)| priority).fold(Priority::ACCEPT, Ord::max)
        };
        new.budget().spend(1 + unfolded.len() / 4)?;
        match &self.forms[part.0] {
            Form::Literal(track, sign) => Ok(new.literal(*track, *sign)),
            Form::And(parts) => parts.iter().rev().try_fold(TRUE, |all, &part| {
                let next = self.evaluate(new, part, key, unfolded)?;
                new.and(all, next)
            }),
            Form::Or(parts) => parts.iter().rev().try_fold(FALSE, |any, &part| {
                let next = self.evaluate(new, part, key, unfolded)?;
                new.or(any, next)
            }),
            Form::Step(direction, inner) => new.go(*direction, key(*inner), highest(unfolded)),
            Form::Fixpoint(priority, body) => {
                if let Some(first) = unfolded.iter().position(|&(earlier, _)| earlier == part) {
                    return Ok(if highest(&unfolded[first..]).accepts() { TRUE } else { FALSE });
                }
                unfolded.push((part, *priority));
                let result = self.evaluate(new, *body, key, unfolded);
                unfolded.pop();
                result
            }
        }
    }
}
