//! Expressing the atoms that have no automaton of their own by those that do.

use std::sync::Arc;

use super::{Atom, Builder, Formula, SetTerm};
use crate::budget::Limited;
use crate::regular::RegularSet;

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
