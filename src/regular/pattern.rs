//! Regular expressions over directions: Thompson's automaton, then the subset construction.

use std::ops::Range;

use super::{Direction, RegularSet};
use crate::budget::{Budget, Limited};

/// Why a text is no regular expression.
#[derive(Debug, PartialEq, Eq)]
pub struct Malformed {
    /// The bytes at fault.
    pub place: Range<usize>,
    pub message: String,
}

/// A regular expression as an automaton with silent steps.
pub struct Pattern {
    directions: u8,
    states: Vec<State>,
    whole: Fragment,
}

#[derive(Default)]
struct State {
    /// The directions on which it goes to the state with the next number.
    reads: Range<Direction>,
    silent: Vec<usize>,
}

/// The states at which a subexpression starts and ends.
#[derive(Clone, Copy)]
struct Fragment {
    start: usize,
    end: usize,
}

/// A bracket being read.
struct Group {
    opened_at: usize,
    whole: Fragment,
    /// The end of the current alternative, before its last factor.
    reached: usize,
    /// The factor that a `*`, `+` or `?` would apply to.
    factor: Option<Fragment>,
}

impl Pattern {
    /// Reads digits, `.` for any direction, `ε`, `|`, `*`, `+`, `?` and brackets.
    pub fn parse(text: &str, directions: u8) -> Result<Self, Malformed> {
        // The outermost group takes the first two states.
        let mut pattern = Self { directions, states: Vec::new(), whole: Fragment { start: 0, end: 1 } };
        let (mut group, mut outer) = (pattern.group(0), Vec::new());
        for (offset, symbol) in text.char_indices().filter(|(_, symbol)| !symbol.is_whitespace()) {
            let fault = |message: String| Malformed { place: offset..offset + symbol.len_utf8(), message };
            match symbol {
                '*' | '+' | '?' => {
                    let inner = group.factor.ok_or_else(|| fault(format!("`{symbol}` has nothing to repeat")))?;
                    let (optional, again) = (symbol != '+', symbol != '?');
                    group.factor = Some(pattern.repeat(inner, optional, again));
                }
                '|' => pattern.end_alternative(&mut group),
                '(' => {
                    outer.push(group);
                    group = pattern.group(offset);
                }
                ')' => {
                    pattern.end_alternative(&mut group);
                    let inner = group.whole;
                    group = outer.pop().ok_or_else(|| fault("this bracket closes nothing".into()))?;
                    pattern.append(&mut group, Some(inner));
                }
                _ => {
                    let letter = pattern.letter(symbol).map_err(fault)?;
                    pattern.append(&mut group, Some(letter));
                }
            }
        }
        if !outer.is_empty() {
            let place = group.opened_at..group.opened_at + 1;
            return Err(Malformed { place, message: "this bracket is never closed".into() });
        }
        pattern.end_alternative(&mut group);
        Ok(pattern)
    }

    fn fragment(&mut self, reads: Range<Direction>) -> Fragment {
        self.states.extend([State { reads, silent: Vec::new() }, State::default()]);
        Fragment { start: self.states.len() - 2, end: self.states.len() - 1 }
    }

    fn link(&mut self, from: usize, to: usize) {
        self.states[from].silent.push(to);
    }

    fn letter(&mut self, symbol: char) -> Result<Fragment, String> {
        match (symbol, symbol.to_digit(10).map(|digit| digit as Direction)) {
            ('.', _) => Ok(self.fragment(0..self.directions)),
            ('ε' | 'ϵ', _) => {
                let nothing = self.fragment(0..0);
                self.link(nothing.start, nothing.end);
                Ok(nothing)
            }
            (_, Some(digit)) if digit < self.directions => Ok(self.fragment(digit..digit + 1)),
            (_, Some(digit)) => Err(format!("there is no direction {digit}: the last is {}", self.directions - 1)),
            _ => Err(format!("`{symbol}` means nothing in a regular expression, which has digits and `. | * + ? ( )`")),
        }
    }

    fn repeat(&mut self, inner: Fragment, optional: bool, again: bool) -> Fragment {
        let outer = self.fragment(0..0);
        self.link(outer.start, inner.start);
        self.link(inner.end, outer.end);
        if optional {
            self.link(outer.start, outer.end);
        }
        if again {
            self.link(inner.end, inner.start);
        }
        outer
    }

    fn group(&mut self, opened_at: usize) -> Group {
        let whole = self.fragment(0..0);
        Group { opened_at, whole, reached: whole.start, factor: None }
    }

