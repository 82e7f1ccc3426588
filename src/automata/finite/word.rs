//! Deterministic automata on finite words.
//!
//! A node variable is the first position at which its track is set, or the length of the word if there is none, and a
//! set has no member past the end. So every word stands for values, and minimal automata are canonical. The truth
//! values select the initial state.

use std::collections::VecDeque;

use super::inclusion::{Claim, Contexts};
use super::pairs::Pairs;
use super::refine::Refinement;
use super::subsets::{Member, Subsets};
use super::{ACCEPTED, Connective, Deterministic, Example, Operands, REJECTED, Signature, Signed, as_sink, sink};
use crate::automata::{Automaton, Context};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Track};

/// Refinement takes a round for each state of a chain. After this many, distances tell such states apart at once.
const MANY_ROUNDS: usize = 24;

pub struct WordAutomaton {
    pub(super) signature: Signature,
    /// Tests only truth values.
    pub(super) initial: Diagram,
    /// For each state.
    pub(super) transitions: Vec<Diagram>,
    pub(super) accepting: Vec<bool>,
    pub(super) diagrams: Diagrams,
}

impl WordAutomaton {
    /// An automaton that has only the sinks so far.
    pub(super) fn starting(signature: Signature, initial: Diagram) -> Self {
        let (transitions, accepting) = (vec![REJECTED, ACCEPTED], vec![false, true]);
        Self { signature, initial, transitions, accepting, diagrams: Diagrams::default() }
    }

