//! "Exists" for bottom-up automata: the subset construction.
//!
//! The state of a subtree is the set of states that the operand can give it, over all values of the hidden variable.
//! A row is the set of their rows, and likewise a column. An entry is the union of the operand's entries for all pairs
//! of these.
//!
//! The hidden variable may reach below the others. In `ex1 y: x < y`, the node `y` lies in a subtree that looks blank.
//! So the initial state is the set of all states of subtrees in which no other track is set.

use super::automaton::{Entrances, TreeAutomaton, TreeState};
use super::explore::{Description, Key, Rule, explore};
use super::shape::{Nodes, Shape, Tags};
use super::table::{Line, NO_LINE};
use crate::automata::Context;
use crate::automata::finite::shared::inclusion::{Claim, Comparable};
use crate::automata::finite::shared::members::{Member, Open};
use crate::automata::finite::shared::subsets::{Hidden, Subsets};
use crate::automata::finite::shared::{ACCEPTED, PerSink, REJECTED, Signature, Signed, as_sink, sink};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Lists, Track};

/// In a key, in place of all lines: the operand is in its winning sink, and only waits for a place for the hidden node.
/// Any parent offers one.
const WAITING: Line = NO_LINE;

/// The tag of a subset whose shape is not yet known, or that leads only to sinks.
const NO_SHAPE: u32 = u32::MAX;

pub fn project(operand: &Signed<TreeAutomaton>, hidden: Track, context: Context) -> Limited<TreeAutomaton> {
    let (source, budget) = (&*operand.automaton, context.budget);
    let signature = source.signature.without(hidden);
    let hidden_node = source.signature.node(hidden);
    let kind = if hidden_node.is_some() { Hidden::NodeOfTree } else { Hidden::SetOrTruth };
    let mut rule = Projection {
        source,
        signature,
        whole: Shape::whole(signature)?,
        subsets: Subsets::new(source, operand.negated, hidden, kind, context),
        tags: Tags::default(),
        row_keys: LineSets::default(),
        column_keys: LineSets::default(),
        entrances: Entrances::default(),
        gathered: Marks::for_diagrams_of(source),
        budget,
    };
    let mut automaton = TreeAutomaton::starting(source.directions, signature, rule.initial(hidden, hidden_node)?);
    explore(&mut automaton, &mut rule, budget)?;
    Ok(TreeAutomaton { diagrams: rule.subsets.diagrams, entrances: rule.entrances, ..automaton })
}

struct Projection<'a> {
    source: &'a TreeAutomaton,
    /// Of the result.
    signature: Signature,
    /// Of the result.
    whole: Shape,
    subsets: Subsets<'a>,
    tags: Tags,
    row_keys: LineSets,
    column_keys: LineSets,
    entrances: Entrances,
    /// The operand's entries that the present entry has already.
    gathered: Marks,
    budget: &'a Budget,
}