    /// Joins the group's last factor to its alternative, and makes `next` the last.
    fn append(&mut self, group: &mut Group, next: Option<Fragment>) {
        if let Some(factor) = std::mem::replace(&mut group.factor, next) {
            self.link(group.reached, factor.start);
            group.reached = factor.end;
        }
    }

    fn end_alternative(&mut self, group: &mut Group) {
        self.append(group, None);
        self.link(group.reached, group.whole.end);
        group.reached = group.whole.start;
    }

    /// The nodes whose paths match.
    pub fn to_set(&self, budget: &Budget) -> Limited<RegularSet> {
        let mut closure = SilentClosure { pattern: self, last_seen: vec![0; self.states.len()], round: 0, budget };
        let initial = closure.of(vec![self.whole.start])?;
        RegularSet::try_unfold(self.directions, initial, budget, |subset, children| {
            for direction in 0..self.directions {
                let reading = subset.iter().filter(|&&state| self.states[state].reads.contains(&direction));
                children.push(closure.of(reading.map(|state| state + 1).collect())?);
            }
            Ok(subset.contains(&self.whole.end))
        })
    }
}

/// Finds where silent steps lead.
struct SilentClosure<'a> {
    pattern: &'a Pattern,
    /// For each state, the last round that reached it.
    last_seen: Vec<u64>,
    round: u64,
    budget: &'a Budget,
}

impl SilentClosure<'_> {
    /// Of the states that silent steps reach, in order, those that read or accept. Only they tell two subsets apart.
    fn of(&mut self, mut pending: Vec<usize>) -> Limited<Vec<usize>> {
        self.round += 1;
        let mut subset = Vec::new();
        while let Some(number) = pending.pop() {
            self.budget.spend(1)?;
            if self.last_seen[number] == self.round {
                continue;
            }
            self.last_seen[number] = self.round;
            let state = &self.pattern.states[number];
            pending.extend(&state.silent);
            if number == self.pattern.whole.end || !state.reads.is_empty() {
                subset.push(number);
            }
        }
        subset.sort_unstable();
        Ok(subset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A random expression, and for each length up to 5 which of the words it matches, by the definitions.
    fn random(rng: &mut fastrand::Rng, depth: u32) -> (String, Vec<Vec<Direction>>) {
        let concatenate = |left: &[Vec<Direction>], right: &[Vec<Direction>]| {
            let mut words: Vec<_> = left.iter().flat_map(|a| right.iter().map(move |b| [&a[..], b].concat())).collect();
            words.retain(|word| word.len() <= 5);
            words.sort();
            words.dedup();
            words
        };
        if depth == 0 {
            let letters =
                [("0", vec![vec![0]]), ("1", vec![vec![1]]), (".", vec![vec![0], vec![1]]), ("()", vec![vec![]])];
            let (text, words) = letters[rng.usize(..4)].clone();
            return (text.into(), words);
        }
        let ((a, left), (b, right)) = (random(rng, depth - 1), random(rng, depth - 1));
        let optional = [left.clone(), vec![vec![]]].concat();
        let star = (0..5).fold(vec![vec![]], |words, _| concatenate(&words, &optional));
        match rng.u8(..6) {
            0 => (format!("({a}|{b})"), [left, right].concat()),
            1 => (format!("({a})*"), star),
            2 => (format!("({a})+"), concatenate(&left, &star)),
            3 => (format!("({a})?"), optional),
            _ => (format!("{a} {b}"), concatenate(&left, &right)),
        }
    }

    #[test]
    fn a_pattern_matches_the_words_of_its_definition() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let (text, words) = random(&mut rng, 3);
            let set = Pattern::parse(&text, 2).unwrap().to_set(&Budget::unlimited()).unwrap();
            for code in 1..64u32 {
                let word: Vec<_> = (0..code.ilog2()).map(|bit| (code >> bit & 1) as Direction).collect();
                assert_eq!(set.contains(&word), words.contains(&word), "/{text}/ on {word:?}");
            }
        }
    }

    #[test]
    fn a_malformed_pattern_names_its_place() {
        for (text, offset) in [("0(1", 1), ("01)", 2), ("0|*", 2), ("02", 1), ("0a", 1)] {
            assert_eq!(Pattern::parse(text, 2).err().map(|fault| fault.place.start), Some(offset), "/{text}/");
        }
    }
}
