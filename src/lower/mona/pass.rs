//! What the pass knows while it walks a program.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::hint::Hint;
use super::reading::{Conditions, Outline, Reading};
use super::types::Types;
use super::writer::{Application, Writer};
use crate::budget::{Budget, Limited};
use crate::logic::{self, Kind, Name};
use crate::lower::arena::{Arena, Id};
use crate::lower::program::{self, Predicate, Program, Role, Territory};
use crate::lower::{Sort, classical};
use crate::regular::{Path, RegularSet};
use crate::span::Span;

/// A set of universes, one bit each.
pub type Universes = u64;

/// What a variable of the checked program stands for now.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Binding {
    pub variable: Id<classical::Variable>,
    /// What an occurrence adds to the conditions of its formula.
    pub conditions: Conditions,
    pub universes: Universes,
    /// False for a parameter of a macro whose argument is a compound term.
    pub is_variable: bool,
    /// That compound term, if it has to stand at each occurrence. Otherwise the call puts it for `variable`.
    pub term: Option<classical::Argument>,
    /// For a Boolean parameter of a macro, that of its argument.
    pub outline: Outline,
    pub exemption: Exemption,
}

/// The restrictions that MONA leaves out when a value is passed for a parameter. A parameter keeps the exemption of its
/// argument, and so hands it on to further calls.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Exemption {
    None,
    /// A compound term gets the parameter's own `where`, but no default restriction.
    FromDefault,
    /// A variable inside its own `where` gets neither.
    FromAll,
}

/// What the reading of a body depends on, for one argument.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Profile {
    pub universes: Universes,
    /// False only for a compound argument of a macro.
    pub is_variable: bool,
    /// In a program with `prefix`: the argument of a macro, or a variable for a predicate. `prefix` continues the
    /// sets that the text mentions, so it has to see them, and see which are the same.
    pub term: Option<classical::Argument>,
    /// Those of an argument of a macro, in a program with `prefix`: that has to continue the word under them.
    pub conditions: Option<Conditions>,
    /// That of a Boolean argument of a macro.
    pub outline: Outline,
    /// Whether an equation between variables stands anywhere in a Boolean argument of a macro.
    pub has_equation: bool,
    pub exemption: Exemption,
}

/// All that the reading of a body depends on.
#[derive(PartialEq, Eq, Hash)]
pub struct Occasion {
    pub predicate: Id<Predicate>,
    pub profiles: Vec<Profile>,
    /// For each variable that the predicate has captured.
    pub captured: Vec<Binding>,
    /// The free variables whose restrictions a `prefix` in the body has to leave out.
    pub restricting: Vec<Id<program::Variable>>,
}

/// The reading of a body, for arguments of some profiles.
pub struct Instance {
    pub parameters: Vec<Id<classical::Variable>>,
    pub conditions: Conditions,
    pub value: Application,
    pub outline: Outline,
}

/// Writes the classical goals of one checked program.
pub struct Pass<'a> {
    pub(super) source: &'a Program,
    pub(super) writer: Writer<'a>,
    pub(super) budget: &'a Budget,
    pub(super) bindings: FxHashMap<Id<program::Variable>, Binding>,
    pub(super) instances: FxHashMap<Occasion, Rc<Instance>>,
    /// What is assumed of each free variable, once it has been asked for.
    pub(super) assumptions: FxHashMap<Id<program::Variable>, Vec<Application>>,
    /// The free variables whose restrictions are being read. A `prefix` in one does not apply it to itself.
    pub(super) restricting: Vec<Id<program::Variable>>,
    /// The length of the word, if the program depends on it.
    pub(super) length: Option<Id<classical::Variable>>,
    /// The nodes of all universes, once they have been asked for.
    inhabited: Option<Id<classical::Set>>,
    pub(super) types: Types<'a>,
    /// The formulas of `export` that have been read, by their files.
    pub(super) exported: IndexMap<Name, (Reading, Span), FxBuildHasher>,
    /// The formulas around the one being read, through calls.
    pub(super) depth: u32,
    /// The terms around the one being read, through named sets.
    pub(super) term_depth: u32,
    /// For the quantified variables of the goal being read.
    pub(super) hints: FxHashMap<Id<classical::Variable>, Hint>,
}

