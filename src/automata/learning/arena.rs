//! The part of the game that has been found: positions, some of Automaton's choices, and Pathfinder's answers to them.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::conjunction::Conjunction;
use super::encoding;
use super::samples::{Root, SampleId};
use super::sets::{SetId, Sets, Status};
use crate::automata::alternation::demand::Demand;
use crate::automata::alternation::safra::{BREAKPOINT_GROUP, Forest, Marks, Safra};
use crate::automata::alternation::watch::{Trace, Watcher};
use crate::automata::{Context, Priority, State};
use crate::budget::{Budget, Limited};
use crate::diagram::Track;
use crate::game::generalised::Mark;
use crate::tuning::Thresholds;

/// The number of a position. The game starts at the first.
pub type PositionId = usize;

#[derive(Default)]
pub struct Position {
    pub choices: Vec<Choice>,
    /// Whether every choice, also those not listed, is served by one of the current answers or sends an empty set.
    pub is_closed: bool,
    /// Counts the times that a current answer was taken back.
    pub revision: usize,
}

pub struct Choice {
    letter: Vec<Track>,
    /// For each direction.
    successors: SmallVec<[Successor; 2]>,
    /// Those that Pathfinder may take so far.
    pub answers: Vec<Answer>,
    /// The one that his strategy takes; `None` until he has taken one.
    pub current: Option<usize>,
    /// Whether a direction is open in which he has no answer.
    pub has_untried_direction: bool,
    /// Whether he has an answer in every open direction, and not just in one.
    goes_anywhere: bool,
    /// How much was known about sets when it was last brought up to date.
    refreshed_at: Option<usize>,
}

impl Choice {
    pub fn current_answer(&self) -> Option<&Answer> {
        self.current.map(|current| &self.answers[current])
    }
}

/// All that a choice demands of one successor.
struct Successor {
    set: SetId,
    demands: Vec<Demand>,
}

/// Pathfinder goes to a successor, and keeps some of the demands on it.
pub struct Answer {
    pub direction: usize,
    pub demands: Vec<Demand>,
    pub target: PositionId,
    pub marks: Marks,
    /// It falls for none of the first so many decoys.
    decoys: usize,
}

/// What a choice has come to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// Every successor has a sample, and so now has the position.
    Won,
    /// A successor gets an empty set.
    Lost,
    /// The current answer leads to this open position.
    Answered(PositionId),
}

/// A position that has been proved empty.
pub struct Proved {
    pub position: PositionId,
    /// The place of the first position that was proved together with it. The lemmas that it rests on come before that.
    pub first_of_batch: usize,
    /// Pathfinder's answers at the time.
    pub answers: Vec<Answer>,
}

pub struct Arena<'a> {
    pub conjunction: &'a Conjunction,
    pub safra: Safra<'a>,
    pub sets: Sets<'a>,
    pub budget: &'a Budget,
    pub thresholds: &'a Thresholds,
    /// In the order of their proofs, if these are to be kept.
    pub proved: Option<Vec<Proved>>,
    /// By their macro-states.
    positions: IndexMap<(SetId, Forest), Position, FxBuildHasher>,
}

impl<'a> Arena<'a> {
    pub fn new(conjunction: &'a Conjunction, safra: Safra<'a>, context: Context<'a>) -> Limited<Self> {
        let (budget, thresholds, positions) = (context.budget, context.tuning.thresholds, IndexMap::default());
        let mut arena = Self {
            conjunction,
            safra,
            sets: Sets::new(conjunction, context)?,
            budget,
            thresholds,
            proved: None,
            positions,
        };
        let (forest, _) = arena.successor(&Forest::default(), &conjunction.starts, &[])?;
        arena.position_of(&conjunction.starts, forest);
        Ok(arena)
    }

    pub fn len(&self) -> usize {
        self.positions.len()
    }

    pub fn macro_state(&self, position: PositionId) -> (SetId, &Forest) {
        let ((set, forest), _) = self.positions.get_index(position).expect("positions stay");
        (*set, forest)
    }

    pub fn position(&self, position: PositionId) -> &Position {
        &self.positions[position]
    }

    pub fn status(&mut self, position: PositionId) -> Limited<Status> {
        self.sets.status(self.macro_state(position).0)
    }

    pub fn close(&mut self, position: PositionId) {
        self.positions[position].is_closed = true;
    }

    /// Records a proof that Pathfinder wins at these positions, to which all their current answers lead.
    pub fn prove_empty(&mut self, positions: impl IntoIterator<Item = PositionId>) -> Limited<()> {
        let first_of_batch = self.proved.as_ref().map_or(0, Vec::len);
        for position in positions {
            let choices = std::mem::take(&mut self.positions[position].choices);
            if let Some(proved) = &mut self.proved {
                let current = |mut choice: Choice| Some(choice.answers.swap_remove(choice.current?));
                proved.push(Proved {
                    position,
                    first_of_batch,
                    answers: choices.into_iter().filter_map(current).collect(),
                });
            }
            self.sets.add_lemma(self.macro_state(position).0)?;
        }
        Ok(())
    }

