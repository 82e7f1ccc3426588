//! Short guards for the sets of letters that decision diagrams describe.
//!
//! Two forms compete. One is an irredundant sum of products (Minato and Morreale), factored, which can use letters
//! that do not matter. The other cuts the diagram where only two nodes cross, into an "and", an "or" or an "iff" of
//! functions of different variables; it keeps parities and chains of equations short. A node variable is tested as a
//! whole, by where the way to it goes on, and never by its [`tracks`].

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expression::{Expression, Notation};
use crate::automata::{FALSE, TRUE, tracks};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams};
use crate::logic::Labelling;
use crate::regular::Direction;

/// A guard in a picture is cut after this many tests.
pub const DRAWN_TESTS: usize = 40;
/// The most products in a sum.
const MOST_PRODUCTS: usize = 64;
/// After this much work on the guards of one automaton, which nobody will then read, they follow their diagrams.
const POLISHING_WORK: u64 = 3_000_000;
/// But only up to so many tests, since a diagram can be exponentially longer when it is written out.
const UNPOLISHED_TESTS: usize = 5_000;
/// The bit of [`Test::Way`] for a way that ends. It is above those of the directions, which are single digits.
const HERE: u16 = 1 << 15;

/// A condition on one variable at one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Test {
    /// The way to a node variable does one of these: a bit for each direction, and one for ending here.
    Way { variable: usize, cases: u16 },
    /// The node lies in a set or outside it; or a truth value has this value.
    Member { variable: usize, inside: bool },
}

impl Test {
    /// Whether it says that `variable` holds this very node.
    pub fn demands(self, variable: usize) -> bool {
        self == Self::Member { variable, inside: true } || self == Self::Way { variable, cases: HERE }
    }
}

pub type Guard = Expression<Test>;

/// How to write guards.
#[derive(Clone, Copy)]
pub struct Wording<'a> {
    /// For each variable of the automaton.
    pub names: &'a [String],
    pub directions: u8,
    pub notation: Notation,
}

impl Wording<'_> {
    pub fn guard(&self, guard: &Guard) -> String {
        let has_letters = self.names.iter().any(|name| Labelling::of_set(name).is_some());
        let shorter = has_letters.then(|| self.without_other_letters(guard));
        shorter.as_ref().unwrap_or(guard).text(self.notation, &|&test| self.test(test))
    }

    /// Beside `t = c` it goes without saying that `t ≠ b`.
    fn without_other_letters(&self, guard: &Guard) -> Guard {
        let labelling = |part: &Guard, wanted: bool| match *part {
            Guard::Atom(Test::Member { variable, inside }) if inside == wanted => {
                Some(Labelling::of_set(&self.names[variable])?.0)
            }
            _ => None,
        };
        match guard {
            Guard::And(parts) => {
                let known = Vec::from_iter(parts.iter().filter_map(|part| labelling(part, true)));
                let needed = parts.iter().filter(|part| labelling(part, false).is_none_or(|own| !known.contains(&own)));
                Guard::and(needed.map(|part| self.without_other_letters(part)))
            }
            Guard::Or(parts) => Guard::or(parts.iter().map(|part| self.without_other_letters(part))),
            _ => guard.clone(),
        }
    }

    fn test(&self, test: Test) -> String {
        if let Test::Member { variable, inside } = test
            && let Some((labelling, letter)) = Labelling::of_set(&self.names[variable])
        {
            return format!("{labelling} {} {letter}", if inside { "=" } else { self.notation.pick("~=", "≠") });
        }
        let (variable, cases) = match test {
            Test::Member { variable, inside: true } => return self.names[variable].clone(),
            Test::Member { variable, .. } => {
                return format!("{}{}", self.notation.pick("~", "¬"), self.names[variable]);
            }
            Test::Way { variable, cases } => (variable, cases),
        };
        let all = (1 << self.directions) - 1;
        let place = |cases: u16| match (self.directions, cases) {
            (1, _) => "later".to_owned(),
            _ if cases == all => "below".to_owned(),
            (2, 1) => "left".to_owned(),
            (2, _) => "right".to_owned(),
            _ => {
                let listed = (0..self.directions).filter(|direction| cases >> direction & 1 == 1);
                format!("under {}", listed.map(|direction| direction.to_string()).collect::<Vec<_>>().join("/"))
            }
        };
        let name = &self.names[variable];
        match cases {
            HERE => format!("{name} here"),
            _ if cases & HERE != 0 => format!("{name} not {}", place(all & !cases)),
            _ => format!("{name} {}", place(cases)),
        }
    }
}

/// Leaves in order, each with the letters that reach it.
pub type ByLeaf = Rc<[(Diagram, Diagram)]>;

/// Products, and the letters that they cover.
type Cover = (Vec<Vec<Test>>, Diagram);

