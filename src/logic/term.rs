//! Terms for nodes and for sets of nodes.

use std::sync::Arc;

use super::{Formula, Kind, Polarity, Var};
use crate::regular::{Direction, Path, RegularSet};

/// The node reached by `path` from a node variable, or from the root.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeTerm {
    pub base: Option<Var>,
    pub path: Path,
}

impl NodeTerm {
    pub const ROOT: Self = Self { base: None, path: Path::new() };

    pub fn var(var: Var) -> Self {
        Self { base: Some(var), path: Path::new() }
    }

    /// The node that `path` leads to from this one.
    pub fn then(mut self, path: &[Direction]) -> Self {
        self.path.extend_from_slice(path);
        self
    }

    pub fn as_var(&self) -> Option<Var> {
        self.base.filter(|_| self.path.is_empty())
    }

    pub(super) fn replace(&self, value: &impl Fn(Var) -> Term) -> Self {
        match self.base.map(value) {
            None => self.clone(),
            Some(Term::Node(node)) => node.then(&self.path),
            Some(_) => unreachable!("a node variable is replaced by a node"),
        }
    }
}

/// Which fixed point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extreme {
    Least,
    Greatest,
}

/// A set of nodes. The functions of the same names build the compound terms, and simplify them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SetTerm {
    Empty,
    All,
    Var(Var),
    /// `{s, t, …}`
    Nodes(Arc<[NodeTerm]>),
    /// The nodes `x` with `s <= x` and `x <= t`.
    Between(Arc<[NodeTerm; 2]>),
    Regular(Arc<RegularSet>),
    Complement(Arc<Self>),
    Inter(Arc<[Self]>),
    Union(Arc<[Self]>),
    /// `T.d`: the successors of the members.
    Successor(Direction, Arc<Self>),
    /// `<d>T`: the nodes whose successor is a member.
    Step(Direction, Arc<Self>),
    /// A fixed point, whose variable is `Bound` with the same number.
    Fixpoint(Extreme, u32, Arc<Self>),
    /// The variable of the nearest enclosing fixed point with this number.
    Bound(u32),
}

impl SetTerm {
    pub fn nodes(mut nodes: Vec<NodeTerm>) -> Self {
        nodes.sort_unstable();
        nodes.dedup();
        if nodes.is_empty() { Self::Empty } else { Self::Nodes(nodes.into()) }
    }

    pub fn complement(self) -> Self {
        match self {
            Self::Empty => Self::All,
            Self::All => Self::Empty,
            Self::Complement(inner) => Arc::unwrap_or_clone(inner),
            other => Self::Complement(other.into()),
        }
    }

