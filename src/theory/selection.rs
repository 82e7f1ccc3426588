//! Which goals of a batch are run.

/// One of several equal parts of a batch.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    /// From zero.
    index: usize,
    count: usize,
}

impl Shard {
    /// Part `number` of `count`, counted from one.
    pub fn new(number: usize, count: usize) -> Option<Shard> {
        (1..=count).contains(&number).then(|| Shard { index: number - 1, count })
    }
}

/// Picks goals by name, and deals those out to the shards in turn.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    filters: Vec<String>,
    shard: Option<Shard>,
    matches: usize,
}

impl Selection {
    /// Without filters every goal matches.
    pub fn new(filters: Vec<String>, shard: Option<Shard>) -> Selection {
        Selection { filters, shard, matches: 0 }
    }

    /// Whether to run the next goal of the input.
    pub fn admits(&mut self, name: &str) -> bool {
        if !self.filters.is_empty() && !self.filters.iter().any(|filter| name.contains(filter)) {
            return false;
        }
        self.matches += 1;
        self.shard.is_none_or(|shard| (self.matches - 1) % shard.count == shard.index)
    }

    /// How many goals have passed the filters, in any shard.
    pub fn matches(&self) -> usize {
        self.matches
    }
}
