//! Positive Boolean formulas as antichains of clauses, and diagrams that have them at the leaves.
//!
//! A clause is a sorted list of entries, all of which are demanded; a leaf offers a choice of clauses, none of which
//! demands more than another. What an entry is, and when one demands more, is left to an [`Order`].

use rustc_hash::FxHashMap;

use super::mask::Masks;
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Lists, Track};

/// No clause.
pub const FALSE: Diagram = Diagram::leaf(0);
/// The empty clause.
pub const TRUE: Diagram = Diagram::leaf(1);

/// The number of a clause in its [`Transitions`].
pub type ClauseId = u32;

/// When a clause demands no more than another.
pub trait Order {
    type Entry: Copy + Ord + std::hash::Hash;

    /// Removes the redundant entries of a sorted clause. Gives false if the clause cannot be met.
    fn tidy(&self, clause: &mut Vec<Self::Entry>) -> bool;

    /// Whether `easy` serves wherever `hard` does.
    fn is_easier(&self, easy: &[Self::Entry], hard: &[Self::Entry]) -> bool;

    fn masks(&self, clause: &[Self::Entry]) -> Masks;
}

/// Diagrams whose leaves are antichains of clauses.
#[derive(Clone)]
pub struct Transitions<E> {
    pub diagrams: Diagrams,
    pub clauses: Lists<E>,
    /// By the value of the leaf.
    pub leaves: Lists<ClauseId>,
}

impl<E> Transitions<E> {
    pub fn clause_ids(&self, leaf: Diagram) -> &[ClauseId] {
        &self.leaves[leaf.index() as u32]
    }

    pub fn clauses_of(&self, leaf: Diagram) -> impl ExactSizeIterator<Item = &[E]> + Clone {
        self.clause_ids(leaf).iter().map(|&clause| &self.clauses[clause])
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And,
    Or,
}

/// A clause that a leaf may keep.
struct Candidate {
    masks: Masks,
    clause: ClauseId,
}

/// [`Transitions`] that are being computed with.
pub struct Workspace<'b, O: Order> {
    pub store: Transitions<O::Entry>,
    pub order: O,
    pub budget: &'b Budget,
    /// For each clause that has been compared with another; `None` or missing for the rest.
    masks: Vec<Option<Masks>>,
    results: FxHashMap<(Operation, Diagram, Diagram), Diagram>,
    merged: Vec<O::Entry>,
}

impl<'b, O: Order> Workspace<'b, O> {
    pub fn new(order: O, budget: &'b Budget) -> Self {
        let store = Self::empty_store();
        Self { store, order, budget, masks: Vec::new(), results: FxHashMap::default(), merged: Vec::new() }
    }

    fn empty_store() -> Transitions<O::Entry> {
        let mut store =
            Transitions { diagrams: Diagrams::default(), clauses: Lists::default(), leaves: Lists::default() };
        let empty = store.clauses.insert(&[]).0;
        store.leaves.insert(&[]);
        store.leaves.insert(&[empty]);
        store
    }

    /// Forgets every diagram but the two constants.
    pub fn clear(&mut self) {
        self.store = Self::empty_store();
        self.masks.clear();
        self.results.clear();
    }

    /// A measure of the memory in use, in words.
    pub fn volume(&self) -> usize {
        2 * (self.store.diagrams.nodes().len() + self.results.len() + self.store.clauses.len() + 5 * self.masks.len())
            + self.store.clauses.volume()
            + self.store.leaves.volume() / 2
    }

    /// The clause with these entries, in any order, unless it cannot be met.
    pub fn clause(&mut self, entries: &mut Vec<O::Entry>) -> Option<ClauseId> {
        entries.sort_unstable();
        self.sorted_clause(entries)
    }

    fn sorted_clause(&mut self, entries: &mut Vec<O::Entry>) -> Option<ClauseId> {
        if !self.order.tidy(entries) {
            return None;
        }
        Some(self.store.clauses.insert(entries).0)
    }

