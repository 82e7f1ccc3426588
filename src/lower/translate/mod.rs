//! The second pass: from a checked program to goals in normal form.
//!
//! MONA's reading has three truth values. A formula is translated to a [`Reading`]: the conditions under which it has a
//! truth value, and a classical formula that gives that value where they hold. A variable brings its restriction into
//! the conditions wherever it occurs, connectives unite them, and a quantifier takes up those that mention its
//! variables. The restrictions of free variables are assumed for the goal as a whole, so occurrences need not carry
//! them. In the classical dialect the conditions stay empty.

mod call;
mod formula;
mod goal;
mod length;
mod quantifier;
mod reading;
mod term;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{Id, Program, Role, Territory, Variable};
use super::{Lowered, Sort};
use crate::budget::Budget;
use crate::logic::{Builder, Formula, Kind, NodeTerm, SetTerm, Term, Var};
use crate::span::Span;
use crate::tuning::Tuning;
use reading::Conditions;

/// A set of universes, one bit each.
type Universes = u64;

/// What a variable of the program stands for now.
#[derive(Clone)]
struct Binding {
    var: Var,
    /// What an occurrence adds to the conditions of its formula.
    conditions: Conditions,
    universes: Universes,
    /// False for a parameter of a macro whose argument is a compound term.
    is_variable: bool,
    exemption: Exemption,
}

/// Which restrictions of a predicate's parameter MONA leaves out, given its argument. It passes on through calls.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Exemption {
    None,
    /// The default restriction, for a compound term.
    Default,
    /// Any, for a variable inside its own `where`.
    All,
}

pub struct Translator<'a> {
    program: &'a Program,
    builder: Builder<'a>,
    tuning: Tuning,
    budget: &'a Budget,
    /// By the index of the variable.
    bindings: Vec<Option<Binding>>,
    /// The bodies translated so far, by the index of the predicate.
    instances: FxHashMap<(usize, Vec<call::Slot>), Rc<call::Instance>>,
    /// What is assumed of each free variable translated so far, by its index.
    assumptions: FxHashMap<usize, goal::Assumed>,
    /// The free variables whose restrictions are being translated for a `prefix`.
    restricting: Vec<Var>,
    /// The Boolean variables that stand for the conditions of the arguments of macros.
    markers: FxHashSet<Var>,
    /// The length of the word, if the program uses `prefix`.
    length: Option<Var>,
    /// The variables of the fixed points around the term being translated.
    open_fixpoints: Vec<Var>,
    /// The first quantifier over all sets in the goal or the predicate being translated.
    unrestricted: Option<Span>,
    /// The formulas around the one being translated, through calls.
    depth: u32,
}

impl<'a> Translator<'a> {
    pub fn new(program: &'a Program, tuning: Tuning, budget: &'a Budget) -> Self {
        let mut builder = Builder::new(program.header.directions, tuning, budget);
        let length = program.uses_prefix.then(|| builder.variable(Kind::Node, "length"));
        let mut translator = Self {
            program,
            builder,
            tuning,
            budget,
            bindings: vec![None; program.variables.len()],
            instances: FxHashMap::default(),
            assumptions: FxHashMap::default(),
            restricting: Vec::new(),
            markers: FxHashSet::default(),
            length,
            open_fixpoints: Vec::new(),
            unrestricted: None,
            depth: 0,
        };
        for (index, variable) in program.variables.iter().enumerate().filter(|entry| entry.1.role == Role::Global) {
            translator.bindings[index] = Some(translator.fresh(variable, variable.header.weak));
        }
        translator
    }

    /// A new variable for `variable`, as yet without conditions.
    fn fresh(&mut self, variable: &Variable, finite: bool) -> Binding {
        let kind = match variable.sort {
            Sort::Boolean => Kind::Bool,
            Sort::Node => Kind::Node,
            Sort::Set if finite => Kind::Finite,
            Sort::Set => Kind::Set,
        };
        let (var, universes) =
            (self.builder.variable(kind, variable.name.clone()), self.universes(&variable.territory));
        Binding { var, conditions: Conditions::default(), universes, is_variable: true, exemption: Exemption::None }
    }

    fn binding(&self, variable: Id<Variable>) -> &Binding {
        self.bindings[variable.index()].as_ref().expect("the first pass lets a variable occur only in its scope")
    }

    fn all_universes(&self) -> Universes {
        Universes::MAX >> (Universes::BITS as usize - self.program.universes.len().max(1))
    }

    fn universes(&self, territory: &[Territory]) -> Universes {
        let named = territory.iter().map(|&place| match place {
            Territory::Universe(index) => 1 << index,
            Territory::Like(variable) => self.binding(variable).universes,
        });
        named.reduce(|a, b| a | b).unwrap_or(self.all_universes())
    }

    fn roots(&self, universes: Universes) -> Vec<NodeTerm> {
        if self.program.universes.is_empty() {
            return vec![NodeTerm::ROOT];
        }
        let chosen = self.program.universes.iter().enumerate().filter(|(index, _)| universes >> index & 1 == 1);
        chosen.map(|(_, path)| NodeTerm::ROOT.then(path)).collect()
    }

    /// Says that `holds` is true of the node `var`, or of every member of the set `var`.
    fn of_all_nodes(
        &mut self,
        var: Var,
        holds: impl FnOnce(&mut Builder, NodeTerm) -> Lowered<Formula>,
    ) -> Lowered<Formula> {
        match Term::var(var) {
            Term::Node(node) => holds(&mut self.builder, node),
            Term::Set(set) => {
                let member = self.builder.variable(Kind::Node, "x");
                let premise = self.builder.member(NodeTerm::var(member), &set)?;
                let conclusion = holds(&mut self.builder, NodeTerm::var(member))?;
                let body = self.builder.implies(premise, conclusion)?;
                Ok(self.builder.forall(&[member], body)?)
            }
            _ => Ok(Formula::constant(true)),
        }
    }

    /// Says that the node `var` is a member of `set`, or that the set `var` is a subset.
    fn within(&mut self, var: Var, set: SetTerm) -> Lowered<Formula> {
        Ok(match Term::var(var) {
            Term::Node(node) => self.builder.member(node, &set)?,
            Term::Set(small) => self.builder.subset(small, set)?,
            _ => Formula::constant(true),
        })
    }
}