/// Sets of letters, as diagrams with the leaves [`FALSE`] and [`TRUE`], and their guards.
pub struct Letters<'b> {
    directions: u8,
    store: Diagrams,
    choices: FxHashMap<[Diagram; 3], Diagram>,
    /// The work of the budget at which polishing ends.
    polishing_end: u64,
    budget: &'b Budget,
}

impl<'b> Letters<'b> {
    pub fn new(directions: u8, budget: &'b Budget) -> Self {
        let polishing_end = budget.spent() + POLISHING_WORK;
        Self { directions, store: Diagrams::default(), choices: FxHashMap::default(), polishing_end, budget }
    }

    /// The letters on which `root` reaches a `wanted` leaf.
    pub fn reaching(&mut self, source: &Diagrams, root: Diagram, wanted: impl Fn(Diagram) -> bool) -> Limited<Diagram> {
        let leaf = |part: Diagram| part.is_leaf().then(|| if wanted(part) { TRUE } else { FALSE });
        self.replace(Some(source), root, &leaf, &mut FxHashMap::default())
    }

    /// The same for each leaf that `root` reaches, in one pass.
    pub fn by_leaf(
        &mut self,
        source: &Diagrams,
        root: Diagram,
        known: &mut FxHashMap<Diagram, ByLeaf>,
    ) -> Limited<ByLeaf> {
        if root.is_leaf() {
            return Ok(Rc::new([(root, TRUE)]));
        } else if let Some(found) = known.get(&root) {
            return Ok(found.clone());
        }
        let (node, mut sides) = (source.nodes()[root.index()], BTreeMap::new());
        for (bit, part) in [node.low, node.high].into_iter().enumerate() {
            for &(leaf, letters) in self.by_leaf(source, part, known)?.iter() {
                sides.entry(leaf).or_insert([FALSE; 2])[bit] = letters;
            }
        }
        self.budget.spend(2 * sides.len())?;
        let found: ByLeaf =
            sides.into_iter().map(|(leaf, [low, high])| (leaf, self.store.branch(node.track, low, high))).collect();
        known.insert(root, found.clone());
        Ok(found)
    }

    /// A diagram of `source`, or else of this store, with what `value` gives in place of some parts and all leaves.
    fn replace(
        &mut self,
        source: Option<&Diagrams>,
        root: Diagram,
        value: &impl Fn(Diagram) -> Option<Diagram>,
        known: &mut FxHashMap<Diagram, Diagram>,
    ) -> Limited<Diagram> {
        if let Some(result) = known.get(&root).copied().or_else(|| value(root)) {
            return Ok(result);
        }
        self.budget.spend(2)?;
        let node = source.unwrap_or(&self.store).nodes()[root.index()];
        let (low, high) =
            (self.replace(source, node.low, value, known)?, self.replace(source, node.high, value, known)?);
        let result = self.store.branch(node.track, low, high);
        known.insert(root, result);
        Ok(result)
    }

    /// `yes` on the letters of `test`, and `no` on the others.
    fn choose(&mut self, test: Diagram, yes: Diagram, no: Diagram) -> Limited<Diagram> {
        if test.is_leaf() || yes == no {
            return Ok(if test == TRUE { yes } else { no });
        } else if let Some(&known) = self.choices.get(&[test, yes, no]) {
            return Ok(known);
        }
        self.budget.spend(3)?;
        let track = self.store.top(test).min(self.store.top(yes)).min(self.store.top(no));
        let [a, b, c] = [test, yes, no].map(|part| self.store.cofactors(part, track));
        let (low, high) = (self.choose(a[0], b[0], c[0])?, self.choose(a[1], b[1], c[1])?);
        let result = self.store.branch(track, low, high);
        self.choices.insert([test, yes, no], result);
        Ok(result)
    }

    fn variable(&self, letters: Diagram) -> usize {
        tracks::variable(self.store.top(letters))
    }

    /// The values of the first variable of the two sets, each with what is left of the sets. Values that leave the
    /// same are one case.
    fn cases(&self, sets: [Diagram; 2]) -> Vec<(Test, [Diagram; 2])> {
        let track = self.store.top(sets[0]).min(self.store.top(sets[1]));
        let variable = tracks::variable(track);
        if !tracks::is_way(track) {
            let rest = |inside: bool| sets.map(|set| self.store.cofactors(set, track)[usize::from(inside)]);
            return [true, false].map(|inside| (Test::Member { variable, inside }, rest(inside))).into();
        }
        let follow = |mut set: Diagram, direction: Option<Direction>| {
            while let Some(node) = self.store.node(set).filter(|node| tracks::variable(node.track) == variable) {
                set = if tracks::way_bit(node.track, direction) { node.high } else { node.low };
            }
            set
        };
        let mut found: Vec<(u16, [Diagram; 2])> = Vec::new();
        for direction in [None].into_iter().chain((0..self.directions).map(Some)) {
            let (bit, rest) = (direction.map_or(HERE, |d| 1 << d), sets.map(|set| follow(set, direction)));
            match found.iter_mut().find(|(_, other)| *other == rest) {
                Some((cases, _)) => *cases |= bit,
                None => found.push((bit, rest)),
            }
        }
        found.into_iter().map(|(cases, rest)| (Test::Way { variable, cases }, rest)).collect()
    }