    /// The clause that demands what both do, unless it cannot be met.
    pub fn merge(&mut self, a: ClauseId, b: ClauseId) -> Option<ClauseId> {
        let mut merged = std::mem::take(&mut self.merged);
        merged.clear();
        let (mut left, mut right) = (&self.store.clauses[a], &self.store.clauses[b]);
        while let (Some(&l), Some(&r)) = (left.first(), right.first()) {
            merged.push(l.min(r));
            (left, right) = (&left[usize::from(l <= r)..], &right[usize::from(r <= l)..]);
        }
        merged.extend_from_slice(left);
        merged.extend_from_slice(right);
        let clause = self.sorted_clause(&mut merged);
        self.merged = merged;
        clause
    }

    /// The leaf that offers these clauses.
    pub fn leaf(&mut self, mut clauses: Vec<ClauseId>) -> Limited<Diagram> {
        if clauses.len() > 1 {
            // An order that depends only on the clauses picks the same one of two equally hard clauses every time.
            let lists = &self.store.clauses;
            clauses.sort_unstable_by(|&a, &b| (lists[a].len(), &lists[a]).cmp(&(lists[b].len(), &lists[b])));
            clauses.dedup();
            self.masks.resize(lists.len(), None);
            let is_easier = |easy: &Candidate, hard: &Candidate| {
                easy.masks.may_be_easier(&hard.masks) && self.order.is_easier(&lists[easy.clause], &lists[hard.clause])
            };
            let mut kept: Vec<Candidate> = Vec::new();
            for &clause in &clauses {
                self.budget.spend(1 + kept.len() / 8)?;
                let masks = *self.masks[clause as usize].get_or_insert_with(|| self.order.masks(&lists[clause]));
                let own = Candidate { masks, clause };
                if kept.iter().any(|other| is_easier(other, &own)) {
                    continue;
                }
                if kept.iter().any(|other| own.masks.may_be_easier(&other.masks)) {
                    kept.retain(|other| !is_easier(&own, other));
                }
                kept.push(own);
            }
            clauses.clear();
            clauses.extend(kept.iter().map(|candidate| candidate.clause));
        }
        let (number, _) = self.store.leaves.insert(&clauses);
        Diagram::try_leaf(number as usize)
    }

    /// The leaf that demands one entry.
    pub fn demand(&mut self, entry: O::Entry) -> Limited<Diagram> {
        let clause = self.clause(&mut vec![entry]);
        self.leaf(clause.into_iter().collect())
    }

    /// True where `track` has the bit `value`.
    pub fn literal(&mut self, track: Track, value: bool) -> Diagram {
        let (low, high) = if value { (FALSE, TRUE) } else { (TRUE, FALSE) };
        self.store.diagrams.branch(track, low, high)
    }

    pub fn and(&mut self, a: Diagram, b: Diagram) -> Limited<Diagram> {
        self.apply(Operation::And, a, b)
    }

    pub fn or(&mut self, a: Diagram, b: Diagram) -> Limited<Diagram> {
        self.apply(Operation::Or, a, b)
    }

    fn apply(&mut self, operation: Operation, a: Diagram, b: Diagram) -> Limited<Diagram> {
        let (absorbing, neutral) = if operation == Operation::And { (FALSE, TRUE) } else { (TRUE, FALSE) };
        if a == absorbing || b == neutral || a == b {
            return Ok(a);
        } else if b == absorbing || a == neutral {
            return Ok(b);
        }
        let key = (operation, a.min(b), a.max(b));
        if let Some(&known) = self.results.get(&key) {
            return Ok(known);
        }
        self.budget.spend(3)?;
        let result = if a.is_leaf() && b.is_leaf() {
            self.combine(operation, a, b)?
        } else {
            let diagrams = &self.store.diagrams;
            let track = diagrams.top(a).min(diagrams.top(b));
            let (a, b) = (diagrams.cofactors(a, track), diagrams.cofactors(b, track));
            let (low, high) = (self.apply(operation, a[0], b[0])?, self.apply(operation, a[1], b[1])?);
            self.store.diagrams.try_branch(track, low, high)?
        };
        self.results.insert(key, result);
        Ok(result)
    }