    pub fn add_choice(&mut self, position: PositionId, encoding::Choice { letter, demands }: encoding::Choice) {
        let successor = |direction| {
            let demands: Vec<Demand> = demands.iter().copied().filter(|own| own.direction() == direction).collect();
            let states: Vec<State> = demands.iter().filter_map(|demand| demand.as_state()).collect();
            Successor { set: self.sets.id(&states), demands }
        };
        let successors = (0..self.conjunction.automaton.directions()).map(successor).collect();
        self.positions[position].choices.push(Choice {
            letter,
            successors,
            answers: Vec::new(),
            current: None,
            refreshed_at: None,
            goes_anywhere: false,
            has_untried_direction: false,
        });
    }

    /// Lets Pathfinder's strategy take another answer, which may serve against fewer choices.
    pub fn switch(&mut self, position: PositionId, choice: usize, answer: Option<usize>) {
        let position = &mut self.positions[position];
        let former = std::mem::replace(&mut position.choices[choice].current, answer);
        if former.is_some() && former != answer {
            position.is_closed = false;
            position.revision += 1;
        }
    }

    /// Brings a choice up to date with the samples and the lemmas. Afterwards all its answers lead to open positions.
    pub fn refresh(&mut self, position: PositionId, choice: usize) -> Limited<Standing> {
        let (own, knowledge) = (self.choice(position, choice), self.sets.knowledge());
        if own.refreshed_at == Some(knowledge) {
            return Ok(own.current.map_or(Standing::Lost, |current| Standing::Answered(own.answers[current].target)));
        }
        self.positions[position].choices[choice].refreshed_at = Some(knowledge);
        self.budget.spend(4)?;
        let successors = self.successor_statuses(position, choice)?;
        let mut is_lost = successors.contains(&Status::Empty);
        for index in (0..self.choice(position, choice).answers.len()).rev() {
            let status = self.status(self.choice(position, choice).answers[index].target)?;
            is_lost |= status == Status::Empty;
            if status != Status::Open || self.is_outdated(position, choice, index)? {
                self.remove_answer(position, choice, index, status);
            }
        }
        if is_lost {
            self.switch(position, choice, None);
            self.positions[position].choices[choice].answers.clear();
            return Ok(Standing::Lost);
        }
        if let Some(children) = successors.iter().map(|status| status.sample()).collect() {
            self.sets.samples.add(self.root(position, choice, children))?;
            return Ok(Standing::Won);
        }
        let own = self.choice(position, choice);
        let open = successors.iter().filter(|&&status| status == Status::Open).count();
        let wanted = if own.goes_anywhere { open } else { 1 };
        for _ in own.answers.len()..wanted {
            self.add_answer(position, choice)?;
        }
        let own = &mut self.positions[position].choices[choice];
        own.has_untried_direction = own.answers.len() < open;
        if self.choice(position, choice).current.is_none() {
            self.switch(position, choice, Some(0));
        }
        let own = self.choice(position, choice);
        Ok(Standing::Answered(own.answers[own.current.unwrap_or(0)].target))
    }

    fn choice(&self, position: PositionId, choice: usize) -> &Choice {
        &self.positions[position].choices[choice]
    }

    fn successor_statuses(&mut self, position: PositionId, choice: usize) -> Limited<SmallVec<[Status; 2]>> {
        self.positions[position].choices[choice].successors.iter().map(|own| self.sets.status(own.set)).collect()
    }

    /// Whether an answer falls for a new decoy.
    fn is_outdated(&mut self, position: PositionId, choice: usize, index: usize) -> Limited<bool> {
        let (own, count) = (self.choice(position, choice), self.sets.samples.decoy_count());
        let answer = &own.answers[index];
        if answer.decoys == count {
            return Ok(false);
        }
        let (kept, all) = (self.macro_state(answer.target).0, own.successors[answer.direction].set);
        let is_outdated = self.sets.samples.is_decoyed(self.sets.states(kept), self.sets.states(all), answer.decoys)?;
        self.positions[position].choices[choice].answers[index].decoys = count;
        Ok(is_outdated)
    }

    /// Drops an answer whose target is decided. If that is empty, its lemma serves wherever the answer did.
    fn remove_answer(&mut self, position: PositionId, choice: usize, index: usize, status: Status) {
        if self.choice(position, choice).current == Some(index) && status != Status::Empty {
            self.switch(position, choice, None);
        }
        let own = &mut self.positions[position].choices[choice];
        own.answers.remove(index);
        own.current =
            own.current.filter(|&current| current != index).map(|current| current - usize::from(current > index));
    }

