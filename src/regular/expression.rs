//! A short regular expression for a regular set, by state elimination.
//!
//! The result depends much on the automaton and on the order of elimination. So cheap states go first, the
//! constructors simplify as they build, and the automaton of the reversed language gets a try too: it gives `.*1`
//! where the set's own gives `(0*1)+`.

use super::{Direction, RegularSet};

/// Larger automata hardly ever have a short expression.
const MOST_STATES: usize = 24;

/// A set of states, a bit for each.
type Subset = u32;
const _: () = assert!(MOST_STATES <= Subset::BITS as usize);

/// An expression for the set, without the slashes, if one of at most `longest` characters is found.
/// The empty set has none.
pub fn expression(set: &RegularSet, longest: usize) -> Option<String> {
    if set.len() > MOST_STATES {
        return None;
    }
    let forwards = eliminate(set, longest, |first, second| first.then(second));
    let backwards = reversed(set).and_then(|set| eliminate(&set, longest, |first, second| second.then(first)));
    let texts = [forwards, backwards].into_iter().flatten().map(|found| found.text(set.directions(), Binding::Choice));
    texts.min_by_key(String::len).filter(|text| text.len() <= longest)
}

/// The set of the members' mirror images, by the subset construction, if it is small.
fn reversed(set: &RegularSet) -> Option<RegularSet> {
    let subset = |holds: &dyn Fn(usize) -> bool| (0..set.len()).filter(|&v| holds(v)).map(|v| 1 << v).sum::<Subset>();
    let mut subsets = vec![subset(&|vertex| *set.label(vertex))];
    let (mut labels, mut children) = (Vec::new(), Vec::new());
    while let Some(&current) = subsets.get(labels.len()) {
        if subsets.len() > MOST_STATES {
            return None;
        }
        labels.push(current & 1 == 1);
        for direction in 0..set.directions() {
            let before = subset(&|vertex| current >> set.child(vertex, direction) & 1 == 1);
            let number = subsets.iter().position(|&known| known == before).unwrap_or(subsets.len());
            if number == subsets.len() {
                subsets.push(before);
            }
            children.push(number as u32);
        }
    }
    Some(RegularSet::new(set.directions(), labels, children))
}

/// Eliminates all states. `join` makes the expression for one stretch of a run followed by another.
fn eliminate(set: &RegularSet, longest: usize, join: fn(Regex, Regex) -> Regex) -> Option<Regex> {
    let (source, sink) = (set.len(), set.len() + 1);
    let mut edges: Vec<Vec<Option<Regex>>> = vec![vec![None; sink + 1]; sink + 1];
    let add = |edge: &mut Option<Regex>, new: Regex| {
        *edge = Some(match edge.take() {
            Some(old) => old.or(new),
            None => new,
        });
    };
    let mut left: Vec<usize> = (0..set.len()).filter(|&vertex| !set.is_barren(vertex)).collect();
    edges[source][0] = Some(EMPTY_WORD);
    for &vertex in &left {
        edges[vertex][sink] = set.label(vertex).then_some(EMPTY_WORD);
        for direction in (0..set.directions()).filter(|&direction| !set.is_barren(set.child(vertex, direction))) {
            add(&mut edges[vertex][set.child(vertex, direction)], Regex::Letters(1 << direction));
        }
    }
    while let Some(position) = (0..left.len()).rev().min_by_key(|&position| growth(&edges, left[position])) {
        let state = left.remove(position);
        let stay = edges[state][state].take().map_or(EMPTY_WORD, Regex::star);
        let exits = std::mem::replace(&mut edges[state], vec![None; sink + 1]);
        for row in &mut edges {
            let Some(entry) = row[state].take() else { continue };
            for (edge, exit) in row.iter_mut().zip(&exits) {
                let Some(exit) = exit else { continue };
                add(edge, join(join(entry.clone(), stay.clone()), exit.clone()));
                // Later simplification hardly ever halves an expression.
                if edge.as_ref().is_some_and(|regex| regex.size() > 2 * longest) {
                    return None;
                }
            }
        }
    }
    edges[source][sink].take()
}