    /// Builds the product breadth first, until `enough` says so of a new state's acceptance.
    fn explore_product(
        connective: Connective,
        operands: Operands<Self>,
        signature: Signature,
        budget: &Budget,
        enough: impl Fn(bool) -> bool,
    ) -> Limited<Self> {
        let mut pairs = Pairs::new(connective, operands, |automaton| &automaton.diagrams, budget);
        pairs.keeps_accepted = enough(true);
        let [a, b] = operands.map(|operand| &*operand.automaton.automaton);
        let mut product = Self::starting(signature, pairs.apply([a.initial, b.initial], 0)?);
        'explore: loop {
            while let Some(pair) = pairs.states.get(product.accepting.len() - 2) {
                let accepting = pairs.value(a.accepting[pair.parts[0].index()], b.accepting[pair.parts[1].index()]);
                product.accepting.push(accepting);
                if enough(accepting) {
                    break 'explore;
                }
            }
            let Some(&pair) = pairs.states.get(product.transitions.len() - 2) else { break };
            budget.report_states(pairs.states.len());
            let [p, q] = pair.parts.map(Diagram::index);
            product.transitions.push(pairs.apply([a.transitions[p], b.transitions[q]], 0)?);
        }
        product.diagrams = pairs.diagrams;
        Ok(product)
    }

    /// For each state, whether some values of the hidden track past the end of the word lead to acceptance. For a
    /// hidden node, those are the values that place it.
    fn accepts_after_padding(&self, negated: bool, hidden: Track) -> Vec<bool> {
        let is_node = self.signature.node(hidden).is_some();
        let mut good: Vec<bool> = self.accepting.iter().map(|&accepting| accepting != negated && !is_node).collect();
        let mut sources = vec![Vec::new(); good.len()];
        for (state, &transition) in self.transitions.iter().enumerate() {
            let [clear, set] = [false, true].map(|bit| {
                let letter = |track| if track == hidden { bit } else { self.signature.node(track).is_some() };
                self.diagrams.evaluate(transition, letter).index()
            });
            sources[clear].push(state);
            if is_node {
                good[state] = self.accepting[set] != negated;
            } else {
                sources[set].push(state);
            }
        }
        let mut pending: Vec<usize> = (0..good.len()).filter(|&state| good[state]).collect();
        while let Some(state) = pending.pop() {
            pending.extend(sources[state].iter().filter(|&&source| !std::mem::replace(&mut good[source], true)));
        }
        good
    }

    /// For each state, the length of a shortest word that changes its acceptance. Equivalent states agree on it.
    fn distances(&self, budget: &Budget) -> Limited<Vec<u64>> {
        let (states, nodes) = (self.transitions.len(), self.diagrams.nodes());
        let vertex = |part: Diagram| part.index() + if part.is_leaf() { 0 } else { states };
        let branches = (states..).zip(nodes).flat_map(|(from, node)| [(node.low, from), (node.high, from)]);
        let edges = self.transitions.iter().copied().zip(0..).chain(branches);
        let mut edges: Vec<(u32, u32)> = edges.map(|(to, from)| (vertex(to) as u32, from as u32)).collect();
        budget.spend(4 * edges.len())?;
        edges.sort_unstable();
        let mut distances = vec![0; states];
        for target in [false, true] {
            let mut distance = vec![u64::MAX; states + nodes.len()];
            let mut queue: VecDeque<usize> = (0..states).filter(|&state| self.accepting[state] == target).collect();
            queue.iter().for_each(|&state| distance[state] = 0);
            while let Some(to) = queue.pop_front() {
                budget.spend(2)?;
                let into = &edges[edges.partition_point(|edge| (edge.0 as usize) < to)..];
                for from in into.iter().take_while(|edge| edge.0 as usize == to).map(|edge| edge.1 as usize) {
                    if distance[from] == u64::MAX {
                        // Only the step from a state reads a letter.
                        distance[from] = distance[to] + u64::from(from < states);
                        if from < states { queue.push_back(from) } else { queue.push_front(from) }
                    }
                }
            }
            distances.iter_mut().zip(distance).for_each(|(own, new)| *own = new.max(*own));
        }
        Ok(distances)
    }

    /// The letters of a shortest word to `target` in an automaton built breadth first, the truth values first.
    fn letters_to(&self, target: usize) -> Vec<Vec<Track>> {
        let mut parent = vec![None; self.transitions.len().max(target + 1)];
        let mut seen = vec![false; self.diagrams.nodes().len()];
        let roots = std::iter::once((0, self.initial)).chain(self.transitions.iter().copied().enumerate().skip(2));
        for (state, root) in roots {
            let mut pending = vec![root];
            while let Some(part) = pending.pop() {
                match self.diagrams.node(part) {
                    Some(node) if !std::mem::replace(&mut seen[part.index()], true) => {
                        pending.extend([node.low, node.high])
                    }
                    Some(_) => {}
                    None => parent
                        .get_mut(part.index())
                        .into_iter()
                        .for_each(|parent| _ = parent.get_or_insert((state, root))),
                }
            }
        }
        let (mut letters, mut state) = (Vec::new(), target);
        while let Some((source, root)) = parent[state].filter(|_| state != 0) {
            letters.extend(self.diagrams.lightest_letter(root, |_| None, |leaf| leaf.index() == state));
            state = source;
        }
        letters.reverse();
        letters
    }
}

impl Contexts for WordAutomaton {
    fn diagrams(&self) -> &Diagrams {
        &self.diagrams
    }

    fn states(&self) -> usize {
        self.transitions.len()
    }

    fn premises(&self, claim: Claim, negated: bool, premises: &mut Vec<Claim>) -> bool {
        let Claim::Diagrams(states) = claim else { unreachable!("a word automaton has no lines") };
        premises.push(Claim::Diagrams(states.map(|state| self.transitions[state.index()])));
        let [small, large] = states.map(|state| self.accepting[state.index()] != negated);
        large || !small
    }
}

impl Deterministic for WordAutomaton {
    fn constant(_: u8, value: bool) -> Self {
        Self::starting(Signature { bools: 0, nodes: 0 }, sink(value))
    }

    fn truth_value(_: u8) -> Self {
        let mut diagrams = Diagrams::default();
        let initial = diagrams.branch(Track(0), REJECTED, ACCEPTED);
        Self { diagrams, ..Self::starting(Signature { bools: 1, nodes: 0 }, initial) }
    }

    fn from_alternating(automaton: &Automaton, nodes: usize, budget: &Budget) -> Limited<Self> {
        super::word_forward::determinise(automaton, nodes, budget)
    }

