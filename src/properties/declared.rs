//! Declared automata with each kind of acceptance, and what `s2s compile` makes of them.

use fastrand::Rng;

use super::game::{Colours, Turn, wins};
use super::generator::regular_set;
use super::{assert_sentence, assert_valid, compiled, for_seeds, pick, spelling};
use crate::decide::export::Class;
use crate::regular::{Direction, RegularSet};
use crate::render::compiled::Format;

type Clause = Vec<(Direction, usize)>;

/// An automaton `random(X)` that starts in state 0.
struct Declared {
    directions: u8,
    /// For each state, outside and inside the set.
    clauses: Vec<[Vec<Clause>; 2]>,
    condition: String,
    accepts: Box<dyn Fn(Colours) -> bool>,
}

fn listed(states: Colours) -> String {
    let names: Vec<_> = (0..32).filter(|state| states >> state & 1 == 1).map(|state| format!("s{state}")).collect();
    format!("{{{}}}", names.join(", "))
}

/// An acceptance condition as text, and as a test of the states that recur.
fn condition(random: &mut Rng, kind: &str, count: usize) -> (String, Box<dyn Fn(Colours) -> bool>) {
    let sets: Vec<Colours> = (0..4).map(|_| random.u32(..1 << count)).collect();
    let (first, priorities) = (sets[0], (0..count).map(|_| random.u32(..4)).collect::<Vec<_>>());
    let pairs = [[sets[0], sets[1]], [sets[2], sets[3]]];
    let data = match kind {
        "buchi" | "cobuchi" | "weak" => listed(first),
        "muller" => sets.iter().copied().map(listed).collect::<Vec<_>>().join(", "),
        "rabin" | "streett" => pairs.map(|pair| format!("({})", pair.map(listed).join(", "))).join(", "),
        _ => priorities.iter().enumerate().map(|(state, p)| format!("s{state} = {p}")).collect::<Vec<_>>().join(", "),
    };
    let met = move |states: Colours| {
        (0..count).filter(|state| states >> state & 1 == 1).map(|state| priorities[state]).collect::<Vec<_>>()
    };
    let accepts: Box<dyn Fn(Colours) -> bool> = match kind {
        "buchi" | "weak" => Box::new(move |states| states & first != 0),
        "cobuchi" => Box::new(move |states| states & first == 0),
        "muller" => Box::new(move |states| sets.contains(&states)),
        "rabin" => Box::new(move |states| pairs.iter().any(|[good, bad]| states & good != 0 && states & bad == 0)),
        "streett" => Box::new(move |states| pairs.iter().all(|[ask, grant]| states & ask == 0 || states & grant != 0)),
        "parity max even:" => Box::new(move |states| met(states).iter().max().unwrap() % 2 == 0),
        _ => Box::new(move |states| met(states).iter().min().unwrap() % 2 == 0),
    };
    (format!("{kind} {data}"), accepts)
}

impl Declared {
    /// An alternating one has a state less.
    fn random(random: &mut Rng, most_states: usize) -> Self {
        let kinds = ["parity max even:", "parity min even:", "buchi", "cobuchi", "weak", "muller", "rabin", "streett"];
        let (kind, directions) = (pick(random, &kinds), pick(random, &[1, 2, 2, 2, 3]));
        let alternating = random.bool();
        let count = random.usize(2..=most_states - usize::from(alternating));
        let clause = |random: &mut Rng, source: usize| {
            let mut ways: Vec<_> = (0..directions).filter(|_| random.u8(..4) > 0).collect();
            if alternating || ways.is_empty() {
                ways = (0..random.u8(1..=1 + u8::from(alternating))).map(|_| random.u8(..directions)).collect();
            }
            let ends = random.u8(..16) == 0;
            ways.into_iter()
                .filter(|_| !ends)
                .map(|way| (way, random.usize(if kind == "weak" { source } else { 0 }..count)))
                .collect()
        };
        let mut leaf =
            |source| (0..pick(random, &[0, 1, 1, 1, 1, 1, 2, 2, 2])).map(|_| clause(random, source)).collect();
        let clauses = (0..count).map(|source| [leaf(source), leaf(source)]).collect();
        let (condition, accepts) = condition(random, kind, count);
        Self { directions, clauses, condition, accepts }
    }

