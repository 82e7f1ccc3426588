//! Items that live in lists and are named by their positions, so that deep formulas need no recursion to be freed.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// The place of a `T` in its list.
pub struct Id<T>(u32, PhantomData<fn() -> T>);

impl<T> Id<T> {
    /// Appends `item` to its list.
    pub fn push(list: &mut Vec<T>, item: T) -> Self {
        let index = u32::try_from(list.len()).expect("the limits on input keep a program far smaller");
        list.push(item);
        Self(index, PhantomData)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

// Deriving these would ask the same of `T`.

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialOrd for Id<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Id<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash(hasher);
    }
}

/// What has a list of `T`.
pub trait Arena<T> {
    fn add(&mut self, item: T) -> Id<T>;
}

/// Lets `$owner` add and index the items of each of these fields.
macro_rules! arenas {
    ($owner:ty { $($field:ident: $item:ty),* }) => {$(
        impl $crate::lower::arena::Arena<$item> for $owner {
            fn add(&mut self, item: $item) -> Id<$item> {
                Id::push(&mut self.$field, item)
            }
        }

        impl std::ops::Index<Id<$item>> for $owner {
            type Output = $item;

            fn index(&self, id: Id<$item>) -> &$item {
                &self.$field[id.index()]
            }
        }
    )*};
}

pub(super) use arenas;