    fn product(
        connective: Connective,
        operands: Operands<Self>,
        signature: Signature,
        budget: &Budget,
    ) -> Limited<Self> {
        Self::explore_product(connective, operands, signature, budget, |_| false)
    }

    fn project(operand: &Signed<Self>, variable: Track, context: Context) -> Limited<Self> {
        let (source, negated, budget) = (&*operand.automaton, operand.negated, context.budget);
        let is_node = source.signature.node(variable).is_some();
        let padded = source.accepts_after_padding(negated, variable);
        let accepts = |member: &Member| match member.is_placed() && is_node {
            true => source.accepting[member.diagram().index()] != negated,
            false => padded[member.diagram().index()],
        };
        let mut subsets = Subsets::new(source, negated, variable, true, context);
        let start = subsets.open(0);
        subsets.push(source.initial, !is_node);
        let mut result = Self::starting(source.signature.without(variable), subsets.close(start)?);
        let mut members = Vec::new();
        while result.transitions.len() < subsets.state_count() {
            budget.report_states(subsets.state_count());
            subsets.state(result.transitions.len()).1.clone_into(&mut members);
            result.accepting.push(members.iter().any(accepts));
            let start = subsets.open(0);
            for member in &members {
                subsets.push(source.transitions[member.diagram().index()], member.is_placed());
            }
            result.transitions.push(subsets.close(start)?);
        }
        result.diagrams = subsets.diagrams;
        Ok(result)
    }

    fn minimise(mut self, budget: &Budget) -> Limited<Self> {
        self.diagrams.freeze();
        let classes = self.accepting.iter().map(|&accepting| accepting.into()).collect();
        let mut refinement = Refinement::new(&self.diagrams, classes, budget);
        for round in 0.. {
            if round == MANY_ROUNDS {
                refinement.split(&self.distances(budget)?)?;
            }
            if refinement.is_discrete() {
                return Ok(self);
            }
            refinement.rename()?;
            let signatures: Vec<u64> =
                self.transitions.iter().map(|&root| refinement.image(root).bits().into()).collect();
            if !refinement.split(&signatures)? {
                break;
            }
        }
        let mut quotient = refinement.quotient();
        let states = std::mem::take(&mut quotient.representatives);
        let initial = quotient.copy(self.initial);
        let transitions = states.iter().map(|&state| quotient.copy(self.transitions[state])).collect();
        let accepting = states.iter().map(|&state| self.accepting[state]).collect();
        quotient.diagrams.freeze();
        Ok(Self { signature: self.signature, initial, transitions, accepting, diagrams: quotient.diagrams })
    }

    fn example(operands: Operands<Self>, signature: Signature, budget: &Budget) -> Limited<Option<Example>> {
        let product = Self::explore_product(Connective::AND, operands, signature, budget, |accepting| accepting)?;
        let last = product.accepting.len() - 1;
        if last < 2 || !product.accepting[last] {
            return Ok(None);
        }
        let mut letters = product.letters_to(last);
        let truths = letters.remove(0);
        let mut missing = vec![true; signature.nodes];
        letters.push((0..signature.nodes).map(|index| signature.node_track(index)).collect());
        for letter in &mut letters {
            letter.retain(|&track| signature.node(track).is_none_or(|index| std::mem::take(&mut missing[index])));
        }
        letters[0].splice(0..0, truths);
        letters.push(Vec::new());
        let last = letters.len() as u32 - 1;
        Ok(Some(Example::new(1, letters, (1..=last).chain([last]).collect())))
    }

    fn accepts(&self, input: &Example) -> bool {
        let read = |root, vertex| self.diagrams.evaluate(root, |track| input.label(vertex).contains(&track));
        // The vertices of a finite word are its positions.
        let end =
            (0..input.len()).fold(read(self.initial, 0), |state, vertex| read(self.transitions[state.index()], vertex));
        self.accepting[end.index()]
    }

    fn as_constant(&self) -> Option<bool> {
        as_sink(self.initial)
    }

    fn state_count(&self) -> usize {
        self.transitions.len()
    }

    fn volume(&self) -> usize {
        self.diagrams.nodes().len() + self.transitions.len()
    }
}