    /// The header and the declaration.
    fn text(&self) -> String {
        let mut text = format!("s{}s; automaton random(X) {{ accept {}; start s0;\n", self.directions, self.condition);
        for (state, leaves) in self.clauses.iter().enumerate() {
            for (guard, clauses) in ["~X", "X"].into_iter().zip(leaves) {
                let moves =
                    |clause: &Clause| clause.iter().map(|(way, to)| format!(" & {way}:s{to}")).collect::<String>();
                let choices: String = clauses.iter().map(|clause| format!(" | true{}", moves(clause))).collect();
                text += &format!("s{state}: {guard} -> false{choices};\n");
            }
        }
        text + "}\n"
    }

    /// A position has a vertex, a state, and none, one or two steps of a round: meeting the state, choosing a clause.
    fn accepts(&self, set: &RegularSet) -> bool {
        let turn = |&(vertex, state, stage): &(usize, usize, Option<Option<usize>>)| {
            let clauses = &self.clauses[state][usize::from(*set.label(vertex))];
            match stage {
                None => Turn::Meet(state as u32, (vertex, state, Some(None))),
                Some(None) => Turn::Any((0..clauses.len()).map(|index| (vertex, state, Some(Some(index)))).collect()),
                Some(Some(index)) => {
                    Turn::All(clauses[index].iter().map(|&(way, to)| (set.child(vertex, way), to, None)).collect())
                }
            }
        };
        wins((0, 0, None), turn, &self.accepts)
    }

    /// Asserts that the predicate `name` of `text` holds of the sets that this accepts, or with `complement` of the rest.
    fn assert_members(&self, random: &mut Rng, text: &str, name: &str, complement: bool) -> Option<()> {
        (0..4).try_for_each(|_| {
            let set = regular_set(random, self.directions, 5);
            assert_sentence(&format!("{text}{name}({})", spelling::constant(&set)), self.accepts(&set) != complement)
        })
    }

    /// The declaration and what it compiles to; inside `None` if no automaton of that class is found.
    fn with_compiled(&self, class: Class, complement: bool, format: Format) -> Option<Option<String>> {
        let result = compiled(&format!("{} var2 X; random(X)", self.text()), class, complement, format)?;
        let is_promised = class == Class::Buchi && self.condition.starts_with("weak");
        assert!(result.is_some() || !is_promised, "{}", self.text());
        Some(result.map(|result| self.text() + &result))
    }
}

#[test]
fn membership_agrees_with_the_membership_game() {
    for_seeds(120, |random| {
        let automaton = Declared::random(random, 5);
        automaton.assert_members(random, &automaton.text(), "random", false)
    });
}

#[test]
fn an_automaton_compiles_to_its_language_or_to_the_rest() {
    for_seeds(100, |random| {
        let (automaton, complement) = (Declared::random(random, 4), random.bool());
        let class = pick(random, &[Class::Alternating, Class::Parity, Class::Buchi, Class::DeterministicParity]);
        let Some(text) = automaton.with_compiled(class, complement, Format::Automaton)? else { return Some(()) };
        automaton.assert_members(random, &text, "compiled", complement)?;
        // For a complement: the two are disjoint and cover everything.
        assert_valid(&format!("{text}all2 X: random(X) <=> {}compiled(X)", if complement { "~" } else { "" }))
    });
}

#[test]
fn an_automaton_is_equivalent_to_its_formula() {
    for_seeds(50, |random| {
        let automaton = Declared::random(random, 4);
        let text = automaton.with_compiled(Class::Alternating, false, Format::Formula)??;
        automaton.assert_members(random, &text, "compiled", false)?;
        assert_valid(&format!("{text}all2 X: random(X) <=> compiled(X)"))
    });
}
