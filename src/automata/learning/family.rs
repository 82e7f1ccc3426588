//! A growing family of sets of states, stored so that finding those around a given set is quick.

use crate::automata::State;

/// Some of the members of a family: bit `n % 64` of word `n / 64` stands for member `n`.
pub type Members = Vec<u64>;

#[derive(Default)]
pub struct Family {
    count: usize,
    /// For each 64 members and each state, the members that have the state.
    blocks: Vec<Vec<u64>>,
}

impl Family {
    pub fn len(&self) -> usize {
        self.count
    }

    /// The length of its [`Members`].
    pub fn words(&self) -> usize {
        self.blocks.len()
    }

    /// Adds a set of some of the first `state_count` states.
    pub fn push(&mut self, states: impl Iterator<Item = State>, state_count: usize) {
        let (block, bit) = (self.count / 64, self.count % 64);
        self.blocks.resize_with(block + 1, || vec![0; state_count]);
        for state in states {
            self.blocks[block][state.index()] |= 1 << bit;
        }
        self.count += 1;
    }

    /// The members that have `state`.
    pub fn with(&self, state: State) -> impl Iterator<Item = u64> {
        self.blocks.iter().map(move |block| block[state.index()])
    }

    /// The members that have all of `states`, which must not be empty; those before `first` may be left out.
    pub fn around(&self, states: &[State], first: usize) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
        self.blocks[first / 64..].iter().map(move |block| {
            let mut common = u64::MAX;
            for state in states {
                common &= block[state.index()];
                if common == 0 {
                    break;
                }
            }
            common
        })
    }

    /// The members from number `first` on that have none of `states`.
    pub fn without(&self, states: &[State], first: usize) -> impl Iterator<Item = usize> {
        let in_block = move |(number, block): (usize, &Vec<u64>)| {
            let mut free = !states.iter().fold(0, |any, state| any | block[state.index()]);
            std::iter::from_fn(move || {
                let bit = (free != 0).then(|| free.trailing_zeros() as usize)?;
                free &= free - 1;
                Some(64 * number + bit)
            })
        };
        let members = self.blocks.iter().enumerate().skip(first / 64).flat_map(in_block);
        members.filter(move |member| (first..self.count).contains(member))
    }

    /// The last member that has all of `states`, which must not be empty; those before `first` may be left out.
    pub fn last_around(&self, states: &[State], first: usize) -> Option<usize> {
        let (block, common) = self.around(states, first).enumerate().rfind(|&(_, common)| common != 0)?;
        Some(64 * (first / 64 + block) + common.ilog2() as usize)
    }
}
