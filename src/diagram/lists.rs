//! Numbering lists, so that leaves can stand for sets of states or of moves.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Distinct lists, numbered from zero in the order they were added and stored end to end.
#[derive(Clone)]
pub struct Lists<T> {
    items: Vec<T>,
    /// List `n` lies between `bounds[n]` and `bounds[n + 1]`.
    bounds: Vec<usize>,
    unique: HashTable<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// Half of the list's hash, so that growing the table reads no list.
    hash: u32,
    number: u32,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: vec![0], unique: HashTable::new() }
    }
}

/// Spreads half a hash over the bits that the table looks at.
fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32) ^ u64::from(hash) << 32
}

impl<T: Copy + Eq + Hash> Lists<T> {
    /// The number of `list`, and whether it is new.
    #[inline]
    pub fn insert(&mut self, list: &[T]) -> (u32, bool) {
        let hash = FxBuildHasher.hash_one(list) as u32;
        if let Some(entry) = self.unique.find(widen(hash), |entry| entry.hash == hash && self[entry.number] == *list) {
            return (entry.number, false);
        }
        let number = u32::try_from(self.len()).expect("lists are numbered in 32 bits");
        self.unique.insert_unique(widen(hash), Entry { hash, number }, |entry| widen(entry.hash));
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
        (number, true)
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The length of all lists together.
    pub fn volume(&self) -> usize {
        self.items.len()
    }
}

impl<T> Index<u32> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, number: u32) -> &[T] {
        &self.items[self.bounds[number as usize]..self.bounds[number as usize + 1]]
    }
}
