//! Automata kept from one goal for the next.

use std::any::{Any, TypeId};
use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use crate::logic::Fingerprint;
use crate::tuning::Tuning;

/// What an entry takes besides its nodes, in nodes.
const OVERHEAD: usize = 100;

/// What an automaton is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Subject {
    pub node: Fingerprint,
    pub negated: bool,
}

/// The work that an automaton took.
pub(super) struct Cost {
    pub subject: Subject,
    /// Those of its operands, in the order they were built.
    pub parts: Vec<PartCost>,
    /// Its own work after the last of them.
    pub work_after: u64,
}

pub(super) struct PartCost {
    /// The own work of the whole since the part before.
    pub work_before: u64,
    pub cost: Arc<Cost>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub subject: Subject,
    pub engine: TypeId,
    pub directions: u8,
    pub tuning: Tuning,
}

/// A handle that threads share; it bounds its own size.
#[derive(Clone, Default)]
pub struct Cache(Arc<RwLock<Entries>>);

#[derive(Default)]
struct Entries {
    map: FxHashMap<Key, (Box<dyn Any + Send + Sync>, Arc<Cost>)>,
    volume: usize,
}

impl Cache {
    /// Frees the automata.
    pub fn clear(&self) {
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = Entries::default();
    }

    pub(super) fn get<A: Clone + 'static>(&self, key: &Key) -> Option<(A, Arc<Cost>)> {
        let entries = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let (automaton, cost) = entries.map.get(key)?;
        Some((automaton.downcast_ref::<A>()?.clone(), cost.clone()))
    }

    pub(super) fn put<A: Send + Sync + 'static>(&self, key: Key, automaton: A, volume: usize, cost: Arc<Cost>) {
        if volume > key.tuning.thresholds.cache_volume / 16 {
            return;
        }
        let mut entries = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if entries.volume > key.tuning.thresholds.cache_volume {
            *entries = Entries::default();
        }
        entries.volume += volume + OVERHEAD;
        entries.map.insert(key, (Box::new(automaton), cost));
    }
}
