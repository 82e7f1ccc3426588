//! Growing the arena depth first along Pathfinder's strategy, in rounds between which it is solved.

use fixedbitset::FixedBitSet;

use super::arena::{Arena, PositionId, Standing};
use super::conjunction::Conjunction;
use super::encoding::Encoding;
use super::sets::Status;
use super::strategy::{self, Folding};
use crate::automata::Context;
use crate::automata::alternation::emptiness::Emptiness;
use crate::automata::alternation::safra::Safra;
use crate::automata::alternation::watch::{Watcher, Watches};
use crate::budget::Limited;

impl Conjunction {
    /// Looks for a tree that all the conjuncts accept.
    pub fn emptiness(&self, context: Context) -> Limited<Emptiness> {
        let watches = Watches::new(&self.structure)?;
        let (_, game) = play(Arena::new(self, Safra::new(&watches, context), context)?, context)?;
        Ok(game)
    }
}

/// Grows the arena until its first position is decided.
pub(super) fn play<'a>(arena: Arena<'a>, context: Context<'a>) -> Limited<(Arena<'a>, Emptiness)> {
    let mut search = Search { arena, context, encodings: Vec::new(), choices: 0 };
    let (mut solving, mut folding, budget) = (0, Folding::default(), context.budget);
    let mut confidence = 1;
    let example = loop {
        // Each round explores for longer than the last one solved, and the more so the longer the strategy has stood.
        search.explore(2 * confidence * solving)?;
        let before = budget.spent();
        let is_beaten = strategy::revise(&mut search.arena, &mut folding)?;
        confidence = if is_beaten { 1 } else { context.thresholds().most_confidence.min(2 * confidence) };
        solving = budget.spent() - before;
        match search.arena.status(0)? {
            Status::Inhabited(sample) => break Some(search.arena.sets.samples.tree(sample)?),
            Status::Empty => break None,
            Status::Open => budget.report_states(search.arena.len()),
        }
    };
    let game = Emptiness { example: Ok(example), macro_states: search.arena.len(), vertices: search.choices };
    Ok((search.arena, game))
}

struct Search<'a> {
    arena: Arena<'a>,
    context: Context<'a>,
    /// Those of the positions that were last extended, the latest last.
    encodings: Vec<Kept<'a>>,
    /// The choices found so far.
    choices: usize,
}

/// The encoding of a position, in which the current answers to its first few choices are blocked.
struct Kept<'a> {
    position: PositionId,
    revision: usize,
    blocked: usize,
    encoding: Encoding<'a>,
}

/// A position on the path from the start.
struct Visit {
    position: PositionId,
    /// The choice to look at next.
    choice: usize,
    /// Whether one of the earlier choices has an answer that leads to an open position.
    has_open_answer: bool,
}

impl Search<'_> {
    /// Follows the strategy, and finds the missing choices at the deepest positions first. It goes on until none is
    /// missing, or finding them has taken `work`.
    fn explore(&mut self, work: u64) -> Limited<()> {
        let visit = |position| Visit { position, choice: 0, has_open_answer: false };
        let (mut path, mut visited, mut end) = (vec![visit(0)], FixedBitSet::new(), None);
        visited.grow_and_insert(0);
        while let Some(last) = path.last_mut() {
            let position = last.position;
            if self.arena.status(position)? != Status::Open {
                path.pop();
            } else if last.choice < self.arena.position(position).choices.len() {
                match self.arena.refresh(position, last.choice)? {
                    // The choice gets another look when the search comes back.
                    Standing::Answered(target) if !visited.contains(target) => {
                        visited.grow_and_insert(target);
                        path.push(visit(target));
                    }
                    standing => {
                        last.has_open_answer |= standing != Standing::Lost;
                        last.choice += 1;
                    }
                }
            } else if !self.arena.position(position).is_closed {
                let spent = self.context.budget.spent();
                if spent > *end.get_or_insert(spent + work) {
                    break;
                }
                self.extend(position)?;
            } else {
                if !last.has_open_answer {
                    self.arena.prove_empty([position])?;
                }
                path.pop();
            }
        }
        Ok(())
    }

    /// Adds a choice that no current answer serves against, or closes the position.
    fn extend(&mut self, position: PositionId) -> Limited<()> {
        let (arena, own) = (&self.arena, self.arena.position(position));
        let (set, forest) = arena.macro_state(position);
        let (states, (labels, _)) = (arena.sets.states(set), arena.safra.labels(forest)?);
        let found = self.encodings.iter().rposition(|kept| kept.position == position);
        let mut kept = match found.map(|index| self.encodings.remove(index)) {
            Some(kept) if kept.revision == own.revision => kept,
            _ => {
                let encoding = Encoding::new(arena.conjunction, arena.safra.watches, states, &labels, arena.budget)?;
                Kept { position, revision: own.revision, blocked: 0, encoding }
            }
        };
        for choice in &own.choices[kept.blocked..] {
            if let Some(current) = choice.current {
                kept.encoding.block(choice.answers[current].demands.iter().copied())?;
            }
        }
        kept.blocked = own.choices.len();
        let Some(choice) = kept.encoding.next(states, &labels, &arena.sets)? else {
            self.arena.close(position);
            return Ok(());
        };
        self.arena.add_choice(position, choice);
        self.choices += 1;
        self.encodings.push(kept);
        self.forget_old_encodings();
        Ok(())
    }

    /// Keeps the latest encodings that fit the thresholds, and at least one.
    fn forget_old_encodings(&mut self) {
        let thresholds = self.context.thresholds();
        let (mut count, mut size) = (0, 0);
        for kept in self.encodings.iter().rev().take(thresholds.kept_encodings) {
            size += kept.encoding.size();
            count += usize::from(size <= thresholds.product_memory);
        }
        self.encodings.drain(..self.encodings.len() - count.max(1));
    }
}
