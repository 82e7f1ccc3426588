//! An automaton on infinite trees as a table and as a picture.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::terms::{Fan, arrow_label};
use super::writer::{GUARD_TESTS, Writer};
use crate::automata::alternation::account::Meaning;
use crate::automata::{Move, State};
use crate::explain::data::Parity;
use crate::explain::document::{Block, Cell, Figure, Table};
use crate::explain::symbols::indexed;
use crate::game::Player;
use crate::render::graph::{Edge, Graph, Node, Shape};
use crate::render::guard::{Guard, Wording};
use crate::render::style::{counted, excerpt};
use crate::render::view::View;

const MOST_STATES: usize = 150;
const VIEW_WORK: u64 = 400_000;

/// How to write the parts of one automaton.
#[derive(Clone, Copy)]
pub struct Lettering<'a> {
    pub wording: Wording<'a>,
    pub letter: char,
    /// Whether moves show their priorities.
    pub priorities: bool,
}

impl Lettering<'_> {
    pub fn state(&self, state: State) -> String {
        indexed(self.letter, state.index())
    }

    pub fn step(&self, step: Move) -> String {
        let direction = if self.wording.directions > 1 { format!("{}:", step.direction()) } else { String::new() };
        let priority = if self.priorities { format!("[{}]", step.priority().0) } else { String::new() };
        format!("{direction}{}{priority}", self.state(step.state()))
    }

    /// The box of a transition. One without moves has accepted.
    pub fn transition(&self, guard: &Guard, clause: &[Move]) -> Node {
        let text = guard_text(self.wording, guard);
        match clause {
            [] => Node::new(Shape::Box, &format!("{text} ✓")),
            _ => Node::new(Shape::Box, &text),
        }
    }

    /// The arrows of a transition. Moves that differ only in direction share one.
    pub fn arrows(
        &self,
        from: usize,
        (clause, fan): (&[Move], Fan),
        node: impl Fn(State) -> Option<usize>,
        taken: Option<Move>,
    ) -> Vec<Edge> {
        let key = |step: &Move| (step.state(), self.priorities.then_some(step.priority().0), Some(*step) == taken);
        let arrow = |step: &Move| {
            let own = clause.iter().filter(|other| key(other) == key(step));
            let label = arrow_label(&Vec::from_iter(own.map(|other| other.direction())), fan, self.wording.directions);
            let (state, priority, taken) = key(step);
            let edge = Edge::new(from, node(state)?, &label);
            Some(Edge { priority, strategy: taken.then_some(Player::Odd), ..edge })
        };
        let (mut drawn, mut arrows) = (BTreeSet::new(), Vec::new());
        for step in clause {
            if drawn.insert(key(step)) {
                arrows.extend(arrow(step));
            }
        }
        arrows
    }
}

pub fn guard_text(wording: Wording, guard: &Guard) -> String {
    if guard.as_constant() == Some(true) { "any".to_owned() } else { wording.guard(guard) }
}

/// What kind of automaton it is, and how large.
pub fn description(parity: &Parity) -> String {
    let mode = if parity.nondeterministic { "nondeterministic" } else { "alternating" };
    let states = counted(parity.states, "state");
    let range = parity.priorities.first().zip(parity.priorities.last()).map(|(least, most)| (least.0, most.0));
    match range.filter(|_| parity.accepting.is_none()) {
        None => format!("a weak {mode} automaton with {states}"),
        Some((1, 2)) => format!("a{} {mode} Büchi automaton with {states}", article(mode)),
        Some((least, most)) if least == most => format!("a{} {mode} parity automaton with {states}", article(mode)),
        Some((least, most)) => {
            format!("a{} {mode} parity automaton with {states} and priorities {least} to {most}", article(mode))
        }
    }
}

fn article(word: &str) -> &'static str {
    if word.starts_with('a') { "n" } else { "" }
}

/// An automaton to present.
pub struct Subject<'a> {
    pub parity: &'a Parity,
    pub names: &'a [String],
    pub letter: char,
    /// For the first states, or none.
    pub meanings: &'a [Meaning],
    /// The name of its picture.
    pub picture: String,
}