impl<'a> Pass<'a> {
    /// With `has_length`, the goals have the length of the word for a variable, as `prefix` and some imports need.
    pub fn new(source: &'a Program, has_length: bool, budget: &'a Budget) -> Self {
        let mut tops = Vec::from_iter(source.geography.universes.iter().map(|universe| universe.root.clone()));
        tops.resize(tops.len().max(1), Path::new());
        let mut writer = Writer::new(classical::Program::new(source.header.directions, tops), budget);
        let length = has_length.then(|| {
            let variable = classical::Variable::new("length".into(), writer.span, Kind::Node);
            writer.program.add(classical::Variable { identity: Some(logic::Variable::LENGTH.into()), ..variable })
        });
        writer.program.globals.extend(length);
        let mut pass = Self {
            source,
            writer,
            budget,
            bindings: FxHashMap::default(),
            instances: FxHashMap::default(),
            assumptions: FxHashMap::default(),
            restricting: Vec::new(),
            length,
            inhabited: None,
            types: Types::new(&source.geography, budget),
            exported: IndexMap::default(),
            depth: 0,
            term_depth: 0,
            hints: FxHashMap::default(),
        };
        for &global in &source.all_globals {
            let mut binding = pass.fresh(global, source[global].header.weak);
            binding.conditions.named.extend((has_length || source.has_export).then_some(binding.variable));
            pass.writer.program.globals.push(binding.variable);
            pass.bindings.insert(global, binding);
        }
        pass.writer.program.positions = source.positions.map(|positions| pass.binding(positions).variable);
        pass
    }

    /// The program that the goals given so far refer to.
    pub fn finish(self) -> classical::Program {
        self.writer.program
    }

    /// A new variable for `id`, as yet without conditions. With `weak`, a set ranges over finite sets.
    pub(super) fn fresh(&mut self, id: Id<program::Variable>, weak: bool) -> Binding {
        let declared = &self.source[id];
        let range = match declared.sort {
            Sort::Boolean => Kind::Bool,
            Sort::Node => Kind::Node,
            Sort::Set if weak => Kind::Finite,
            Sort::Set => Kind::Set,
        };
        let (name, identity) = (declared.name.clone(), (declared.role == Role::Global).then(|| declared.identity()));
        let (span, labelling) = (declared.span, declared.labelling.clone());
        Binding {
            variable: self.writer.program.add(classical::Variable { name, identity, span, range, labelling }),
            conditions: Conditions::default(),
            universes: self.universes(&declared.territory),
            is_variable: true,
            term: None,
            outline: Outline::Other,
            exemption: if declared.role == Role::Unrestricted { Exemption::FromDefault } else { Exemption::None },
        }
    }

    pub(super) fn binding(&self, id: Id<program::Variable>) -> &Binding {
        self.bindings.get(&id).expect("the first pass lets a variable occur only in its scope")
    }

    pub(super) fn all_universes(&self) -> Universes {
        Universes::MAX >> (Universes::BITS as usize - self.writer.program.tops.len())
    }

    /// The universes that a list between `[` and `]` names; all of them for an empty list.
    pub(super) fn universes(&self, territory: &[Territory]) -> Universes {
        let named = territory.iter().map(|&place| match place {
            Territory::Universe(index) => 1 << index,
            Territory::Like(variable) => self.binding(variable).universes,
        });
        named.reduce(|a, b| a | b).unwrap_or(self.all_universes())
    }

    pub(super) fn roots(&mut self, universes: Universes) -> Vec<Id<classical::Node>> {
        let writer = &mut self.writer;
        let chosen = (0..writer.program.tops.len()).filter(|index| universes & (1 << index) != 0);
        chosen.map(|index| writer.shared_node(classical::Node::Fixed(writer.program.tops[index].clone()))).collect()
    }

    pub(super) fn set_of_roots(&mut self, universes: Universes) -> Id<classical::Set> {
        let entries = self.roots(universes).into_iter().map(|root| (root, None)).collect();
        self.writer.program.add(classical::Set::List(entries))
    }

    /// The set of the nodes that lie in some universe.
    pub(super) fn nodes_of_universes(&mut self) -> Limited<Id<classical::Set>> {
        if let Some(known) = self.inhabited {
            return Ok(known);
        }
        let program = &self.writer.program;
        let nodes = RegularSet::below(program.directions, &program.tops, self.budget)?;
        Ok(*self.inhabited.insert(self.writer.program.add(classical::Set::Regular(nodes.into()))))
    }

    /// Whether some node lies in no universe.
    pub(super) fn has_universes(&self) -> bool {
        self.writer.program.tops.iter().any(|root| !root.is_empty())
    }
}