/// The number of letters that eliminating the state adds by copying.
fn growth(edges: &[Vec<Option<Regex>>], state: usize) -> usize {
    let others = || (0..edges.len()).filter(|&other| other != state);
    let entries: Vec<usize> = others().flat_map(|other| &edges[other][state]).map(Regex::size).collect();
    let exits: Vec<usize> = others().flat_map(|other| &edges[state][other]).map(Regex::size).collect();
    entries.iter().sum::<usize>() * exits.len().saturating_sub(1)
        + exits.iter().sum::<usize>() * entries.len().saturating_sub(1)
        + edges[state][state].as_ref().map_or(0, Regex::size) * (entries.len() * exits.len()).saturating_sub(1)
}

/// An expression for a language that is not empty.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Regex {
    /// Any one of the directions whose bits are set.
    Letters(u16),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Star(Box<Regex>),
    Plus(Box<Regex>),
    Optional(Box<Regex>),
}

const EMPTY_WORD: Regex = Regex::Sequence(Vec::new());

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Repeat,
    Atom,
}

impl Regex {
    fn size(&self) -> usize {
        match self {
            Regex::Letters(_) => 1,
            Regex::Sequence(parts) | Regex::Choice(parts) => parts.iter().map(Regex::size).sum(),
            Regex::Star(body) | Regex::Plus(body) | Regex::Optional(body) => body.size(),
        }
    }

    fn factors(&self) -> &[Regex] {
        match self {
            Regex::Sequence(factors) => factors,
            single => std::slice::from_ref(single),
        }
    }

    fn sequence(factors: &[Regex]) -> Regex {
        match factors {
            [single] => single.clone(),
            factors => Regex::Sequence(factors.to_vec()),
        }
    }

    /// Concatenation, with `x (y x)* y` written `(x y)+`, where `x` or `y` may be the empty word.
    fn then(self, next: Regex) -> Regex {
        let mut factors = [self.factors(), next.factors()].concat();
        let mut position = 0;
        while let Some(factor) = factors.get(position) {
            let body = if let Regex::Star(body) = factor { body.factors() } else { &[] };
            let mut splits = (0..=body.len()).filter(|_| !body.is_empty()).map(|cut| body.split_at(cut));
            let around = |(y, x): &(&[Regex], &[Regex])| {
                factors[..position].ends_with(x) && factors[position + 1..].starts_with(y)
            };
            if let Some((y, x)) = splits.find(around) {
                let (plus, length) = (Regex::Plus(Box::new(Regex::sequence(&[x, y].concat()))), body.len());
                position -= x.len();
                factors.splice(position..=position + length, [plus]);
            }
            position += 1;
        }
        Regex::sequence(&factors)
    }

    /// Union, with common beginnings and ends factored out.
    fn or(self, other: Regex) -> Regex {
        match (self, other) {
            (Regex::Letters(first), Regex::Letters(second)) => Regex::Letters(first | second),
            (nothing, other) | (other, nothing) if nothing == EMPTY_WORD => other.optional(),
            (Regex::Optional(body), other) | (other, Regex::Optional(body)) => body.or(other).optional(),
            (first, Regex::Choice(parts)) => parts.into_iter().fold(first, Regex::or),
            (first, second) => {
                let mut parts = if let Regex::Choice(parts) = first { parts } else { vec![first] };
                match parts.iter().enumerate().find_map(|(position, part)| Some((position, part.merged(&second)?))) {
                    Some((position, merged)) => parts[position] = merged,
                    None => parts.push(second),
                }
                if parts.len() == 1 { parts.remove(0) } else { Regex::Choice(parts) }
            }
        }
    }

