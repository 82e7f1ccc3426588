//! The automaton on trees, and its run.

use super::shape::{Nodes, Shape};
use super::table::{Line, NO_LINE, Table};
use crate::automata::finite::shared::{
    ACCEPTED, Example, INFINITE_INPUT, PerSink, REJECTED, Signature, as_sink, is_blank, state_after_sinks,
};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Track};

pub struct TreeAutomaton {
    pub(super) directions: u8,
    pub(super) signature: Signature,
    /// The state of a blank subtree.
    pub(in crate::automata::finite) initial: Diagram,
    pub(in crate::automata::finite) states: Vec<TreeState>,
    pub(in crate::automata::finite) table: Table,
    pub(in crate::automata::finite) diagrams: Diagrams,
    /// Only minimisation reads this, and it leaves none.
    pub(super) entrances: Entrances,
}

/// The sinks have no lines, since the parent of a sink is in that sink. They also stand for subtrees of any shape.
#[derive(Clone, Copy)]
pub struct TreeState {
    pub shape: Shape,
    /// How it behaves as a left child.
    pub row: Line,
    /// How it behaves as a right child, which a partial state never is.
    pub column: Line,
    /// A sink for each value of the truth values; the rejecting one unless the state can be that of a whole tree.
    pub acceptance: Diagram,
}

/// For each sink, the least sets of node variables that a subtree in it can have.
#[derive(Default)]
pub struct Entrances(PerSink<Vec<Nodes>>);

impl Entrances {
    /// Records that a subtree with these node variables is in the sink that `accepts` or not.
    pub fn note(&mut self, accepts: bool, nodes: Nodes) {
        let least = &mut self.0[accepts];
        if !least.iter().any(|other| other.is_subset(nodes)) {
            least.retain(|&other| !nodes.is_subset(other));
            least.push(nodes);
        }
    }

    pub fn note_all(&mut self, sinks_met: PerSink<bool>, nodes: Nodes) {
        for accepts in [false, true] {
            if sinks_met[accepts] {
                self.note(accepts, nodes);
            }
        }
    }

    /// Whether a subtree in the sink can stand beside one with these node variables.
    pub fn fits_beside(&self, accepts: bool, nodes: Nodes) -> bool {
        self.0[accepts].iter().any(|other| other.is_disjoint(nodes))
    }
}

impl TreeAutomaton {
    /// An automaton that has only the sinks so far.
    pub(super) fn starting(directions: u8, signature: Signature, initial: Diagram) -> Self {
        let sink = |acceptance| TreeState { shape: Shape::default(), row: NO_LINE, column: NO_LINE, acceptance };
        Self {
            directions,
            signature,
            initial,
            states: vec![sink(REJECTED), sink(ACCEPTED)],
            table: Table::default(),
            diagrams: Diagrams::default(),
            entrances: Entrances::default(),
        }
    }

    /// Accepts when its only variable, a truth value, is true. It has a state for each number of joins.
    pub(super) fn of_truth_value(directions: u8, budget: &Budget) -> Limited<Self> {
        let mut automaton = Self::starting(directions, Signature { bools: 1, nodes: 0 }, state_after_sinks(0)?);
        let acceptance = automaton.diagrams.branch(Track(0), REJECTED, ACCEPTED);
        let column = automaton.table.add_empty_column(Nodes::NONE, budget)?;
        for joins in 0..directions - 1 {
            let shape = Shape { nodes: Nodes::NONE, joins };
            let joined = |_, child| state_after_sinks(shape.join(child, directions).joins.into());
            let row = automaton.table.add_row(shape, budget, joined)?;
            automaton.states.push(if shape.is_partial() {
                TreeState { shape, row, column: NO_LINE, acceptance: REJECTED }
            } else {
                TreeState { shape, row, column, acceptance }
            });
        }
        Ok(automaton)
    }

    /// The shape of a whole tree.
    pub(in crate::automata::finite) fn whole(&self) -> Limited<Shape> {
        Shape::whole(self.signature)
    }

    /// The transition for two states that can be joined.
    fn transition(&self, left: Diagram, right: Diagram) -> Diagram {
        if let Some(sink) = [left, right].into_iter().find(|&state| as_sink(state).is_some()) {
            return sink;
        }
        let (row, column) = (self.states[left.index()].row, self.states[right.index()].column);
        self.table.row(row).get(column).expect("each node variable occurs once")
    }

    /// The leaf that the letter at a vertex leads to.
    pub(super) fn read(&self, diagram: Diagram, input: &Example, vertex: usize) -> Diagram {
        self.diagrams.evaluate(diagram, |track| input.label(vertex).contains(&track))
    }

    /// The state of a tree.
    pub(super) fn run(&self, input: &Example) -> Limited<Diagram> {
        let mut states = vec![Diagram::NONE; input.len()];
        let mut path = vec![0];
        while let Some(&vertex) = path.last() {
            // Such a path has gone round a cycle, and in a finite tree only the blank vertex lies on one.
            if path.len() > input.len() {
                return Err(INFINITE_INPUT);
            }
            let children = || input.children(vertex).iter().map(|&child| child as usize);
            if is_blank(input, vertex) {
                states[vertex] = self.initial;
            } else if let Some(child) = children().find(|&child| states[child] == Diagram::NONE) {
                path.push(child);
                continue;
            } else {
                let joined = children().map(|child| states[child]).reduce(|left, right| self.transition(left, right));
                states[vertex] = self.read(joined.expect("a node has children"), input, vertex);
            }
            path.pop();
        }
        Ok(states[0])
    }
}