    fn combine(&mut self, operation: Operation, a: Diagram, b: Diagram) -> Limited<Diagram> {
        if operation == Operation::Or {
            return self.leaf([self.store.clause_ids(a), self.store.clause_ids(b)].concat());
        }
        let mut clauses = Vec::new();
        for i in 0..self.store.clause_ids(a).len() {
            let left = self.store.clause_ids(a)[i];
            self.budget.spend(self.store.clause_ids(b).len() * (3 + self.store.clauses[left].len() / 2))?;
            for j in 0..self.store.clause_ids(b).len() {
                clauses.extend(self.merge(left, self.store.clause_ids(b)[j]));
            }
        }
        self.leaf(clauses)
    }

    /// Offers on each letter what `root` offers on any letter that differs only on `hidden` tracks.
    pub fn hide(&mut self, root: Diagram, hidden: &impl Fn(Track) -> bool) -> Limited<Diagram> {
        self.eliminate(root, hidden, true, &mut FxHashMap::default())
    }

    /// Offers what `root` offers where the `hidden` tracks are clear.
    pub fn clear_tracks(&mut self, root: Diagram, hidden: &impl Fn(Track) -> bool) -> Limited<Diagram> {
        self.eliminate(root, hidden, false, &mut FxHashMap::default())
    }

    fn eliminate(
        &mut self,
        root: Diagram,
        hidden: &impl Fn(Track) -> bool,
        either: bool,
        known: &mut FxHashMap<Diagram, Diagram>,
    ) -> Limited<Diagram> {
        let Some(node) = self.store.diagrams.node(root) else { return Ok(root) };
        if let Some(&result) = known.get(&root) {
            return Ok(result);
        }
        self.budget.spend(2)?;
        let mut result = self.eliminate(node.low, hidden, either, known)?;
        if either || !hidden(node.track) {
            let high = self.eliminate(node.high, hidden, either, known)?;
            result = match hidden(node.track) {
                true => self.or(result, high)?,
                false => self.store.diagrams.try_branch(node.track, result, high)?,
            };
        }
        known.insert(root, result);
        Ok(result)
    }
}

/// Diagrams already translated by [`translate`] with the same tracks and leaves.
pub type Translations = FxHashMap<Diagram, Diagram>;

/// Somewhere to translate diagrams to.
pub trait Target {
    fn branch(&mut self, track: Track, low: Diagram, high: Diagram) -> Limited<Diagram>;
}

impl<O: Order> Target for Workspace<'_, O> {
    fn branch(&mut self, track: Track, low: Diagram, high: Diagram) -> Limited<Diagram> {
        self.budget.spend(2)?;
        self.store.diagrams.try_branch(track, low, high)
    }
}

/// Copies `root` from `source` with new leaves, and with its tracks renamed in an order-preserving way.
pub fn translate<T: Target>(
    target: &mut T,
    source: &Diagrams,
    root: Diagram,
    known: &mut Translations,
    rename: &impl Fn(Track) -> Track,
    leaf: &mut impl FnMut(&mut T, Diagram) -> Limited<Diagram>,
) -> Limited<Diagram> {
    if let Some(&result) = known.get(&root) {
        return Ok(result);
    }
    let result = match source.node(root) {
        None => leaf(target, root)?,
        Some(node) => {
            let low = translate(target, source, node.low, known, rename, leaf)?;
            let high = translate(target, source, node.high, known, rename, leaf)?;
            target.branch(rename(node.track), low, high)?
        }
    };
    known.insert(root, result);
    Ok(result)
}
