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
    /// Whole names, of goals or of families.
    goals: Vec<String>,
    /// The names of all goals so far, if some are asked for by name.
    seen: Vec<String>,
    /// Parts of names.
    filters: Vec<String>,
    shard: Option<Shard>,
    matches: usize,
}

impl Selection {
    /// Without `goals` and `filters` every goal matches.
    pub fn new(goals: Vec<String>, filters: Vec<String>, shard: Option<Shard>) -> Selection {
        Selection { goals, seen: Vec::new(), filters, shard, matches: 0 }
    }

    /// Whether to run the next goal of the input. To a filter, a goal without a name has that of its file.
    pub fn admits(&mut self, name: Option<&str>, file: &str) -> bool {
        if !self.goals.is_empty() {
            self.seen.extend(name.map(str::to_owned));
            if !name.is_some_and(|name| self.goals.iter().any(|wanted| is_called(name, wanted))) {
                return false;
            }
        }
        let name = name.unwrap_or(file);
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

    /// A name that was asked for, and that no goal so far has had.
    pub fn missing_goal(&self) -> Option<&str> {
        self.goals.iter().map(String::as_str).find(|wanted| !self.seen.iter().any(|name| is_called(name, wanted)))
    }

    pub fn names_seen(&self) -> impl Iterator<Item = &str> {
        self.seen.iter().map(String::as_str)
    }
}

/// `dilworth[2]` is also called `dilworth`.
fn is_called(name: &str, wanted: &str) -> bool {
    name.strip_prefix(wanted).is_some_and(|rest| rest.is_empty() || rest.starts_with('['))
}