    /// The union, if it can be written with fewer letters than both have.
    fn merged(&self, other: &Regex) -> Option<Regex> {
        match (self.factors(), other.factors()) {
            ([Regex::Letters(first)], [Regex::Letters(second)]) => Some(Regex::Letters(first | second)),
            ([head, first @ ..], [same, second @ ..]) if head == same => {
                Some(head.clone().then(Regex::sequence(first).or(Regex::sequence(second))))
            }
            ([first @ .., tail], [second @ .., same]) if tail == same => {
                Some(Regex::sequence(first).or(Regex::sequence(second)).then(tail.clone()))
            }
            _ => None,
        }
    }

    fn optional(self) -> Regex {
        match self {
            Regex::Plus(body) => Regex::Star(body),
            Regex::Star(_) | Regex::Optional(_) => self,
            _ if self == EMPTY_WORD => self,
            _ => Regex::Optional(Box::new(self)),
        }
    }

    fn star(self) -> Regex {
        match self {
            Regex::Star(body) | Regex::Plus(body) | Regex::Optional(body) => Regex::Star(body),
            _ => Regex::Star(Box::new(self)),
        }
    }

    /// The text, in brackets unless it binds at least as tightly as its `context` needs.
    fn text(&self, directions: Direction, context: Binding) -> String {
        let all =
            |parts: &[Regex], context| parts.iter().map(|part| part.text(directions, context)).collect::<Vec<_>>();
        let repeat = |body: &Regex, operator| (body.text(directions, Binding::Atom) + operator, Binding::Repeat);
        let (text, binding) = match self {
            Regex::Letters(bits) if bits.count_ones() == 1 => (bits.ilog2().to_string(), Binding::Atom),
            Regex::Letters(bits) if bits.count_ones() == u32::from(directions) => (".".to_owned(), Binding::Atom),
            Regex::Letters(bits) => {
                let digits = (0..directions).filter(|digit| bits >> digit & 1 == 1).map(|digit| digit.to_string());
                (digits.collect::<Vec<_>>().join("|"), Binding::Choice)
            }
            Regex::Sequence(parts) if parts.is_empty() => ("()".to_owned(), Binding::Atom),
            Regex::Sequence(parts) => (all(parts, Binding::Sequence).concat(), Binding::Sequence),
            Regex::Choice(parts) => {
                let mut texts = all(parts, Binding::Choice);
                texts.sort();
                (texts.join("|"), Binding::Choice)
            }
            Regex::Star(body) => repeat(body, "*"),
            Regex::Plus(body) => repeat(body, "+"),
            Regex::Optional(body) => repeat(body, "?"),
        };
        if binding < context { format!("({text})") } else { text }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn binary(members: &[bool], children: &[u32]) -> RegularSet {
        RegularSet::new(2, members.to_vec(), children.to_vec())
    }

    #[test]
    fn familiar_sets_get_their_familiar_expressions() {
        for (set, text) in [
            (binary(&[true], &[0, 0]), ".*"),
            (binary(&[true, false], &[0, 1, 1, 1]), "0*"),
            (binary(&[true, false], &[1, 1, 0, 0]), "(..)*"),
            (binary(&[false, true], &[0, 1, 0, 1]), ".*1"),
            (binary(&[false, false, true, false], &[3, 1, 2, 1, 3, 3, 3, 3]), "1+0"),
            (binary(&[true, false], &[1, 1, 1, 1]), "()"),
            (RegularSet::new(1, vec![false, false, true], vec![1, 2, 1]), "(00)+"),
        ] {
            assert_eq!(expression(&set, 20).as_deref(), Some(text));
        }
    }

    #[test]
    fn the_empty_set_and_a_long_expression_give_nothing() {
        assert_eq!(expression(&RegularSet::empty(2), 20), None);
        assert_eq!(expression(&binary(&[true, false], &[1, 1, 0, 0]), 4), None);
    }
}