impl Writer<'_> {
    pub fn view(&self, parity: &Parity, work: u64) -> Option<View> {
        let automaton = parity.automaton.as_ref()?;
        self.within(work, || View::of(automaton, GUARD_TESTS, &self.budget))
    }

    /// The picture and the table, as far as the size allows.
    pub fn parity(&self, subject: Subject) -> Vec<Block> {
        let Subject { parity, names, letter, meanings, picture } = subject;
        let lettering = Lettering { wording: self.wording(names), letter, priorities: parity.accepting.is_none() };
        let view = (parity.states <= MOST_STATES).then(|| self.view(parity, VIEW_WORK)).flatten();
        let accepts = |state: usize| parity.accepting.as_ref().is_some_and(|accepting| accepting[state]);
        let mut rows = Vec::new();
        for state in 0..view.as_ref().map_or(meanings.len(), |view| view.rules.len()) {
            let name = indexed(letter, state) + if accepts(state) { " accepting" } else { "" };
            let mut first = Some([name.into(), meanings.get(state).cloned().map_or("".into(), Cell::Meaning)]);
            let mut add = |guard: String, moves: String| {
                let [name, meaning] = first.take().unwrap_or(["".into(), "".into()]);
                rows.push(vec![name, meaning, guard.into(), moves.into()]);
            };
            match view.as_ref().map(|view| &view.rules[state]) {
                None => add(String::new(), String::new()),
                Some(rules) if rules.is_empty() => add("any".to_owned(), "false".to_owned()),
                Some(rules) => {
                    for rule in rules {
                        let moves = rule.moves().text(lettering.wording.notation, &|&(_, step)| lettering.step(step));
                        add(guard_text(lettering.wording, &rule.guard), excerpt(&moves, 400));
                    }
                }
            }
        }
        let first = match view {
            None => Block::Text("It is too large to draw, or to list its transitions.".to_owned()),
            Some(view) => {
                let graph = graph(description(parity), &view, lettering, accepts);
                Block::Figure(Figure { name: picture, graph, caption: caption(lettering) })
            }
        };
        let head = vec!["state", "stands for", "on a letter with", "moves"];
        [first].into_iter().chain((!rows.is_empty()).then(|| Block::Table(Table::new(head, rows, self.rows)))).collect()
    }
}

fn graph(title: String, view: &View, lettering: Lettering, accepts: impl Fn(usize) -> bool) -> Graph {
    let mut graph = Graph::starting(title);
    for state in 0..view.rules.len() {
        let shape = if accepts(state) { Shape::DoubleCircle } else { Shape::Circle };
        graph.add(Node::new(shape, &indexed(lettering.letter, state)));
    }
    for (state, rules) in view.rules.iter().enumerate() {
        for rule in rules {
            // Single moves that differ only in direction are drawn as one, with a choice of direction.
            let mut singles = IndexMap::<_, Vec<Move>, FxBuildHasher>::default();
            let (single, others): (Vec<_>, Vec<_>) = rule.clauses.iter().partition(|clause| clause.len() == 1);
            for &step in single.into_iter().flatten() {
                singles.entry((step.state(), step.priority())).or_default().push(step);
            }
            for (moves, fan) in
                others.into_iter().map(|own| (own, Fan::All)).chain(singles.values().map(|own| (own, Fan::Any)))
            {
                let transition = graph.add(lettering.transition(&rule.guard, moves));
                graph.edges.push(Edge::new(state + 1, transition, ""));
                graph.edges.extend(lettering.arrows(transition, (moves, fan), |state| Some(state.index() + 1), None));
            }
        }
    }
    graph
}

fn caption(lettering: Lettering) -> String {
    let arrows = match lettering.wording.directions {
        1 => "each arrow from that box sends a state to the next position",
        _ => "each arrow from that box sends a state to the child that it names",
    };
    let acceptance = match lettering.priorities {
        true => "The discs are priorities: the highest that an endless trace meets again and again must be even.",
        false => "An endless trace must from some point on stay among the double circles.",
    };
    format!(
        "In a state, the automaton picks a box that fits the letter, and {arrows}. A box with ✓ accepts. {acceptance}"
    )
}