    /// Products that cover `least` and stay within `most`, unless there are more than `room`. The letters they cover
    /// are exact only where the products have no test of a way, and otherwise fewer.
    fn cover(&mut self, least: Diagram, most: Diagram, room: &mut usize) -> Limited<Option<Cover>> {
        if least == FALSE {
            return Ok(Some((Vec::new(), FALSE)));
        } else if most == TRUE {
            if *room == 0 {
                return Ok(None);
            }
            *room -= 1;
            return Ok(Some((vec![Vec::new()], TRUE)));
        } else if most == FALSE {
            return Ok(None);
        }
        self.budget.spend(8)?;
        let track = self.store.top(least).min(self.store.top(most));
        let cases = self.cases([least, most]);
        let always = cases.iter().try_fold(TRUE, |all, &(_, [_, most])| self.choose(all, most, FALSE))?;
        let (mut products, mut covered, mut left) = (Vec::new(), Vec::new(), FALSE);
        for (test, [least, most]) in cases {
            let only_here = self.choose(always, FALSE, least)?;
            let Some((own, letters)) = self.cover(only_here, most, room)? else { return Ok(None) };
            products.extend(own.into_iter().map(|product| [&[test], &product[..]].concat()));
            let uncovered = self.choose(letters, FALSE, least)?;
            left = self.choose(uncovered, TRUE, left)?;
            covered.push(letters);
        }
        let Some((shared, everywhere)) = self.cover(left, always, room)? else { return Ok(None) };
        products.extend(shared);
        let by_case = if tracks::is_way(track) { least } else { self.store.branch(track, covered[1], covered[0]) };
        Ok(Some((products, self.choose(by_case, TRUE, everywhere)?)))
    }

    /// A guard that holds on all letters of `least` and only on letters of `most`. Once it has about `tests` tests,
    /// the rest is elided.
    pub fn guard(&mut self, least: Diagram, most: Diagram, mut tests: usize) -> Limited<Guard> {
        if self.budget.spent() > self.polishing_end {
            let plain = self.written_out(least, &mut tests.min(UNPOLISHED_TESTS))?;
            if tests < UNPOLISHED_TESTS || plain.size().is_some() {
                return Ok(plain);
            }
        }
        self.shortest(least, most, &mut tests)
    }

    fn written_out(&mut self, letters: Diagram, tests: &mut usize) -> Limited<Guard> {
        self.budget.spend(4)?;
        match letters {
            TRUE => Ok(Guard::and([])),
            FALSE => Ok(Guard::or([])),
            _ if *tests == 0 => Ok(Guard::Elided),
            _ => self.by_cases(letters, tests, Self::written_out),
        }
    }

    fn shortest(&mut self, least: Diagram, most: Diagram, tests: &mut usize) -> Limited<Guard> {
        if *tests == 0 && !least.is_leaf() {
            return Ok(Guard::Elided);
        }
        let sum = self.cover(least, most, &mut MOST_PRODUCTS.clone())?.map(|(products, _)| Guard::factored(products));
        let length = |guard: &Guard| guard.size().unwrap_or(usize::MAX);
        let (sum, mut left) = (sum.filter(|sum| length(sum) <= *tests), *tests);
        let cut = if sum.as_ref().is_some_and(|sum| length(sum) <= 3) { None } else { self.cut(least, &mut left)? };
        let best = match sum.into_iter().chain(cut).min_by_key(length) {
            Some(best) => best,
            None => return self.by_cases(least, tests, |this, rest, tests| this.shortest(rest, rest, tests)),
        };
        *tests = best.size().map_or(0, |size| tests.saturating_sub(size));
        Ok(best)
    }

