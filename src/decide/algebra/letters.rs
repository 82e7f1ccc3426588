//! Values as trees of letters, and back.

use super::Environment;
use crate::automata::membership::LetterTree;
use crate::automata::tracks;
use crate::budget::Limited;
use crate::decide::Value;
use crate::diagram::Track;
use crate::logic::{Kind, Var};
use crate::regular::{Path, RegularSet, RegularTree};

/// How an engine's letters spell the variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// As in [`tracks`].
    Ways,
    /// Likewise, but a node is a singleton set.
    Singletons,
    /// Variable `n` is track `n`, and a node is a singleton set.
    Dense,
}

impl Spelling {
    fn member(self, variable: usize) -> Track {
        if self == Self::Dense { Track(variable as u32) } else { tracks::member(variable) }
    }

    pub fn tree(self, env: &Environment, values: &[Value]) -> Limited<LetterTree> {
        let directions = env.directions;
        let mut sets: Vec<(Track, RegularSet)> = Vec::new();
        for (variable, value) in values.iter().enumerate() {
            match value {
                Value::Node(path) if self == Self::Ways => {
                    for track in
                        std::iter::once(tracks::below(variable)).chain(tracks::direction_bits(variable, directions))
                    {
                        sets.push((
                            track,
                            RegularSet::along(directions, path, |done| tracks::way_bit(track, path.get(done).copied())),
                        ));
                    }
                }
                _ => sets.push((self.member(variable), value.to_set(directions))),
            }
        }
        let product =
            RegularTree::product(directions, &sets.iter().map(|(_, set)| set).collect::<Vec<_>>(), env.context.budget)?;
        Ok(product
            .map(|bits| sets.iter().zip(bits).filter_map(|(&(track, _), &is_set)| is_set.then_some(track)).collect()))
    }

    /// The values of `vars`, unless the tree fails to give a node variable one node.
    pub fn values(self, tree: &LetterTree, vars: &[Var]) -> Option<Vec<Value>> {
        let value = |(variable, var): (usize, &Var)| {
            let set = || tree.map(|letter| letter.contains(&self.member(variable)));
            Some(match var.kind() {
                Kind::Bool => Value::Bool(tree.label(0).contains(&self.member(variable))),
                Kind::Node if self == Self::Ways => Value::Node(end_of_way(tree, variable)?),
                Kind::Node => Value::Node(set().nodes(1)?.pop()?),
                Kind::Finite | Kind::Set => Value::Set(set()),
            })
        };
        vars.iter().enumerate().map(value).collect()
    }
}

fn end_of_way(tree: &LetterTree, variable: usize) -> Option<Path> {
    let (mut vertex, mut path) = (0, Path::new());
    while let Some(direction) = tracks::way_on(variable, tree.directions(), |track| tree.label(vertex).contains(&track))
    {
        path.push(direction);
        vertex = Some(tree.child(vertex, direction)).filter(|_| path.len() <= tree.len())?;
    }
    Some(path)
}
