//! "Exists" for bottom-up automata: the subset construction.
//!
//! The hidden variable may reach below the others, so the initial state is the set of all states of subtrees in which
//! no other track is set.

use super::inclusion::{Claim, Contexts};
use super::subsets::{Member, Subsets};
use super::table::{Line, Nodes, Sort};
use super::tree::{Entrances, Rule, Sorts, TreeAutomaton, TreeState};
use super::{ACCEPTED, REJECTED, Signature, Signed, as_sink};
use crate::automata::Context;
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Lists, Track};

/// In a key, in place of lines: the operand is in its winning sink, and only waits for a place for the hidden node.
/// Any parent offers one.
const WAITING: Line = Line::MAX;

pub fn project(operand: &Signed<TreeAutomaton>, hidden: Track, context: Context) -> Limited<TreeAutomaton> {
    let (source, budget) = (&*operand.automaton, context.budget);
    let signature = source.signature.without(hidden);
    let mut rule = Projection {
        source,
        signature,
        whole: signature.whole()?,
        hidden_node: source.signature.node(hidden).map_or(0, |index| 1 << index),
        subsets: Subsets::new(source, operand.negated, hidden, source.signature.node(hidden).is_none(), context),
        sorts: Sorts::from_iter([Sort::default()]),
        keys: Default::default(),
        entrances: Entrances::default(),
        seen: vec![0; source.diagrams.nodes().len().max(source.states.len()) * 2],
        stamp: 0,
        budget,
    };
    let mut automaton = TreeAutomaton::starting(source.directions, signature, rule.initial(hidden)?);
    automaton.explore(&mut rule, budget)?;
    Ok(TreeAutomaton { diagrams: rule.subsets.diagrams, entrances: rule.entrances, ..automaton })
}

impl Contexts for TreeAutomaton {
    fn diagrams(&self) -> &Diagrams {
        &self.diagrams
    }

    fn states(&self) -> usize {
        self.states.len()
    }

    fn premises(&self, claim: Claim, _: bool, premises: &mut Vec<Claim>) -> bool {
        let table = &self.table;
        match claim {
            Claim::Diagrams(states) => {
                let [p, q] = states.map(|state| self.states[state.index()]);
                premises.extend([Claim::Columns([p.column, q.column]), Claim::Rows([p.row, q.row])]);
                premises.push(Claim::Diagrams([p.acceptance, q.acceptance]));
                return p.sort == q.sort;
            }
            Claim::Rows([a, b]) => {
                premises.extend(table.row(a).1.iter().zip(table.row(b).1).map(|(&a, &b)| Claim::Diagrams([a, b])))
            }
            Claim::Columns([a, b]) => {
                let lookups = (0..table.row_count() as Line).map(|row| table.lookup(row));
                premises.extend(lookups.filter_map(|entry| Some(Claim::Diagrams([entry(a)?, entry(b)?]))));
            }
        }
        true
    }
}

struct Projection<'a> {
    source: &'a TreeAutomaton,
    /// Of the result.
    signature: Signature,
    whole: Sort,
    /// The bit of the hidden variable in the operand's sorts, if it is a node.
    hidden_node: Nodes,
    subsets: Subsets<'a>,
    sorts: Sorts,
    /// For rows and for columns: a sort, then lines of the operand in order.
    keys: [Lists<Line>; 2],
    entrances: Entrances,
    /// For each diagram of the operand, the last `stamp` at which it was gathered.
    seen: Vec<u32>,
    stamp: u32,
    budget: &'a Budget,
}