    /// The guard from the first place between two variables that only two nodes cross, if they fit a connective.
    fn cut(&mut self, letters: Diagram, tests: &mut usize) -> Limited<Option<Guard>> {
        let mut crossing = vec![letters];
        while let Some(first) = crossing.iter().filter(|part| !part.is_leaf()).map(|&part| self.variable(part)).min() {
            while let Some(index) = crossing.iter().position(|&part| !part.is_leaf() && self.variable(part) == first) {
                self.budget.spend(crossing.len())?;
                let node = self.store.nodes()[crossing.swap_remove(index).index()];
                crossing.extend([node.low, node.high]);
                crossing.sort_unstable_by_key(|part| (part.is_leaf(), part.index()));
                crossing.dedup();
            }
            let &[rest, other] = &crossing[..] else { continue };
            if rest.is_leaf() || !other.is_leaf() && self.choose(rest, FALSE, TRUE)? != other {
                continue;
            }
            let holds = if other == TRUE { other } else { rest };
            let value = |part| crossing.contains(&part).then_some(if part == holds { TRUE } else { FALSE });
            let top = self.replace(None, letters, &value, &mut FxHashMap::default())?;
            let sides = [self.shortest(top, top, tests)?, self.shortest(rest, rest, tests)?];
            return Ok(Some(match other {
                FALSE => Guard::and(sides),
                TRUE => Guard::or(sides),
                _ => Guard::Iff(sides.into()),
            }));
        }
        Ok(None)
    }

    /// A case for each value of the first variable, with what `further` gives for the others.
    fn by_cases(
        &mut self,
        letters: Diagram,
        tests: &mut usize,
        further: fn(&mut Self, Diagram, &mut usize) -> Limited<Guard>,
    ) -> Limited<Guard> {
        let mut terms = Vec::new();
        for (test, [rest, _]) in self.cases([letters; 2]) {
            *tests = tests.saturating_sub(1);
            terms.push(Guard::and([Guard::Atom(test), further(self, rest, tests)?]));
        }
        Ok(Guard::or(terms))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagram::Track;

    /// The diagram of `function`, which takes the set tracks.
    fn tabulate(
        letters: &mut Letters,
        tracks: &[Track],
        set: &[Track],
        function: &impl Fn(&[Track]) -> bool,
    ) -> Diagram {
        let Some((&track, rest)) = tracks.split_first() else { return if function(set) { TRUE } else { FALSE } };
        let low = tabulate(letters, rest, set, function);
        let high = tabulate(letters, rest, &[set, &[track]].concat(), function);
        letters.store.branch(track, low, high)
    }

    fn holds(guard: &Guard, way: Option<Direction>, members: usize) -> bool {
        match guard {
            Guard::Atom(Test::Way { cases, .. }) => cases & way.map_or(HERE, |d| 1 << d) != 0,
            Guard::Atom(Test::Member { variable, inside }) => (members >> variable & 1 == 1) == *inside,
            Guard::And(parts) => parts.iter().all(|part| holds(part, way, members)),
            Guard::Or(parts) => parts.iter().any(|part| holds(part, way, members)),
            Guard::Iff(sides) => holds(&sides[0], way, members) == holds(&sides[1], way, members),
            Guard::Elided => panic!("there is room"),
        }
    }

    #[test]
    fn a_guard_lies_between_its_bounds() {
        let (budget, mut random) = (Budget::unlimited(), fastrand::Rng::with_seed(1));
        for _ in 0..300 {
            let (directions, sets, density) = (random.u8(1..6), random.usize(0..8), random.u8(..));
            let table: Vec<_> = (0..16 << sets).map(|_| [random.u8(..) < density, random.u8(..) < 40]).collect();
            let entry = |way: Option<u8>, members: usize| table[members << 2 | usize::from(way.unwrap_or(7))];
            let way_tracks = [tracks::below(0)].into_iter().chain(tracks::direction_bits(0, directions));
            let all: Vec<_> = way_tracks.chain((1..=sets).map(tracks::member)).collect();
            let read = |set: &[Track]| {
                let members = set.iter().filter(|&&t| !tracks::is_way(t)).map(|&t| 1 << tracks::variable(t)).sum();
                entry(tracks::way_on(0, directions, |track| set.contains(&track)), members)
            };
            let mut letters = Letters::new(directions, &budget);
            let least = tabulate(&mut letters, &all, &[], &|set| read(set)[0]);
            let most = tabulate(&mut letters, &all, &[], &|set| read(set) != [false; 2]);
            let guard = letters.guard(least, most, usize::MAX).unwrap();
            for way in (0..directions).map(Some).chain([None]) {
                for members in (0..2 << sets).step_by(2) {
                    let [needed, allowed] = entry(way, members);
                    assert!(holds(&guard, way, members) == needed || allowed && !needed, "{guard:?}");
                }
            }
        }
    }

    #[test]
    fn a_chain_of_equations_stays_short_and_a_long_guard_is_elided() {
        let budget = Budget::unlimited();
        let mut letters = Letters::new(2, &budget);
        let all: Vec<_> = (0..16).map(tracks::member).collect();
        let agree = |set: &[Track]| all.chunks(2).all(|pair| set.contains(&pair[0]) == set.contains(&pair[1]));
        let chain = tabulate(&mut letters, &all, &[], &agree);
        assert_eq!(letters.guard(chain, chain, 100).unwrap().size(), Some(16));
        assert_eq!(letters.guard(chain, chain, 6).unwrap().size(), None);
    }
}
