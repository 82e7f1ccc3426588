//! Deterministic bottom-up automata on finite trees.
//!
//! The initial state is that of a subtree with every track clear. A node variable is a singleton, and the automaton is
//! only ever run on trees that have it exactly once: each state knows which node variables its subtree has, two
//! children never have the same, and no transition tests one that a child has. So with `k` node variables there are
//! `3^k` kinds of pairs in place of `4^k`, and no states for ill-formed input. The truth values are read at the root.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::table::{Line, NO_LINE, Nodes, Sort, Table};
use super::{ACCEPTED, Connective, Deterministic, Example, Operands, REJECTED, Signature, Signed, as_sink, sink};
use crate::automata::{Automaton, Context};
use crate::budget::{Budget, Exhausted, Limited};
use crate::diagram::{Diagram, Diagrams, Track};

#[derive(Clone, Copy)]
pub(super) struct TreeState {
    pub sort: Sort,
    pub row: Line,
    pub column: Line,
    /// A sink for each value of the truth values; the rejecting one unless the state can be that of a whole tree.
    pub acceptance: Diagram,
}

pub struct TreeAutomaton {
    pub(super) directions: u8,
    pub(super) signature: Signature,
    pub(super) initial: Diagram,
    /// The sinks have no lines: a parent of a sink is in that sink.
    pub(super) states: Vec<TreeState>,
    pub(super) table: Table,
    pub(super) diagrams: Diagrams,
    /// For each sink, the least sets of node variables that a subtree in it can have. Only minimisation reads this.
    pub(super) entrances: Entrances,
}

#[derive(Default)]
pub(super) struct Entrances(pub [Vec<Nodes>; 2]);

impl Entrances {
    pub fn note(&mut self, sink: bool, seen: Nodes) {
        let least = &mut self.0[usize::from(sink)];
        if !least.iter().any(|&other| other & !seen == 0) {
            least.retain(|&other| seen & !other != 0);
            least.push(seen);
        }
    }

    pub fn note_all(&mut self, sinks: [bool; 2], seen: Nodes) {
        [false, true].into_iter().filter(|&sink| sinks[usize::from(sink)]).for_each(|sink| self.note(sink, seen));
    }
}

/// The sorts met in a construction, numbered.
pub(super) type Sorts = IndexSet<Sort, FxBuildHasher>;

impl Signature {
    /// The sort of a whole tree.
    pub(super) fn whole(self) -> Limited<Sort> {
        let unused = Nodes::BITS.checked_sub(self.nodes as u32);
        let unused = unused.ok_or(Exhausted::Size("a subformula has more than 64 free node variables"))?;
        Ok(Sort { seen: Nodes::MAX.checked_shr(unused).unwrap_or(0), joins: 0 })
    }
}

/// An automaton given by what its states are made of. Leaves from 2 on are numbered as they are met.
pub(super) trait Rule {
    /// The number of states met so far, with the sinks.
    fn state_count(&self) -> usize;

    /// A state whose `row` and `column` are keys, numbered without large gaps, that determine its transitions.
    fn describe(&mut self, state: usize) -> Limited<TreeState>;

    /// The transition for two keys, into states of `sort` and the node variables of the letter.
    fn entry(&mut self, row: Line, column: Line, sort: Sort) -> Limited<Diagram>;
}

/// Fills the table of a [`Rule`].
pub(super) struct Tabulation {
    directions: u8,
    pub table: Table,
    /// For rows and for columns: the line of each key, and the key of each line.
    lines: [Vec<Line>; 2],
    keys: [Vec<Line>; 2],
}

impl Tabulation {
    pub fn new(directions: u8) -> Self {
        Self { directions, table: Table::default(), lines: Default::default(), keys: Default::default() }
    }

    /// Gives the lines of a state from its description, adding those that are new. `added` sees each new entry, with
    /// its row and its column.
    pub fn enter<R: Rule>(
        &mut self,
        rule: &mut R,
        mut state: TreeState,
        budget: &Budget,
        mut added: impl FnMut(&R, [Line; 2], Diagram),
    ) -> Limited<TreeState> {
        let (sort, directions) = (state.sort, self.directions);
        for (side, line) in [&mut state.row, &mut state.column].into_iter().enumerate() {
            let key = *line;
            if side == 1 && sort.joins > 0 {
                *line = NO_LINE;
                continue;
            }
            let lines = &mut self.lines[side];
            lines.resize(lines.len().max(key as usize + 1), NO_LINE);
            if lines[key as usize] == NO_LINE {
                let (new, others) = (self.keys[side].len() as Line, &self.keys[1 - side]);
                let entry = |other: Line, other_sort: Sort| {
                    let (lines, diagram) = match side {
                        0 => {
                            ([new, other], rule.entry(key, others[other as usize], sort.join(other_sort, directions))?)
                        }
                        _ => {
                            ([other, new], rule.entry(others[other as usize], key, other_sort.join(sort, directions))?)
                        }
                    };
                    added(rule, lines, diagram);
                    Ok(diagram)
                };
                lines[key as usize] = match side {
                    0 => self.table.add_row(sort, budget, entry)?,
                    _ => self.table.add_column(sort.seen, budget, entry)?,
                };
                self.keys[side].push(key);
            }
            *line = lines[key as usize];
        }
        Ok(state)
    }
}