impl Projection<'_> {
    fn is_placed(&self, sort: Sort) -> bool {
        sort.seen & self.hidden_node == self.hidden_node
    }

    fn initial(&mut self, hidden: Track) -> Limited<Diagram> {
        let (source, winning) = (self.source, self.subsets.winning);
        let (mut reached, mut known) = (Vec::new(), vec![false; source.states.len()]);
        let mut lines: [Vec<Line>; 2] = Default::default();
        let mut has_line = [vec![false; source.table.row_count()], vec![false; source.table.column_count()]];
        let mut pending = vec![source.initial];
        while let Some(leaf) = pending.pop() {
            if leaf == winning {
                return Ok(ACCEPTED);
            } else if as_sink(leaf).is_some() || std::mem::replace(&mut known[leaf.index()], true) {
                continue;
            }
            let state = source.states[leaf.index()];
            reached.extend((state.sort.joins == 0).then_some((leaf, state.sort)));
            for (side, line) in
                [state.row, state.column].into_iter().enumerate().take(if state.sort.joins == 0 { 2 } else { 1 })
            {
                if std::mem::replace(&mut has_line[side][line as usize], true) {
                    continue;
                }
                lines[side].push(line);
                self.budget.spend(2 * lines[1 - side].len())?;
                for &other in &lines[1 - side] {
                    let entry =
                        if side == 0 { source.table.lookup(line)(other) } else { source.table.lookup(other)(line) };
                    let follow = |entry| {
                        [false, true].map(|bit| source.diagrams.evaluate(entry, |track| bit && track == hidden))
                    };
                    pending.extend(entry.into_iter().flat_map(follow).filter(|leaf| !known[leaf.index()]));
                }
            }
        }
        let start = self.subsets.open(0);
        reached.into_iter().for_each(|(leaf, sort)| self.subsets.push(leaf, self.is_placed(sort)));
        self.subsets.close(start)
    }

    /// Branches on the node variables from `next` on that no child has, then on the sets, for the topmost list.
    fn place(&mut self, start: usize, sort: Sort, next: usize) -> Limited<Diagram> {
        let free = (self.whole.seen & !sort.seen).checked_shr(next as u32).unwrap_or(0);
        if free == 0 || sort.joins > 0 {
            self.subsets.sinks_met = [false; 2];
            self.subsets.set_sort(start, self.sorts.insert_full(sort).0 as u32);
            let result = self.subsets.close(start)?;
            self.entrances.note_all(self.subsets.sinks_met, sort.seen);
            return Ok(result);
        }
        let result = match self.subsets.settle(start) {
            Some(sink) => {
                self.entrances.note(sink == ACCEPTED, sort.seen);
                sink
            }
            None => {
                let (index, end) = (next + free.trailing_zeros() as usize, self.subsets.stack.len());
                self.budget.spend(2 + (end - start) / 2)?;
                let track = self.signature.node_track(index);
                let old_track = self.subsets.original(track);
                let low = self.subsets.open_branch(0, start, end, old_track, false);
                let low = self.place(low, sort, index + 1)?;
                let high = self.subsets.open_branch(0, start, end, old_track, true);
                let high = self.place(high, Sort { seen: sort.seen | 1 << index, ..sort }, index + 1)?;
                self.subsets.diagrams.branch(track, low, high)
            }
        };
        self.subsets.stack.truncate(start);
        Ok(result)
    }
}

impl Rule for Projection<'_> {
    fn state_count(&self) -> usize {
        self.subsets.state_count()
    }

    fn describe(&mut self, state: usize) -> Limited<TreeState> {
        let (number, members) = self.subsets.state(state);
        let (sort, members) = (self.sorts[number as usize], members.to_vec());
        self.budget.spend(members.len())?;
        let of = |member: &Member| self.source.states[member.diagram().index()];
        let waiting = members.iter().any(|member| member.diagram() == self.subsets.winning);
        let [row, column] = [0, 1].map(|side| {
            let line = |member| {
                if waiting {
                    WAITING
                } else if side == 0 {
                    of(member).row
                } else {
                    of(member).column
                }
            };
            let mut key: Vec<Line> = members.iter().map(line).collect();
            key.sort_unstable();
            key.dedup();
            key.insert(0, number);
            self.keys[side].insert(&key).0
        });
        let start = self.subsets.open(u32::MAX);
        let placed = members.iter().filter(|member| sort == self.whole && member.is_placed());
        placed.for_each(|member| self.subsets.push(of(member).acceptance, true));
        let acceptance = if sort == self.whole { self.subsets.close(start)? } else { REJECTED };
        self.subsets.stack.truncate(start);
        Ok(TreeState { sort, row, column, acceptance })
    }

    fn entry(&mut self, row: Line, column: Line, sort: Sort) -> Limited<Diagram> {
        let (rows, columns) = (&self.keys[0][row][1..], &self.keys[1][column][1..]);
        if rows == [WAITING] || columns == [WAITING] {
            self.entrances.note(true, sort.seen);
            return Ok(ACCEPTED);
        }
        self.budget.spend(rows.len() * columns.len() / 4)?;
        self.stamp = self.stamp.wrapping_add(1);
        if self.stamp == 0 {
            self.seen.fill(0);
            self.stamp = 1;
        }
        let (table, start) = (&self.source.table, self.subsets.open(0));
        for &row in rows {
            for entry in columns.iter().copied().filter_map(table.lookup(row)) {
                if std::mem::replace(&mut self.seen[entry.bits() as usize], self.stamp) != self.stamp {
                    self.subsets.push(entry, true);
                }
            }
        }
        self.place(start, sort, 0)
    }
}
