//! Between formulas and the atoms that have an automaton of their own.

use std::sync::Arc;

use super::eliminate::modal_term;
use super::substitute::LARGEST_SET;
use super::{Atom, Builder, Formula, Kind, NodeTerm, SetTerm, Shape};
use crate::budget::Limited;
use crate::regular::RegularSet;

impl Formula {
    /// For a compound node that only asks which sets hold the nodes at and below one node, or some node: one atom over
    /// its parameters, and whether the node says that atom or its negation.
    pub fn as_modal_atom(&self) -> Option<(Atom, bool)> {
        let (node, body) = match self.shape() {
            Shape::Exists(var, body) => (*var, body.clone()),
            Shape::And(_) | Shape::Iff(_) => (*self.parameters().first()?, self.general()),
            Shape::True | Shape::Atom(_) => return None,
        };
        if node.kind() != Kind::Node || body.widest_quantifier().is_some() || body.size() as usize > LARGEST_SET {
            return None;
        }
        let set = modal_term(&body, node)?;
        Some(match self.shape() {
            Shape::Exists(..) => (Atom::Subset(set, SetTerm::Empty), false),
            _ => (Atom::In(NodeTerm::var(node), set), true),
        })
    }
}

impl Builder<'_> {
    /// A formula equivalent to `atom`, unless it is primitive: a relation between nodes, `X = R` for a regular set,
    /// or any atom but `singleton` whose sets are modal.
    pub fn unfold(&mut self, atom: &Atom) -> Limited<Option<Formula>> {
        let modal = atom.sets().iter().all(|(set, _)| set.is_modal());
        Ok(Some(match atom {
            Atom::Singleton(set) => self.some_node_alone(set.clone())?,
            _ if modal => return Ok(None),
            Atom::SetEqual(SetTerm::Var(_), SetTerm::Regular(_)) => return Ok(None),
            Atom::SetEqual(set @ SetTerm::Var(_), SetTerm::Nodes(nodes)) if nodes.iter().all(|n| n.base.is_none()) => {
                let value = RegularSet::of_nodes(self.directions, nodes.iter().map(|node| &node.path[..]));
                self.set_equal(set.clone(), SetTerm::Regular(Arc::new(value)))?
            }
            Atom::SetEqual(s, t) => {
                let parts = [self.subset(s.clone(), t.clone())?, self.subset(t.clone(), s.clone())?];
                self.and(parts)?
            }
            Atom::Subset(SetTerm::Successor(direction, small), large) => {
                self.subset((**small).clone(), large.clone().step(*direction))?
            }
            Atom::Subset(small, large) => self.pointwise(small, large, false)?,
            Atom::Finite(set) => self.finitely_bounded(set.clone())?,
            _ => return Ok(None),
        }))
    }
}
