//! The alternating automata of the primitive atoms. Every engine starts from these.

mod machine;
mod modal;

use std::hash::Hash;

use crate::automata::{Automaton, Construction, FALSE, Priority, TRUE, tracks};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;
use crate::logic::{Atom, Kind, Machine, NodeTerm, SetTerm, Var};
use crate::regular::Direction;

/// The automaton of an atom that [`Builder::unfold`](crate::logic::Builder::unfold) leaves alone.
/// Its variables are numbered by their positions in `vars`.
pub fn automaton(atom: &Atom, vars: &[Var], directions: u8, budget: &Budget) -> Limited<Automaton> {
    let atoms = Atoms { vars, directions, budget };
    match atom {
        Atom::Bool(_) => Construction::run(directions, (), budget, |new, ()| Ok(new.literal(tracks::member(0), true))),
        Atom::In(node, set) => atoms.member(node, set),
        Atom::Equal(s, t) => atoms.comparison([s, t], true, false),
        Atom::Prefix(s, t) => atoms.comparison([s, t], true, true),
        Atom::ProperPrefix(s, t) => atoms.comparison([s, t], false, true),
        Atom::Subset(small, large) => atoms.everywhere(&included(small, large), false),
        Atom::SetEqual(s, t) => atoms.everywhere(&SetTerm::inter([included(s, t), included(t, s)]), false),
        Atom::Finite(set) => atoms.everywhere(&set.clone().complement(), true),
        Atom::Accepts(machine, sets) => machine::automaton(machine, sets, vars, directions, budget),
        Atom::Singleton(_) => unreachable!("singleton is unfolded"),
    }
}

/// Likewise, or without `sign` the automaton of the negation. A modal term is negated as a term, since the dual of a
/// broad transition is costly.
pub fn signed(atom: &Atom, sign: bool, vars: &[Var], directions: u8, budget: &Budget) -> Limited<Automaton> {
    let atoms = Atoms { vars, directions, budget };
    match atom {
        _ if sign => automaton(atom, vars, directions, budget),
        Atom::In(node, set) => atoms.member(node, &set.clone().complement()),
        Atom::Subset(small, large) => atoms.somewhere(&included(small, large).complement()),
        _ => automaton(atom, vars, directions, budget)?.dual(budget),
    }
}

/// A declared automaton as it is, with its parameters for variables.
pub fn declared(machine: &Machine, directions: u8, budget: &Budget) -> Limited<Automaton> {
    let vars: Vec<Var> = (0..machine.parameters.len()).map(|index| Var::numbered(Kind::Set, index)).collect();
    let sets: Vec<SetTerm> = vars.iter().copied().map(SetTerm::Var).collect();
    machine::automaton(machine, &sets, &vars, directions, budget)
}

/// Accepts the trees in which variable 0, a set, is finite.
pub fn finite(var: Var, directions: u8, budget: &Budget) -> Limited<Automaton> {
    automaton(&Atom::Finite(SetTerm::Var(var)), &[var], directions, budget)
}

fn included(small: &SetTerm, large: &SetTerm) -> SetTerm {
    SetTerm::union([small.clone().complement(), large.clone()])
}

/// How far the walk to the node of a term has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cursor {
    /// On the way to its variable.
    Way,
    /// This many steps along its path.
    Path(usize),
}

impl Cursor {
    fn start(node: &NodeTerm) -> Self {
        if node.base.is_some() { Self::Way } else { Self::Path(0) }
    }
}

/// Where the walk goes from a node; `None` if it has arrived.
type Stride = Option<(Direction, Cursor)>;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key<K> {
    Own(K),
    Modal(modal::Part),
}

type Check<'c, K> = dyn Fn(&mut Construction<Key<K>>) -> Limited<Diagram> + 'c;

struct Atoms<'a> {
    vars: &'a [Var],
    directions: u8,
    budget: &'a Budget,
}

