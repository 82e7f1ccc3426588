//! Automata kept from one goal for the next.

use std::any::{Any, TypeId};
use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use crate::logic::Fingerprint;
use crate::tuning::Tuning;

/// What an entry takes besides its nodes, in nodes.
const OVERHEAD: usize = 100;

/// A formula's node with a sign.
pub(super) type Subject = (Fingerprint, bool);

/// The work that an automaton took. A goal pays it even when it finds the automaton ready, so that whatever depends on
/// work spent, such as the winner of a race, does not depend on the goals before.
pub(super) struct Receipt {
    pub subject: Subject,
    /// In the order they were built, each after the work that the node itself took since the one before.
    pub parts: Vec<(u64, Arc<Receipt>)>,
    /// The work after the last part.
    pub work: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub subject: Subject,
    pub engine: TypeId,
    pub directions: u8,
    pub tuning: Tuning,
}

/// Shared between threads; it bounds its own size.
#[derive(Default)]
pub struct Cache(RwLock<Entries>);

#[derive(Default)]
struct Entries {
    map: FxHashMap<Key, (Box<dyn Any + Send + Sync>, Arc<Receipt>)>,
    volume: usize,
}

impl Cache {
    /// Frees the automata.
    pub fn clear(&self) {
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = Entries::default();
    }

    pub(super) fn get<A: Clone + 'static>(&self, key: &Key) -> Option<(A, Arc<Receipt>)> {
        let entries = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let (automaton, receipt) = entries.map.get(key)?;
        Some((automaton.downcast_ref::<A>()?.clone(), receipt.clone()))
    }

    pub(super) fn put<A: Send + Sync + 'static>(&self, key: Key, automaton: A, volume: usize, receipt: Arc<Receipt>) {
        if volume > key.tuning.thresholds.cache_volume / 16 {
            return;
        }
        let mut entries = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if entries.volume > key.tuning.thresholds.cache_volume {
            *entries = Entries::default();
        }
        entries.volume += volume + OVERHEAD;
        entries.map.insert(key, (Box::new(automaton), receipt));
    }
}