impl Projection<'_> {
    fn initial(&mut self, hidden: Track, hidden_node: Option<usize>) -> Limited<Diagram> {
        let Some(states) = self.states_of_blank_subtrees(hidden)? else { return Ok(ACCEPTED) };
        let top = self.subsets.open(self.tags.of(Shape::default()));
        for state in states {
            let nodes = self.source.states[state.index()].shape.nodes;
            self.subsets.push(state, hidden_node.is_none_or(|index| nodes.contains(index)));
        }
        self.subsets.close(top)
    }

    /// The operand's states, apart from sinks, of the subtrees in which only the hidden track is set anywhere. `None`
    /// if the winning sink is among them: every tree has such a subtree, so every tree is then accepted.
    fn states_of_blank_subtrees(&self, hidden: Track) -> Limited<Option<Vec<Diagram>>> {
        let (source, table) = (self.source, &self.source.table);
        let (mut subtrees, mut known) = (Vec::new(), vec![false; source.states.len()]);
        let (mut rows, mut has_row) = (Vec::new(), vec![false; table.row_count()]);
        let (mut columns, mut has_column) = (Vec::new(), vec![false; table.column_count()]);
        let mut pending = vec![source.initial];
        while let Some(leaf) = pending.pop() {
            if leaf == self.subsets.winning {
                return Ok(None);
            }
            if as_sink(leaf).is_some() || known[leaf.index()] {
                continue;
            }
            known[leaf.index()] = true;
            let mut follow = |entry: Diagram| {
                let parents = [false, true].map(|bit| source.diagrams.evaluate(entry, |track| bit && track == hidden));
                pending.extend(parents.into_iter().filter(|parent| !known[parent.index()]));
            };
            let TreeState { shape, row, column, .. } = source.states[leaf.index()];
            if !has_row[row as usize] {
                has_row[row as usize] = true;
                rows.push(row);
                self.budget.spend(2 * columns.len())?;
                for entry in columns.iter().filter_map(|&column| table.row(row).get(column)) {
                    follow(entry);
                }
            }
            if shape.is_partial() {
                continue;
            }
            subtrees.push(leaf);
            if !has_column[column as usize] {
                has_column[column as usize] = true;
                columns.push(column);
                self.budget.spend(2 * rows.len())?;
                for entry in rows.iter().filter_map(|&row| table.row(row).get(column)) {
                    follow(entry);
                }
            }
        }
        Ok(Some(subtrees))
    }

    /// The union of the topmost subset, which is taken off the stack. It branches on each of the `placeable` node
    /// variables, even where no member does, since each changes the shape. Their tracks come before those of the sets.
    fn place(&mut self, top: Open, shape: Shape, placeable: Nodes) -> Limited<Diagram> {
        let Some((index, later)) = placeable.split_first() else {
            self.subsets.sinks_met = PerSink::default();
            self.subsets.stack.set_tag(top, self.tags.of(shape));
            let union = self.subsets.close(top)?;
            self.entrances.note_all(self.subsets.sinks_met, shape.nodes);
            return Ok(union);
        };
        if let Some(accepts) = self.subsets.as_sink(top) {
            self.entrances.note(accepts, shape.nodes);
            self.subsets.stack.discard(top);
            return Ok(sink(accepts));
        }
        self.subsets.stack.sort(top);
        self.budget.spend(2 + self.subsets.stack.subset(top).words.len() / 2)?;
        let track = self.signature.node_track(index);
        let old_track = self.subsets.original(track);
        let low = self.subsets.open_branch(top, old_track, false);
        let low = self.place(low, shape, later)?;
        let high = self.subsets.open_branch(top, old_track, true);
        let high = self.place(high, shape.with_node(index), later)?;
        self.subsets.stack.discard(top);
        self.subsets.diagrams.try_branch(track, low, high)
    }

    /// For which truth values a whole tree with these members is accepted: those for which a placed one accepts.
    fn acceptance(&mut self, members: &[Member]) -> Limited<Diagram> {
        let top = self.subsets.open(NO_SHAPE);
        for member in members.iter().filter(|member| member.is_placed()) {
            self.subsets.push(self.source.states[member.diagram().index()].acceptance, true);
        }
        self.subsets.close(top)
    }
}