    /// Adds the most promising answer in the open directions in which Pathfinder has none, and says whether there is one.
    fn add_answer(&mut self, position: PositionId, choice: usize) -> Limited<bool> {
        let mut answers = Vec::new();
        for (direction, status) in self.successor_statuses(position, choice)?.into_iter().enumerate() {
            if status == Status::Open && self.answer_in(position, choice, direction).is_none() {
                answers.push(self.answer(position, choice, direction)?);
            }
        }
        let count = answers.len();
        let best = answers.into_iter().min_by_key(|answer| self.drawbacks(answer));
        let own = &mut self.positions[position].choices[choice];
        own.has_untried_direction = count > 1;
        own.answers.extend(best);
        Ok(count > 0)
    }

    /// Pathfinder likes odd priorities, then positions that he knows, then few states.
    fn drawbacks(&self, answer: &Answer) -> impl Ord + use<> {
        let even_marks: isize = answer.marks.iter().map(|mark| if mark.is_odd() { -1 } else { 1 }).sum();
        let is_new = self.positions[answer.target].choices.is_empty();
        (even_marks, is_new, self.sets.states(self.macro_state(answer.target).0).len())
    }

    /// Lets Pathfinder's strategy take an open direction that he has not tried, and says whether there is one.
    pub fn try_other_direction(&mut self, position: PositionId, choice: usize) -> Limited<bool> {
        let is_new = self.add_answer(position, choice)?;
        if is_new {
            self.positions[position].choices[choice].goes_anywhere = true;
            self.switch(position, choice, Some(self.choice(position, choice).answers.len() - 1));
        }
        Ok(is_new)
    }

    /// The answer in this direction, if he has one.
    fn answer_in(&self, position: PositionId, choice: usize, direction: usize) -> Option<&Answer> {
        self.choice(position, choice).answers.iter().rfind(|answer| answer.direction == direction)
    }

    /// The sample for all that a choice demands in this direction, if there is one.
    pub fn sample_below(&mut self, position: PositionId, choice: usize, direction: usize) -> Limited<Option<SampleId>> {
        Ok(self.sets.status(self.choice(position, choice).successors[direction].set)?.sample())
    }

    /// The tree with the letter of a choice at its root.
    pub fn root(&self, position: PositionId, choice: usize, children: SmallVec<[SampleId; 2]>) -> Root {
        Root { letter: self.choice(position, choice).letter.clone(), children }
    }

    /// A new answer in a direction whose set is open.
    fn answer(&mut self, position: PositionId, choice: usize, direction: usize) -> Limited<Answer> {
        let (successor, watches) = (&self.choice(position, choice).successors[direction], self.safra.watches);
        let states = self.sets.samples.core(&self.in_order_of_dropping(successor))?;
        let is_kept = |demand: &Demand| {
            let state = demand.as_state().or(demand.as_trace().map(|trace| watches.state(trace.watch)));
            state.is_some_and(|state| states.binary_search(&state).is_ok())
        };
        let demands: Vec<Demand> = successor.demands.iter().copied().filter(is_kept).collect();
        let traces: Vec<Trace> = demands.iter().filter_map(|demand| demand.as_trace()).collect();
        let (forest, marks) = self.successor(self.macro_state(position).1, &states, &traces)?;
        let target = self.position_of(&states, forest);
        Ok(Answer { direction, demands, target, marks, decoys: self.sets.samples.decoy_count() })
    }

    /// States with a trace go last, since Pathfinder wins by following one. Otherwise he prefers low components.
    fn in_order_of_dropping(&self, successor: &Successor) -> Vec<State> {
        let (watches, component) = (self.safra.watches, &self.conjunction.structure.component);
        let threat = |state: State| {
            let traces = successor.demands.iter().filter_map(|demand| demand.as_trace());
            traces.filter(|trace| watches.state(trace.watch) == state).map(|trace| std::cmp::Reverse(trace.slot)).max()
        };
        let mut states = self.sets.states(successor.set).to_vec();
        states.sort_by_cached_key(|&state| (threat(state), std::cmp::Reverse(component[state.index()])));
        states
    }

    /// The forest that `states` and `traces` lead to from this one, and the priorities of the step.
    ///
    /// Watching can wait until every way has ended. Until then loops reject.
    fn successor(&self, forest: &Forest, states: &[State], traces: &[Trace]) -> Limited<(Forest, Marks)> {
        self.budget.spend(20 + 2 * states.len())?;
        if states.iter().any(|&state| self.conjunction.structure.follows_a_way(state)) {
            return Ok((Forest::default(), smallvec![Mark { group: BREAKPOINT_GROUP, priority: Priority::REJECT.0 }]));
        }
        let (_, layout) = self.safra.labels(forest)?;
        Ok(self.safra.advance_regions(forest, &layout, states, traces))
    }

    fn position_of(&mut self, states: &[State], forest: Forest) -> PositionId {
        let entry = self.positions.entry((self.sets.id(states), forest));
        let position = entry.index();
        entry.or_default();
        position
    }
}
