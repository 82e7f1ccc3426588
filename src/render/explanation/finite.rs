//! A deterministic automaton on finite trees or words as a table and as a picture.

use std::collections::BTreeSet;

use super::Writer;
use super::document::{Block, Figure, Table, enumerated, indexed};
use super::parity::{OPERAND, guard_text};
use crate::automata::finite::listing::{Listing, SINKS};
use crate::budget::Limited;
use crate::diagram::Diagram;
use crate::render::graph::{Edge, Graph, Node, Shape};
use crate::render::guard::{Guard, Letters};
use crate::render::style::counted;

const WORK: u64 = 400_000;

/// The states that a diagram leads to, each with its guard, without the rejecting sink.
type Outcomes = Vec<(usize, Guard)>;

/// A listing with guards in place of diagrams.
struct Rules<'a> {
    initial: Outcomes,
    /// For each state, the truth values on which it accepts.
    acceptance: Vec<Option<Guard>>,
    transitions: Vec<(&'a [usize], usize, Guard)>,
}

fn state_name(letter: char, state: usize) -> String {
    state.checked_sub(SINKS).map_or_else(|| ["⊥", "⊤"][state].to_owned(), |index| indexed(letter, index))
}

pub fn description(states: usize, directions: u8) -> String {
    let kind = if directions == 1 { "automaton on finite words" } else { "bottom-up automaton on finite trees" };
    format!("a deterministic {kind} with {} besides the sinks", counted(states, "state"))
}

/// The table of what each state of a projection stands for.
pub fn subsets(letter: char, subsets: &[BTreeSet<usize>], most: usize) -> Block {
    let row = |(state, subset): (usize, &BTreeSet<usize>)| {
        let members: Vec<_> = subset.iter().map(|&member| state_name(OPERAND, member)).collect();
        vec![state_name(letter, state).into(), format!("{{{}}}", members.join(", ")).into()]
    };
    Block::Table(Table::new(
        vec!["state", "stands for"],
        subsets.iter().enumerate().skip(SINKS).map(row).collect(),
        most,
    ))
}

impl Writer<'_> {
    fn rules<'l>(&self, listing: &'l Listing) -> Limited<Rules<'l>> {
        let mut letters = Letters::new(self.directions, &self.budget);
        let mut outcomes = |root: Diagram| -> Limited<Outcomes> {
            let outcome = |state: usize| {
                self.budget.spend(20)?;
                let set = letters.reaching(&listing.diagrams, root, |leaf| leaf.index() == state)?;
                Ok((state, letters.guard(set, set, super::GUARD_TESTS)?))
            };
            listing.targets(root).into_iter().filter(|&state| state != 0).map(outcome).collect()
        };
        let mut rules = Rules { initial: outcomes(listing.initial)?, acceptance: Vec::new(), transitions: Vec::new() };
        for state in &listing.states {
            rules.acceptance.push(outcomes(state.acceptance)?.pop().map(|outcome| outcome.1));
        }
        for (sources, root) in &listing.transitions {
            rules.transitions.extend(outcomes(*root)?.into_iter().map(|(state, guard)| (&sources[..], state, guard)));
        }
        Ok(rules)
    }

    /// The picture and the table, as far as the size allows.
    pub fn finite(&self, listing: Option<&Listing>, names: &[String], letter: char, picture: String) -> Vec<Block> {
        let Some(rules) = listing.and_then(|listing| self.within(WORK, || self.rules(listing))) else {
            return vec![Block::Text("It is too large to draw, or to list its transitions.".to_owned())];
        };
        let (wording, name) = (self.wording(names), |state| state_name(letter, state));
        let conditional = |state, guard: &Guard| match guard.as_constant() {
            Some(_) => name(state),
            None => format!("{} if {}", name(state), wording.guard(guard)),
        };
        let initial = enumerated(rules.initial.iter().map(|(state, guard)| conditional(*state, guard)));
        let accepting =
            rules.acceptance.iter().enumerate().filter_map(|(state, guard)| Some(conditional(state, guard.as_ref()?)));
        let (start, joins) = match self.directions {
            1 => ("It starts in", ""),
            2 => ("A subtree in which nothing is marked has the state", ""),
            _ => (
                "A subtree in which nothing is marked has the state",
                " The children of a node are joined one at a time, from the left, and the last join reads the letter.",
            ),
        };
        let text = format!(
            "{start} {}. It accepts in {}. What is not listed leads to the sink ⊥, which rejects whatever follows, as \
             the sink ⊤ accepts.{joins}",
            if initial.is_empty() { "⊥" } else { &initial },
            enumerated(accepting),
        );
        let row = |(sources, state, guard): &(&[usize], usize, Guard)| {
            let sources = sources.iter().map(|&source| name(source));
            sources.chain([guard_text(wording, guard), name(*state)]).map(Into::into).collect()
        };
        let (head, caption) = match self.directions {
            1 => (vec!["state", "on a letter with", "next state"], "The word is read from position 0 on."),
            _ => (
                vec!["left child", "right child", "on a letter with", "state"],
                "The tree is read from the leaves up. A box takes the states of a node’s children, left (0) and right \
                 (1), and gives the state of the node. The root must get a double circle.",
            ),
        };
        let graph = self.finite_graph(&rules, names, letter);
        let table = Table::new(head, rules.transitions.iter().map(row).collect(), self.rows);
        let blocks = [Block::Figure(Figure { name: picture, graph, caption: caption.to_owned() }), Block::Text(text)];
        blocks.into_iter().chain((!table.rows.is_empty()).then_some(Block::Table(table))).collect()
    }

    fn finite_graph(&self, rules: &Rules, names: &[String], letter: char) -> Graph {
        let (wording, count) = (self.wording(names), rules.acceptance.len());
        let mut graph = Graph::new(description(count - SINKS, self.directions));
        let start = graph.add(Node::new(Shape::Text, "start"));
        let mut nodes = vec![None; count];
        let mut node = |graph: &mut Graph, state: usize| {
            let shape = if rules.acceptance[state].is_some() { Shape::DoubleCircle } else { Shape::Circle };
            *nodes[state].get_or_insert_with(|| graph.add(Node::new(shape, &state_name(letter, state))))
        };
        let rejected = [(0, Guard::And(Vec::new()))];
        for (state, guard) in if rules.initial.is_empty() { &rejected[..] } else { &rules.initial } {
            let label = if guard.as_constant().is_some() { String::new() } else { wording.guard(guard) };
            let to = node(&mut graph, *state);
            graph.edges.push(Edge::new(start, to, &label));
        }
        for (sources, state, guard) in &rules.transitions {
            let from: Vec<_> = sources.iter().map(|&source| node(&mut graph, source)).collect();
            let (to, guard) = (node(&mut graph, *state), guard_text(wording, guard));
            let &[left, right] = &from[..] else {
                graph.edges.push(Edge::new(from[0], to, &guard));
                continue;
            };
            let join = graph.add(Node::new(Shape::Box, &guard));
            let inputs: &[_] = if left == right { &[(left, "0,1")] } else { &[(left, "0"), (right, "1")] };
            graph.edges.extend(inputs.iter().map(|&(from, label)| Edge::new(from, join, label)));
            graph.edges.push(Edge::new(join, to, ""));
        }
        graph
    }
}