impl Rule for Projection<'_> {
    fn state_count(&self) -> usize {
        self.subsets.state_count()
    }

    fn describe(&mut self, state: usize) -> Limited<Description> {
        let subset = self.subsets.state(state);
        let (tag, members) = (subset.tag(), subset.members().to_vec());
        self.budget.spend(members.len())?;
        // A placed member in the winning sink would have made the subset the accepting sink.
        let is_waiting = members.iter().any(|member| member.diagram() == self.subsets.winning);
        let lines = |line: fn(TreeState) -> Line| {
            if is_waiting {
                return vec![WAITING];
            }
            members.iter().map(|member| line(self.source.states[member.diagram().index()])).collect()
        };
        let row_key = self.row_keys.key(tag, lines(|state| state.row));
        let column_key = self.column_keys.key(tag, lines(|state| state.column));
        let shape = self.tags.shape(tag);
        let acceptance = if shape == self.whole { self.acceptance(&members)? } else { REJECTED };
        Ok(Description { shape, row_key, column_key, acceptance })
    }

    fn entry(&mut self, row_key: Key, column_key: Key, shape: Shape) -> Limited<Diagram> {
        let (rows, columns) = (self.row_keys.lines(row_key), self.column_keys.lines(column_key));
        if rows == [WAITING] || columns == [WAITING] {
            self.entrances.note(true, shape.nodes);
            return Ok(ACCEPTED);
        }
        self.budget.spend(rows.len() * columns.len() / 4)?;
        self.gathered.clear();
        let top = self.subsets.open(NO_SHAPE);
        for &row in rows {
            let row = self.source.table.row(row);
            // There is no entry where both children have the hidden node.
            for entry in columns.iter().filter_map(|&column| row.get(column)) {
                let is_new = self.gathered.insert(entry);
                if is_new {
                    self.subsets.push(entry, true);
                }
            }
        }
        self.place(top, shape, shape.placeable(self.whole))
    }
}

/// What the rows, or the columns, of the result stand for. Each list is the tag of a shape, then lines of the operand
/// in order.
#[derive(Default)]
struct LineSets(Lists<u32>);

impl LineSets {
    fn key(&mut self, tag: u32, mut lines: Vec<Line>) -> Key {
        lines.sort_unstable();
        lines.dedup();
        lines.insert(0, tag);
        let (key, _) = self.0.insert(&lines);
        key
    }

    fn lines(&self, key: Key) -> &[Line] {
        &self.0[key][1..]
    }
}

/// A set of diagrams of one automaton that is emptied in constant time.
struct Marks {
    /// For the bits of each diagram, the last round in which it was inserted.
    rounds: Vec<u32>,
    round: u32,
}

impl Marks {
    fn for_diagrams_of(automaton: &TreeAutomaton) -> Self {
        Self { rounds: vec![0; 2 * automaton.diagrams.nodes().len().max(automaton.states.len())], round: 1 }
    }

    fn clear(&mut self) {
        if self.round == u32::MAX {
            self.rounds.fill(0);
            self.round = 0;
        }
        self.round += 1;
    }

    /// Gives whether the diagram is new.
    #[inline]
    fn insert(&mut self, diagram: Diagram) -> bool {
        std::mem::replace(&mut self.rounds[diagram.bits() as usize], self.round) != self.round
    }
}

impl Comparable for TreeAutomaton {
    fn diagrams(&self) -> &Diagrams {
        &self.diagrams
    }

    fn states(&self) -> usize {
        self.states.len()
    }

    /// A state is the root, a left child or a right child. The signs of the sinks carry the negation.
    fn premises(&self, claim: Claim, _negated: bool, premises: &mut Vec<Claim>) -> bool {
        match claim {
            Claim::Diagrams { small, large } => {
                let (small, large) = (self.states[small.index()], self.states[large.index()]);
                if small.shape != large.shape {
                    return false;
                }
                premises.extend([
                    Claim::Columns { small: small.column, large: large.column },
                    Claim::Rows { small: small.row, large: large.row },
                    Claim::Diagrams { small: small.acceptance, large: large.acceptance },
                ]);
            }
            Claim::Rows { small, large } => {
                let pairs = self.table.row(small).entries().iter().zip(self.table.row(large).entries());
                premises.extend(pairs.map(|(&small, &large)| Claim::Diagrams { small, large }));
            }
            Claim::Columns { small, large } => {
                for row in self.table.rows() {
                    if let (Some(small), Some(large)) = (row.get(small), row.get(large)) {
                        premises.push(Claim::Diagrams { small, large });
                    }
                }
            }
        }
        true
    }
}
