//! A deterministic automaton on finite trees or words as a table and as a picture.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::parity::guard_text;
use super::terms::{Fan, arrow_label};
use super::writer::{GUARD_TESTS, Writer};
use crate::automata::finite::listing::{ListedTransition, Listing, SINKS};
use crate::budget::Limited;
use crate::diagram::Diagram;
use crate::explain::document::{Block, Figure, Table, enumerated};
use crate::explain::symbols::{OPERAND, indexed};
use crate::render::graph::{Edge, Graph, Node, Shape};
use crate::render::guard::{Guard, Letters};
use crate::render::style::counted;

const WORK: u64 = 400_000;

/// The states that a diagram leads to, each with its guard, without the rejecting sink.
type Outcomes = Vec<(usize, Guard)>;

/// A listing with guards in place of diagrams.
struct Rules {
    initial: Outcomes,
    /// For each state, the truth values on which it accepts.
    acceptance: Vec<Option<Guard>>,
    transitions: Vec<Transition>,
}

struct Transition {
    /// For the state before a letter, or for each of two children: the states that will do.
    sources: Vec<Vec<usize>>,
    guard: Guard,
    target: usize,
}

/// Joins the transitions that differ only in one child.
fn merged(transitions: Vec<Transition>, child: usize) -> Vec<Transition> {
    let mut groups = IndexMap::<_, Vec<usize>, FxBuildHasher>::default();
    for Transition { mut sources, guard, target } in transitions {
        let own = std::mem::take(&mut sources[child]);
        groups.entry((sources, guard, target)).or_default().extend(own);
    }
    let transition = |((mut sources, guard, target), own): ((Vec<_>, _, _), _)| {
        sources[child] = own;
        Transition { sources, guard, target }
    };
    groups.into_iter().map(transition).collect()
}

impl Rules {
    /// Whether these are all the states but the sinks, and more than one.
    fn is_any(&self, states: &[usize]) -> bool {
        states.len() > 1 && states.len() + SINKS == self.acceptance.len()
    }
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
    fn rules(&self, listing: &Listing) -> Limited<Rules> {
        let mut letters = Letters::new(self.directions, &self.budget);
        let mut outcomes = |root: Diagram| -> Limited<Outcomes> {
            let outcome = |state: usize| {
                self.budget.spend(20)?;
                let set = letters.reaching(&listing.diagrams, root, |leaf| leaf.index() == state)?;
                Ok((state, letters.guard(set, set, GUARD_TESTS)?))
            };
            listing.targets(root).into_iter().filter(|&state| state != 0).map(outcome).collect()
        };
        let mut rules = Rules { initial: outcomes(listing.initial)?, acceptance: Vec::new(), transitions: Vec::new() };
        for state in &listing.states {
            rules.acceptance.push(outcomes(state.acceptance)?.pop().map(|outcome| outcome.1));
        }
        for ListedTransition { sources, root } in &listing.transitions {
            let sources: Vec<_> = sources.iter().map(|&source| vec![source]).collect();
            let transition = |(target, guard)| Transition { sources: sources.clone(), guard, target };
            rules.transitions.extend(outcomes(*root)?.into_iter().map(transition));
        }
        if self.directions > 1 {
            rules.transitions = merged(merged(rules.transitions, 1), 0);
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
            "{start} {}. It accepts in {}. There are two sinks, states that are never left: ⊥ rejects, and ⊤ \
             accepts. What is not listed leads to ⊥.{joins}",
            if initial.is_empty() { "⊥" } else { &initial },
            enumerated(accepting),
        );
        let listed = |states: &Vec<usize>| match rules.is_any(states) {
            true => "any".to_owned(),
            false => states.iter().map(|&state| name(state)).collect::<Vec<_>>().join(", "),
        };
        let row = |Transition { sources, guard, target }: &Transition| {
            sources.iter().map(listed).chain([guard_text(wording, guard), name(*target)]).map(Into::into).collect()
        };
        let (head, caption) = match self.directions {
            1 => (vec!["state", "on a letter with", "next state"], "The word is read from position 0 on."),
            _ => (
                vec!["left child", "right child", "on a letter with", "state"],
                "The tree is read from the leaves up. Each box is a rule. The arrows into it come from the states that \
                 the left and the right child may have; without such an arrow, any will do. If the letter fits too, \
                 the node gets the state that the box points to. The root must get a double circle.",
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
        for Transition { sources, guard, target } in &rules.transitions {
            let (to, guard) = (node(&mut graph, *target), guard_text(wording, guard));
            if let [before] = &sources[..] {
                let from = node(&mut graph, before[0]);
                graph.edges.push(Edge::new(from, to, &guard));
                continue;
            }
            let join = graph.add(Node::new(Shape::Box, &guard));
            for state in SINKS..count {
                let children = (0..).zip(sources).filter(|(_, own)| own.contains(&state) && !rules.is_any(own));
                let children = Vec::from_iter(children.map(|(child, _): (u8, _)| child));
                if !children.is_empty() {
                    let from = node(&mut graph, state);
                    graph.edges.push(Edge::new(from, join, &arrow_label(&children, Fan::All, 2)));
                }
            }
            graph.edges.push(Edge::new(join, to, ""));
        }
        graph
    }
}