impl TreeAutomaton {
    /// An automaton that has only the sinks so far.
    pub(super) fn starting(directions: u8, signature: Signature, initial: Diagram) -> Self {
        let sink = |acceptance| TreeState { sort: Sort::default(), row: NO_LINE, column: NO_LINE, acceptance };
        let (states, entrances) = (vec![sink(REJECTED), sink(ACCEPTED)], Entrances::default());
        Self {
            directions,
            signature,
            initial,
            states,
            table: Table::default(),
            diagrams: Diagrams::default(),
            entrances,
        }
    }

    /// Adds every state that `rule` reaches, and the table.
    pub(super) fn explore(&mut self, rule: &mut impl Rule, budget: &Budget) -> Limited<()> {
        let mut tabulation = Tabulation::new(self.directions);
        while self.states.len() < rule.state_count() {
            budget.spend(4)?;
            budget.report_states(rule.state_count());
            let state = rule.describe(self.states.len())?;
            self.states.push(tabulation.enter(rule, state, budget, |_, _, _| {})?);
        }
        self.table = tabulation.table;
        Ok(())
    }

    /// The transition for two states that can be joined.
    pub(super) fn transition(&self, left: Diagram, right: Diagram) -> Diagram {
        let sink = as_sink(left).or(as_sink(right)).map(sink);
        let entry = || self.table.lookup(self.states[left.index()].row)(self.states[right.index()].column);
        sink.or_else(entry).expect("each node variable occurs once")
    }
}

impl Deterministic for TreeAutomaton {
    fn constant(directions: u8, value: bool) -> Self {
        Self::starting(directions, Signature { bools: 0, nodes: 0 }, sink(value))
    }

    fn truth_value(directions: u8) -> Self {
        let mut automaton = Self::starting(directions, Signature { bools: 1, nodes: 0 }, Diagram::leaf(2));
        let (acceptance, budget) = (automaton.diagrams.branch(Track(0), REJECTED, ACCEPTED), Budget::unlimited());
        let mut add = || {
            let column = automaton.table.add_column(0, &budget, |_, _| Ok(Diagram::NONE))?;
            for joins in 0..directions - 1 {
                let (sort, next) = (Sort { seen: 0, joins }, u32::from((joins + 1) % (directions - 1)));
                let row = automaton.table.add_row(sort, &budget, |_, _| Ok(Diagram::leaf(2 + next)))?;
                let (column, acceptance) = if joins == 0 { (column, acceptance) } else { (NO_LINE, REJECTED) };
                automaton.states.push(TreeState { sort, row, column, acceptance });
            }
            Limited::Ok(())
        };
        add().expect("the budget is unlimited");
        automaton
    }

    fn from_alternating(automaton: &Automaton, nodes: usize, budget: &Budget) -> Limited<Self> {
        super::tree_reversal::determinise(automaton, nodes, budget)
    }

    fn product(
        connective: Connective,
        operands: Operands<Self>,
        signature: Signature,
        budget: &Budget,
    ) -> Limited<Self> {
        super::tree_product::product(connective, operands, signature, budget)
    }

    fn project(operand: &Signed<Self>, variable: Track, context: Context) -> Limited<Self> {
        super::tree_projection::project(operand, variable, context)
    }

    fn minimise(self, budget: &Budget) -> Limited<Self> {
        super::tree_minimise::minimise(self, budget)
    }

    fn example(operands: Operands<Self>, signature: Signature, budget: &Budget) -> Limited<Option<Example>> {
        super::tree_example::smallest(operands, signature, budget)
    }

    fn accepts(&self, input: &Example) -> bool {
        let read = |root, vertex| self.diagrams.evaluate(root, |track| input.label(vertex).contains(&track));
        let mut states = vec![Diagram::NONE; input.len()];
        let mut pending = vec![0];
        while let Some(&vertex) = pending.last() {
            let children = || input.children(vertex).iter().map(|&child| child as usize);
            if children().all(|child| child == vertex) {
                states[vertex] = self.initial;
            } else if let Some(child) = children().find(|&child| states[child] == Diagram::NONE) {
                pending.push(child);
                continue;
            } else {
                let joined = children().map(|child| states[child]).reduce(|left, right| self.transition(left, right));
                states[vertex] = read(joined.unwrap_or(self.initial), vertex);
            }
            pending.pop();
        }
        read(self.states[states[0].index()].acceptance, 0) == ACCEPTED
    }

    fn as_constant(&self) -> Option<bool> {
        as_sink(self.initial)
    }

    fn state_count(&self) -> usize {
        self.states.len()
    }

    fn volume(&self) -> usize {
        self.diagrams.nodes().len() + self.table.entry_count()
    }
}
