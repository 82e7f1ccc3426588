//! Minimising an automaton on words, by [refinement](crate::automata::finite::shared::refine).
//!
//! Refinement takes a round for each state of a chain, such as the one that counts to a constant position. So after
//! many rounds the states are told apart at once, by how far each is from a change of acceptance.

use std::collections::VecDeque;

use super::automaton::WordAutomaton;
use crate::automata::Context;
use crate::automata::finite::shared::refine::Refinement;
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;

pub fn minimise(mut old: WordAutomaton, context: Context) -> Limited<WordAutomaton> {
    old.diagrams.freeze();
    let classes = old.accepting.iter().map(|&accepting| accepting.into()).collect();
    let mut refinement = Refinement::new(&old.diagrams, classes, context);
    for round in 0.. {
        if round == context.thresholds().rounds_before_distances {
            refinement.split(&distances_to_change(&old, context.budget)?)?;
        }
        if refinement.is_discrete() {
            return Ok(old);
        }
        refinement.rename()?;
        let behaviours: Vec<Diagram> = old.transitions.iter().map(|&root| refinement.image(root)).collect();
        let has_split = refinement.split(&behaviours)?;
        if !has_split {
            break;
        }
    }
    let (mut quotient, representatives) = refinement.quotient();
    let initial = quotient.copy(old.initial);
    let transitions = representatives.iter().map(|&state| quotient.copy(old.transitions[state])).collect();
    let accepting = representatives.iter().map(|&state| old.accepting[state]).collect();
    Ok(WordAutomaton { signature: old.signature, initial, transitions, accepting, diagrams: quotient.finish() })
}

/// The distance to what no word leads to.
const NEVER: u64 = u64::MAX;

/// For each state, the length of a shortest word that changes its acceptance. Equivalent states agree on it.
fn distances_to_change(automaton: &WordAutomaton, budget: &Budget) -> Limited<Vec<u64>> {
    let graph = Graph::of(automaton, budget)?;
    let to_rejecting = graph.distances_to(|state| !automaton.accepting[state], budget)?;
    let to_accepting = graph.distances_to(|state| automaton.accepting[state], budget)?;
    let distance = |state: usize| if automaton.accepting[state] { to_rejecting[state] } else { to_accepting[state] };
    Ok((0..graph.states).map(distance).collect())
}

/// The states and then the nodes of the diagrams, as the vertices of one graph. A store's capacity keeps their numbers
/// within 32 bits.
struct Graph {
    states: usize,
    vertices: usize,
    /// In order, so that those into one vertex stand together.
    edges: Vec<Edge>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    to: u32,
    from: u32,
}

impl Graph {
    fn of(automaton: &WordAutomaton, budget: &Budget) -> Limited<Self> {
        let (states, nodes) = (automaton.transitions.len(), automaton.diagrams.nodes());
        let edge = |from: usize, to: Diagram| {
            let to = if to.is_leaf() { to.index() } else { states + to.index() };
            Edge { to: to as u32, from: from as u32 }
        };
        let mut edges = Vec::with_capacity(states + 2 * nodes.len());
        for (state, &transition) in automaton.transitions.iter().enumerate() {
            edges.push(edge(state, transition));
        }
        for (vertex, node) in (states..).zip(nodes) {
            edges.extend([edge(vertex, node.low), edge(vertex, node.high)]);
        }
        budget.spend(4 * edges.len())?;
        edges.sort_unstable();
        Ok(Self { states, vertices: states + nodes.len(), edges })
    }

    fn predecessors(&self, vertex: usize) -> impl Iterator<Item = usize> {
        let first = self.edges.partition_point(|edge| (edge.to as usize) < vertex);
        self.edges[first..].iter().take_while(move |edge| edge.to as usize == vertex).map(|edge| edge.from as usize)
    }

    /// For each vertex, the fewest letters that lead to a target state. The search goes backwards, nearest first.
    fn distances_to(&self, is_target: impl Fn(usize) -> bool, budget: &Budget) -> Limited<Vec<u64>> {
        let mut distance = vec![NEVER; self.vertices];
        let mut queue: VecDeque<usize> = (0..self.states).filter(|&state| is_target(state)).collect();
        for &target in &queue {
            distance[target] = 0;
        }
        while let Some(to) = queue.pop_front() {
            budget.spend(2)?;
            for from in self.predecessors(to) {
                if distance[from] != NEVER {
                    continue;
                }
                // Only the step from a state reads a letter.
                if from < self.states {
                    distance[from] = distance[to] + 1;
                    queue.push_back(from);
                } else {
                    distance[from] = distance[to];
                    queue.push_front(from);
                }
            }
        }
        Ok(distance)
    }
}
