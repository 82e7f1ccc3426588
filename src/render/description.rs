//! An automaton as a formula, with a set of nodes for each state: the easy half of Rabin's theorem.
//!
//! For a nondeterministic automaton the formula guesses a run, and says that each path which stays in it is accepting.
//!
//! For an alternating parity automaton, the nodes from which each state accepts solve a system of fixed-point
//! equations, with a block for each priority: greatest for an even one, least for an odd one, the decisive ones
//! outermost. If `G` is monotone in `X`, it holds of the greatest fixed point of `F` exactly if
//! `ex2 X: X sub F(X) & G`, and of the least exactly if `all2 X: F(X) sub X => G`. Both are again monotone in the
//! variables of the inner blocks, so all quantifiers can stand in front, and each transition is written once.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::declaration::{Declaration, Moves};
use super::expression::{Expression, Notation};
use super::guard::{Guard, Test};
use crate::budget::{Budget, Limited};
use crate::logic::machine::{Acceptance, StateIndex};

/// Saying that a run has one state at each node takes quadratic room, so larger automata get fixed points.
const MOST_RUN_STATES: usize = 100;

/// States that count alike in a parity condition, and whether they accept.
struct Level {
    accepts: bool,
    states: Vec<StateIndex>,
}

/// The definition of a predicate `name` that holds of the trees that the automaton accepts, after those it calls.
/// `None` for an alternating automaton whose condition is not a parity condition.
pub fn predicate(name: &str, automaton: &Declaration, budget: &Budget) -> Limited<Option<String>> {
    let mut taken: FxHashSet<String> = automaton.parameters.iter().cloned().chain([name.to_owned()]).collect();
    let mut fresh = |mut wanted: String| {
        while taken.contains(&wanted) {
            wanted.push('\'');
        }
        taken.insert(wanted.clone());
        wanted
    };
    let capital =
        |state: &String| state.chars().take(1).flat_map(char::to_uppercase).chain(state.chars().skip(1)).collect();
    let sets = automaton.states.iter().map(|state| fresh(capital(state))).collect();
    let [node, path, is_path, often] =
        ["x".into(), "P".into(), format!("{name}_path"), format!("{name}_often")].map(fresh);
    let writer = Writer { automaton, sets, node, path, is_path, often };
    let nondeterministic = automaton.rules.iter().flatten().all(|(_, moves)| directions(moves).is_some());
    let (helpers, body) = match levels(automaton) {
        Some(levels) if !nondeterministic || automaton.states.len() > MOST_RUN_STATES => {
            (String::new(), writer.fixed_points(&levels, budget)?)
        }
        levels if nondeterministic => (writer.helpers(), writer.run(levels, budget)?),
        _ => return Ok(None),
    };
    let parameters: Vec<_> = automaton.parameters.iter().map(|parameter| format!("var2 {parameter}")).collect();
    Ok(Some(format!("{helpers}pred {name}({}) =\n{body};\n", parameters.join(", "))))
}

/// A bit for each direction that has a move, unless two moves in one direction can be demanded together.
fn directions(moves: &Moves) -> Option<u16> {
    match moves {
        Moves::Atom((direction, _)) => Some(1 << direction),
        Moves::Or(parts) => parts.iter().try_fold(0, |all, part| Some(all | directions(part)?)),
        Moves::And(parts) => {
            parts.iter().try_fold(0, |all, part| directions(part).filter(|own| own & all == 0).map(|own| own | all))
        }
        Moves::Iff(_) | Moves::Elided => None,
    }
}

/// The levels of a parity condition, the decisive one first. Accepting and rejecting ones alternate.
fn levels(automaton: &Declaration) -> Option<Vec<Level>> {
    let listed = |listed: &[StateIndex], state| i64::from(listed.binary_search(&state).is_ok());
    let priority = |state: StateIndex| match &automaton.acceptance {
        Acceptance::MaxEven(priorities) => Some(i64::from(priorities[state])),
        Acceptance::MinEven(priorities) => Some(-i64::from(priorities[state])),
        Acceptance::Buchi(states) | Acceptance::Weak(states) => Some(1 + listed(states, state)),
        Acceptance::CoBuchi(states) => Some(listed(states, state)),
        Acceptance::Muller(_) | Acceptance::Rabin(_) | Acceptance::Streett(_) => None,
    };
    let ranked = (0..automaton.states.len()).map(|state| Some((Reverse(priority(state)?), state)));
    let mut ranked: Vec<_> = ranked.collect::<Option<_>>()?;
    ranked.sort_unstable();
    let accepts = |&(Reverse(priority), _): &(Reverse<i64>, StateIndex)| priority % 2 == 0;
    let groups = ranked.chunk_by(|a, b| accepts(a) == accepts(b));
    let levels = groups
        .map(|group| Level { accepts: accepts(&group[0]), states: group.iter().map(|&(_, state)| state).collect() });
    Some(levels.collect())
}

/// The automaton, and the names that the formula uses.
struct Writer<'a> {
    automaton: &'a Declaration,
    /// For each state.
    sets: Vec<String>,
    node: String,
    path: String,
    is_path: String,
    often: String,
}