    pub fn inter(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, Self::All, Self::Inter)
    }

    pub fn union(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, Self::Empty, Self::Union)
    }

    fn join(parts: impl IntoIterator<Item = Self>, neutral: Self, make: fn(Arc<[Self]>) -> Self) -> Self {
        let absorbing = neutral.clone().complement();
        let mut kept = Vec::new();
        for part in parts {
            match (&part, &neutral) {
                (Self::Inter(inner), Self::All) | (Self::Union(inner), Self::Empty) => kept.extend_from_slice(inner),
                _ if part == absorbing => return absorbing,
                _ if part == neutral => {}
                _ => kept.push(part),
            }
        }
        if kept.len() > 1 { make(kept.into()) } else { kept.pop().unwrap_or(neutral) }
    }

    pub fn minus(self, other: Self) -> Self {
        Self::inter([self, other.complement()])
    }

    pub fn successor(self, direction: Direction) -> Self {
        match self {
            Self::Empty => Self::Empty,
            Self::Nodes(nodes) => Self::nodes(nodes.iter().map(|node| node.clone().then(&[direction])).collect()),
            other => Self::Successor(direction, other.into()),
        }
    }

    pub fn step(self, direction: Direction) -> Self {
        match self {
            Self::Empty | Self::All => self,
            other => Self::Step(direction, other.into()),
        }
    }

    /// The fixed point of `body` in `var`, which must not occur negatively in it.
    pub fn fixpoint(extreme: Extreme, var: Var, body: Self) -> Self {
        if body.polarity(var) == Polarity::default() {
            return body;
        }
        let number = body.height();
        let body = body.replace(&|other| if other == var { Term::Set(Self::Bound(number)) } else { Term::var(other) });
        Self::Fixpoint(extreme, number, body.into())
    }

    /// A number above those of all fixed points in the term.
    fn height(&self) -> u32 {
        let own = if let Self::Fixpoint(_, number, _) = self { number + 1 } else { 0 };
        self.parts().iter().map(Self::height).fold(own, u32::max)
    }

    /// The body of a fixed point with `value` for its variable.
    pub fn unbind(&self, number: u32, value: &Self) -> Self {
        match self {
            Self::Bound(own) if *own == number => value.clone(),
            Self::Fixpoint(_, own, _) if *own == number => self.clone(),
            _ => self.map_parts(|part| part.unbind(number, value)),
        }
    }

    /// The sets directly inside this one.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Inter(parts) | Self::Union(parts) => parts,
            Self::Complement(part) | Self::Successor(_, part) | Self::Step(_, part) | Self::Fixpoint(_, _, part) => {
                std::slice::from_ref(part)
            }
            _ => &[],
        }
    }

    fn map_parts(&self, mut map: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Inter(parts) => Self::inter(parts.iter().map(map)),
            Self::Union(parts) => Self::union(parts.iter().map(map)),
            Self::Complement(part) => map(part).complement(),
            Self::Successor(direction, part) => map(part).successor(*direction),
            Self::Step(direction, part) => map(part).step(*direction),
            Self::Fixpoint(extreme, number, body) => Self::Fixpoint(*extreme, *number, map(body).into()),
            _ => self.clone(),
        }
    }

    fn listed_nodes(&self) -> &[NodeTerm] {
        match self {
            Self::Nodes(nodes) => nodes,
            Self::Between(ends) => &ends[..],
            _ => &[],
        }
    }

    /// The term with `value(v)` for each variable `v`.
    pub(super) fn replace(&self, value: &impl Fn(Var) -> Term) -> Self {
        match self {
            Self::Var(var) => match value(*var) {
                Term::Set(set) => set,
                _ => unreachable!("a set variable is replaced by a set"),
            },
            Self::Nodes(nodes) => Self::nodes(nodes.iter().map(|node| node.replace(value)).collect()),
            Self::Between(ends) => Self::Between(ends.each_ref().map(|end| end.replace(value)).into()),
            _ => self.map_parts(|part| part.replace(value)),
        }
    }

    /// Calls `visit` for each occurrence of a variable, given the polarity of the term itself.
    pub fn visit(&self, polarity: Polarity, visit: &mut impl FnMut(Var, Polarity)) {
        if let Self::Var(var) = self {
            visit(*var, polarity);
        }
        for var in self.listed_nodes().iter().filter_map(|node| node.base) {
            visit(var, Polarity::BOTH);
        }
        let inner = if matches!(self, Self::Complement(_)) { !polarity } else { polarity };
        for part in self.parts().iter() {
            part.visit(inner, visit);
        }
    }

    /// How membership in the term depends on `var`.
    pub fn polarity(&self, var: Var) -> Polarity {
        let mut found = Polarity::default();
        self.visit(Polarity::POSITIVE, &mut |other, polarity| {
            if other == var {
                found = found | polarity;
            }
        });
        found
    }

    pub fn mentions(&self, var: Var) -> bool {
        self.polarity(var) != Polarity::default()
    }

    pub fn size(&self) -> usize {
        1 + self.listed_nodes().len() + self.parts().iter().map(Self::size).sum::<usize>()
    }

    /// Whether `test` holds of the term or of one inside it.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    /// Whether it is a term of the μ-calculus over variables and constant sets, which looks only downwards.
    pub fn is_modal(&self) -> bool {
        !self.any(&|part| match part {
            Self::Nodes(nodes) => nodes.iter().any(|node| node.base.is_some()),
            _ => matches!(part, Self::Between(_) | Self::Successor(..)),
        })
    }

    pub fn has_fixpoint(&self) -> bool {
        self.any(&|part| matches!(part, Self::Fixpoint(..)))
    }
}

/// What may be put for a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Bool(Formula),
    /// A Boolean variable, which needs no builder.
    BoolVar(Var),
    Node(NodeTerm),
    Set(SetTerm),
}

impl Term {
    pub fn var(var: Var) -> Self {
        match var.kind() {
            Kind::Bool => Self::BoolVar(var),
            Kind::Node => Self::Node(NodeTerm::var(var)),
            Kind::Finite | Kind::Set => Self::Set(SetTerm::Var(var)),
        }
    }

    pub fn as_var(&self) -> Option<Var> {
        match self {
            Self::Bool(formula) => formula.as_bool_var(),
            Self::BoolVar(var) | Self::Set(SetTerm::Var(var)) => Some(*var),
            Self::Node(node) => node.as_var(),
            Self::Set(_) => None,
        }
    }

    /// The narrowest kind of variable that the form of the term shows can take its value.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Bool(_) | Self::BoolVar(_) => Kind::Bool,
            Self::Node(_) => Kind::Node,
            Self::Set(set) => set.kind(),
        }
    }

    pub fn for_each_var(&self, mut visit: impl FnMut(Var)) {
        match self {
            Self::Bool(formula) => {
                for &var in formula.vars() {
                    visit(var);
                }
            }
            Self::BoolVar(var) => visit(*var),
            Self::Node(node) => {
                if let Some(var) = node.base {
                    visit(var);
                }
            }
            Self::Set(set) => set.visit(Polarity::BOTH, &mut |var, _| visit(var)),
        }
    }

    /// The term under a renaming that keeps the kinds and the order of variables.
    pub(super) fn rename(&self, rename: &impl Fn(Var) -> Var) -> Self {
        match self {
            Self::Bool(formula) => Self::Bool(formula.rename(rename)),
            Self::BoolVar(var) => Self::BoolVar(rename(*var)),
            Self::Node(node) => Self::Node(node.replace(&|var| Self::var(rename(var)))),
            Self::Set(set) => Self::Set(set.replace(&|var| Self::var(rename(var)))),
        }
    }
}
