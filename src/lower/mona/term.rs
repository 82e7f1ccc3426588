//! Terms. They keep their form; only their variables and the roots of universes are resolved.

use super::pass::{Binding, Pass, Universes};
use super::reading::{Conditions, Reading};
use crate::budget::{Exhausted, Limited};
use crate::lower::arena::Id;
use crate::lower::program::{Argument, Form, Node, Proposition, Role, Set, Variable};
use crate::lower::{Lowered, classical};
use crate::syntax::Diagnostic;
use crate::syntax::limits::NESTING;

/// What the variables and roots in some terms bring with them.
#[derive(Default)]
pub struct Footprint {
    pub conditions: Vec<Conditions>,
    pub universes: Universes,
}

impl Footprint {
    pub fn into_conditions(self) -> Conditions {
        let mut all = Conditions::default();
        all.unite(self.conditions);
        all
    }
}

impl Pass<'_> {
    pub(super) fn occurrence(&self, variable: Id<Variable>, seen: &mut Footprint) -> Id<classical::Variable> {
        let binding = self.binding(variable);
        if binding.conditions.len() > 0 {
            seen.conditions.push(binding.conditions.clone());
        }
        seen.universes |= binding.universes;
        binding.variable
    }

    /// The binding of an argument that is nothing but a variable, also once macros are written out.
    pub(super) fn as_variable(&self, argument: Argument) -> Option<&Binding> {
        let source = self.source;
        let variable = match argument {
            Argument::Boolean(id) => match source[id].form {
                Form::Variable(variable) => variable,
                _ => return None,
            },
            Argument::Node(id) => match source[id] {
                Node::Variable(variable) => variable,
                _ => return None,
            },
            Argument::Set(id) => match source[id] {
                Set::Variable(variable) => variable,
                _ => return None,
            },
            Argument::Universe(_) => return None,
        };
        Some(self.binding(variable)).filter(|binding| binding.is_variable && source[variable].role != Role::Fixpoint)
    }

    /// Reads a term inside another. Named sets can nest terms deeper than any text does.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        self.budget.spend(1)?;
        self.term_depth += 1;
        let term = if self.term_depth > 2 * NESTING { Err(Exhausted::TOO_DEEP.into()) } else { read(self) };
        self.term_depth -= 1;
        term
    }

    pub(super) fn node(&mut self, id: Id<Node>, seen: &mut Footprint) -> Lowered<Id<classical::Node>> {
        self.nested(|this| this.top_of_node(id, seen))
    }

    fn top_of_node(&mut self, id: Id<Node>, seen: &mut Footprint) -> Lowered<Id<classical::Node>> {
        use classical::Node as New;
        let node = match self.source[id] {
            Node::Variable(declared) => {
                let variable = self.occurrence(declared, seen);
                if let Some(classical::Argument::Node(argument)) = self.binding(declared).term {
                    return Ok(argument);
                }
                New::Variable(variable)
            }
            Node::Root(territory, span) => {
                let universes = self.universes(territory.as_slice());
                seen.universes |= universes;
                let [root] = self.roots(universes)[..] else {
                    let error = Diagnostic::error(span, "this root could be that of several universes");
                    return Err(error.help("write `root(u)` with one universe").into());
                };
                return Ok(root);
            }
            Node::Along(node, ref walk) => New::Along(self.node(node, seen)?, walk.clone()),
            Node::Back(node, steps) => New::Back(self.node(node, seen)?, steps),
            Node::Min(set) => New::Min(self.set(set, seen)?),
            Node::Max(set) => New::Max(self.set(set, seen)?),
            Node::Modulo { node, steps, modulus } => {
                New::Modulo { node: self.node(node, seen)?, steps, modulus: self.node(modulus, seen)? }
            }
        };
        Ok(self.writer.shared_node(node))
    }

    /// A set, which has members in the universes only.
    pub(super) fn set(&mut self, id: Id<Set>, seen: &mut Footprint) -> Lowered<Id<classical::Set>> {
        let set = self.loose_set(id, seen)?;
        if !self.has_universes() || !self.may_leave_universes(id)? {
            return Ok(set);
        }
        let nodes = self.nodes_of_universes()?;
        Ok(self.writer.shared_set(classical::Set::Inter(vec![set, nodes])))
    }

    fn may_leave_universes(&self, id: Id<Set>) -> Limited<bool> {
        self.budget.spend(1)?;
        let each =
            |sets: &[Id<Set>]| sets.iter().map(|&own| self.may_leave_universes(own)).collect::<Limited<Vec<_>>>();
        Ok(match self.source[id] {
            Set::Variable(variable) => self.source[variable].role == Role::Fixpoint,
            Set::Regular(_) | Set::Complement(_) | Set::Modal(..) | Set::Fixpoint(..) => true,
            Set::Union(ref sets) => each(sets)?.contains(&true),
            Set::Inter(ref sets) => !each(sets)?.contains(&false),
            Set::List(_) | Set::Roots(_) | Set::Starts(_) | Set::Along(..) | Set::Back(..) => false,
            Set::Comprehension(..) | Set::Call(..) => false,
        })
    }

    /// A term that is right inside the universes, and may say anything of other nodes. That is enough wherever only
    /// nodes of universes are asked for, since their descendants are such nodes too.
    pub(super) fn loose_set(&mut self, id: Id<Set>, seen: &mut Footprint) -> Lowered<Id<classical::Set>> {
        self.nested(|this| this.top_of_set(id, seen))
    }

    fn top_of_set(&mut self, id: Id<Set>, seen: &mut Footprint) -> Lowered<Id<classical::Set>> {
        use classical::Set as New;
        let set = match self.source[id] {
            Set::Variable(variable) if self.source[variable].role == Role::Fixpoint => {
                New::Bound(self.occurrence(variable, seen))
            }
            Set::Variable(declared) => {
                let variable = self.occurrence(declared, seen);
                if let Some(classical::Argument::Set(argument)) = self.binding(declared).term {
                    return Ok(argument);
                }
                New::Variable(variable)
            }
            Set::List(ref entries) => {
                let mut list = Vec::with_capacity(entries.len());
                for &(first, last) in entries {
                    list.push((self.node(first, seen)?, last.map(|last| self.node(last, seen)).transpose()?));
                }
                New::List(list)
            }
            Set::Regular(ref set) => New::Regular(set.clone()),
            Set::Roots(ref territory) => return Ok(self.set_of_roots(self.universes(territory))),
            Set::Starts(kind) => New::Regular(self.types.starts(kind)?),
            Set::Complement(set) => New::Complement(self.loose_set(set, seen)?),
            Set::Union(ref sets) => New::Union(self.loose_sets(sets, seen)?),
            Set::Inter(ref sets) => New::Inter(self.loose_sets(sets, seen)?),
            Set::Along(set, ref walk) => New::Along(self.set(set, seen)?, walk.clone()),
            Set::Back(set, steps) => New::Back(self.set(set, seen)?, steps),
            Set::Modal(modality, direction, set) => New::Modal(modality, direction, self.loose_set(set, seen)?),
            Set::Fixpoint(extreme, declared, body) => {
                let binding = self.fresh(declared, false);
                let variable = binding.variable;
                self.bindings.insert(declared, binding);
                New::Fixpoint(extreme, variable, self.loose_set(body, seen)?)
            }
            Set::Comprehension(member, body) => return self.comprehension(member, body, seen),
            Set::Call(predicate, ref arguments) => return self.named_set(predicate, arguments, seen),
        };
        Ok(self.writer.shared_set(set))
    }

    /// The nodes for which the body has a truth value, and is true.
    fn comprehension(
        &mut self,
        member: Id<Variable>,
        body: Id<Proposition>,
        seen: &mut Footprint,
    ) -> Lowered<Id<classical::Set>> {
        let binding = self.fresh(member, false);
        let (variable, mut own) =
            (binding.variable, Vec::from_iter(self.in_universes(binding.variable, binding.universes)?));
        let mut parts = self.introduce(member, binding)?;
        parts.push(self.formula(body)?);
        let Reading { mut conditions, value, .. } = Reading::and(parts, &mut self.writer)?;
        own.extend(conditions.take_mentioning(&[variable]));
        own.extend(self.binding(member).conditions.clone().take_mentioning(&[variable]));
        seen.conditions.push(conditions);
        let mut conjuncts = self.writer.calls(&own)?;
        conjuncts.push(value);
        let body = self.writer.and(conjuncts)?;
        if self.mentions_length(body) {
            let cause =
                "`prefix` cannot be used in the definition of a set, nor an `import` that depends on the length";
            let error = Diagnostic::error(self.source[member].span, cause);
            return Err(error.help("it is about one finite word, which need not hold all members of the set").into());
        }
        Ok(self.writer.comprehension(variable, body)?)
    }

    pub(super) fn sets(&mut self, sets: &[Id<Set>], seen: &mut Footprint) -> Lowered<Vec<Id<classical::Set>>> {
        sets.iter().map(|&set| self.set(set, seen)).collect()
    }

    fn loose_sets(&mut self, sets: &[Id<Set>], seen: &mut Footprint) -> Lowered<Vec<Id<classical::Set>>> {
        sets.iter().map(|&set| self.loose_set(set, seen)).collect()
    }
}