impl Atoms<'_> {
    /// The "or" of `then(stride)` over the strides that the letter allows.
    fn walk<K: Clone + Eq + Hash>(
        &self,
        new: &mut Construction<K>,
        node: &NodeTerm,
        cursor: Cursor,
        mut then: impl FnMut(&mut Construction<K>, Stride) -> Limited<Diagram>,
    ) -> Limited<Diagram> {
        let along = |done: usize| node.path.get(done).map(|&direction| (direction, Cursor::Path(done + 1)));
        let variable = match (cursor, node.base) {
            (Cursor::Way, Some(var)) => self.vars.partition_point(|&other| other < var),
            (Cursor::Path(done), _) => return then(new, along(done)),
            (Cursor::Way, None) => unreachable!("there is no way to the root"),
        };
        (0..self.directions).map(Some).chain([None]).try_fold(FALSE, |any, way| {
            let guard = new.way(variable, way)?;
            let next = then(new, way.map_or(along(0), |direction| Some((direction, Cursor::Way))))?;
            let guarded = new.and(guard, next)?;
            new.or(any, guarded)
        })
    }

    /// Walks to both nodes at once. They must part only when both have arrived, if `equal` allows that, or when only
    /// the first has, if `above` does.
    fn comparison(&self, nodes: [&NodeTerm; 2], equal: bool, above: bool) -> Limited<Automaton> {
        let constant = |value| Ok(if value { TRUE } else { FALSE });
        Construction::run(self.directions, nodes.map(Cursor::start), self.budget, |new, cursors| {
            self.walk(new, nodes[0], cursors[0], |new, first| {
                self.walk(new, nodes[1], cursors[1], |new, second| match (first, second) {
                    (None, None) => constant(equal),
                    (None, Some(_)) => constant(above),
                    (Some((d, s)), Some((e, t))) if d == e => new.go(d, [s, t], Priority::REJECT),
                    _ => constant(false),
                })
            })
        })
    }

    /// The automaton that starts in `start` and whose own states `define` gives, with a function that checks whether
    /// the current node lies in `set`.
    fn with_term<K: Copy + Eq + Hash>(
        &self,
        set: &SetTerm,
        start: K,
        define: impl Fn(&mut Construction<Key<K>>, K, &Check<K>) -> Limited<Diagram>,
    ) -> Limited<Automaton> {
        let mut closure = modal::Closure::new(self.vars, self.directions, self.budget);
        let root = closure.add(set, true)?;
        let automaton = Construction::run(self.directions, Key::Own(start), self.budget, |new, key| match *key {
            Key::Modal(part) => closure.transition(new, part, &Key::Modal),
            Key::Own(own) => define(new, own, &|new| closure.transition(new, root, &Key::Modal)),
        })?;
        closure.finish(automaton)
    }

    fn member(&self, node: &NodeTerm, set: &SetTerm) -> Limited<Automaton> {
        self.with_term(set, Cursor::start(node), |new, cursor, check| {
            self.walk(new, node, cursor, |new, stride| match stride {
                Some((direction, cursor)) => new.go(direction, Key::Own(cursor), Priority::REJECT),
                None => check(new),
            })
        })
    }

    /// Every node lies in `set`, or with `almost` all but finitely many: by König's lemma, every path comes to a node
    /// below which all do.
    fn everywhere(&self, set: &SetTerm, almost: bool) -> Limited<Automaton> {
        self.with_term(set, almost, |new, waiting, check| {
            let (here, below) = (check(new)?, new.go_everywhere(Key::Own(false), Priority::ACCEPT)?);
            let now = new.and(here, below)?;
            let later = if waiting { new.go_everywhere(Key::Own(true), Priority::REJECT)? } else { FALSE };
            new.or(now, later)
        })
    }

    fn somewhere(&self, set: &SetTerm) -> Limited<Automaton> {
        self.with_term(set, (), |new, (), check| {
            (0..self.directions).try_fold(check(new)?, |any, direction| {
                let below = new.go(direction, Key::Own(()), Priority::REJECT)?;
                new.or(any, below)
            })
        })
    }
}