impl Writer<'_> {
    fn joined(&self, states: impl IntoIterator<Item = StateIndex>, separator: &str) -> String {
        states.into_iter().map(|state| &*self.sets[state]).collect::<Vec<_>>().join(separator)
    }

    /// Says that a rule of `state` applies at the node, and that its moves lead into the sets of their states.
    fn transition(&self, state: StateIndex, budget: &Budget) -> Limited<String> {
        let Self { automaton, node, .. } = self;
        let rule = |(guard, moves): &(Guard, Moves)| {
            let guard = guard.map(&|test| match *test {
                Test::Member { variable, inside } => {
                    format!("{node} {} {}", if inside { "in" } else { "notin" }, automaton.variables[variable])
                }
                Test::Way { .. } => unreachable!("the parameters of a declaration are sets"),
            });
            Expression::and([guard, moves.map(&|&(direction, to)| format!("{node}.{direction} in {}", self.sets[to]))])
        };
        let text = Expression::or(automaton.rules[state].iter().map(rule)).text(Notation::Input, &String::clone);
        budget.spend(text.len() / 4).map(|()| text)
    }

    fn fixed_points(&self, levels: &[Level], budget: &Budget) -> Limited<String> {
        let (node, mut text) =
            (&self.node, "  # The nodes from which each state accepts, as nested fixed points.\n".to_owned());
        for Level { accepts, states } in levels {
            text += &format!("  {} {}:\n", if *accepts { "ex2" } else { "all2" }, self.joined(states.clone(), ", "));
        }
        for Level { accepts, states } in levels.iter().rev() {
            for (position, &state) in states.iter().enumerate() {
                let mut sides = [format!("{node} in {}", self.sets[state]), self.transition(state, budget)?];
                sides.rotate_left(usize::from(!accepts));
                let next = match (position + 1 < states.len(), accepts) {
                    (true, _) => "&",
                    (false, true) => "& (",
                    (false, false) => "=> (",
                };
                text += &format!("    (all1 {node}: {}) {next}\n", sides.join(" => "));
            }
        }
        Ok(format!("{text}    root in {}{}", self.sets[self.automaton.start], ")".repeat(levels.len())))
    }

    fn helpers(&self) -> String {
        let successors: Vec<_> =
            (0..self.automaton.directions).map(|direction| format!("x.{direction} in P")).collect();
        format!(
            "pred {}(var2 P) =\n  root in P & (all1 x: x in P => {}) & (all1 x, y: x in P & y in P => x <= y | y <= x);\n\
             pred {}(var2 P, var2 S) = all1 x: x in P => (ex1 y: x < y & y in P & y in S);\n",
            self.is_path,
            successors.join(" | "),
            self.often
        )
    }

    fn run(&self, levels: Option<Vec<Level>>, budget: &Budget) -> Limited<String> {
        let Self { automaton, sets, node, path, is_path, .. } = self;
        let mut text = format!("  ex2 {}:\n    # A run.\n    root in {}\n", sets.join(", "), sets[automaton.start]);
        for (state, set) in sets.iter().enumerate().skip(1) {
            budget.spend(state)?;
            let earlier = if state == 1 { sets[0].clone() } else { format!("({})", self.joined(0..state, " union ")) };
            text += &format!("    & empty({set} inter {earlier})\n");
        }
        for (state, set) in sets.iter().enumerate() {
            text += &format!("    & (all1 {node}: {node} in {set} => {})\n", self.transition(state, budget)?);
        }
        let (run, accepting) = (sets.join(" union "), self.accepting(levels).text(Notation::Input, &String::clone));
        text += "    # Each path that stays in it is accepting.\n";
        Ok(format!("{text}    & (all2 {path}: {is_path}({path}) & {path} sub {run} =>\n        {accepting})"))
    }

    /// Says that the path meets `states` infinitely often, or without `sign` that it does not.
    fn meets(&self, states: &[StateIndex], sign: bool) -> Expression<String> {
        match states {
            [] if sign => Expression::or([]),
            [] => Expression::and([]),
            _ => {
                let (negation, set) = (if sign { "" } else { "~" }, self.joined(states.to_vec(), " union "));
                Expression::Atom(format!("{negation}{}({}, {set})", self.often, self.path))
            }
        }
    }

    fn accepting(&self, levels: Option<Vec<Level>>) -> Expression<String> {
        let exactly = |listed: &Vec<StateIndex>| {
            let others: Vec<_> = (0..self.sets.len()).filter(|state| !listed.contains(state)).collect();
            Expression::and(listed.iter().map(|&state| self.meets(&[state], true)).chain([self.meets(&others, false)]))
        };
        let pair =
            |[first, second]: &[Vec<StateIndex>; 2], sign: bool| [self.meets(first, sign), self.meets(second, !sign)];
        match &self.automaton.acceptance {
            Acceptance::Muller(sets) => Expression::or(sets.iter().map(exactly)),
            Acceptance::Rabin(pairs) => Expression::or(pairs.iter().map(|sets| Expression::and(pair(sets, true)))),
            Acceptance::Streett(pairs) => Expression::and(pairs.iter().map(|sets| Expression::or(pair(sets, false)))),
            _ => {
                let mut levels = levels.into_iter().flatten().rev();
                let last = if levels.next().is_some_and(|level| level.accepts) {
                    Expression::and([])
                } else {
                    Expression::or([])
                };
                levels.fold(last, |rest, Level { accepts, states }| {
                    let parts = [self.meets(&states, accepts), rest];
                    if accepts { Expression::or(parts) } else { Expression::and(parts) }
                })
            }
        }
    }
}
