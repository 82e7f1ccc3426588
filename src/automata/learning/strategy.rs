//! Solving the arena: proving positions empty, and mending Pathfinder's strategy where Automaton beats it.
//!
//! He changes as little as he can, since every new answer has to be explored. First he turns to other answers that he
//! already has. If Automaton wins against all of them, her strategy ends in cycles, and on those he gets the other
//! directions. If she still wins, the cycles spell trees, which become samples. If these are no examples, he has
//! dropped a trace that he needs, and gets the answers that keep everything. Against those her trees are examples.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::arena::{Answer, Arena, PositionId, Standing};
use super::sets::Status;
use crate::budget::Limited;
use crate::components::ComponentSearch;
use crate::game::{self, Game, GameBuilder, Player, Priority, Solution, Vertex};

/// The open positions that answers lead to from the start. Each has the vertex of its number here in a game.
type Region = IndexSet<PositionId, FxBuildHasher>;

/// A solved game on a region.
struct Play {
    game: Game,
    solution: Solution,
    /// For each position, the vertex of its first choice. Each choice's vertex is followed by those of its answers.
    choices: Vec<Vec<Option<Vertex>>>,
}

pub fn revise(arena: &mut Arena) -> Limited<()> {
    let region = loop {
        if let Some(region) = region(arena)? {
            break region;
        }
    };
    if region.is_empty() {
        return Ok(());
    }
    let current = Play::new(arena, &region, |_| false)?;
    if current.is_won_by_automaton(0) {
        let free = Play::new(arena, &region, |number| current.is_won_by_automaton(number))?;
        if free.is_won_by_automaton(0) {
            help_pathfinder(arena, &region, &free)?;
        } else {
            free.adopt(arena, &region, |number| current.is_won_by_automaton(number));
        }
    }
    // No choice has changed at a position that he wins with his current answers.
    let proved = proved(arena, &region, &current)?;
    if !proved.is_empty() {
        game::confirm(&current.game, &current.solution, arena.budget)?;
    }
    for position in proved {
        arena.prove_empty(position)?;
    }
    Ok(())
}

/// The region with all its choices refreshed, or `None` if that has given a new sample, which may change it again.
fn region(arena: &mut Arena) -> Limited<Option<Region>> {
    let mut region = Region::default();
    if arena.status(0)? == Status::Open {
        region.insert(0);
    }
    let (mut next, mut is_stable) = (0, true);
    while let Some(&position) = region.get_index(next) {
        next += 1;
        for choice in 0..arena.position(position).choices.len() {
            if arena.refresh(position, choice)? == Standing::Won {
                is_stable = false;
                break;
            }
            region.extend(arena.position(position).choices[choice].answers.iter().map(|answer| answer.target));
        }
    }
    Ok(is_stable.then_some(region))
}

impl Play {
    /// Automaton has the choices found so far. Pathfinder has all his answers where he `is_free`, else the current.
    fn new(arena: &Arena, region: &Region, is_free: impl Fn(usize) -> bool) -> Limited<Self> {
        let mut game = GameBuilder::default();
        for _ in region {
            game.add_vertex(Player::Even, Priority(0));
        }
        let mut choices = Vec::new();
        for (number, &position) in region.iter().enumerate() {
            let mut own = Vec::new();
            for choice in &arena.position(position).choices {
                // A choice without an answer is lost.
                own.push(choice.current.map(|current| {
                    let vertex = game.add_vertex(Player::Odd, Priority(0));
                    game.add_edge(Vertex(number as u32), vertex);
                    let answers =
                        if is_free(number) { &choice.answers[..] } else { &choice.answers[current..=current] };
                    for &Answer { target, priority, .. } in answers {
                        let step = game.add_vertex(Player::Even, Priority(priority.0.into()));
                        game.add_edge(vertex, step);
                        game.add_edge(step, Vertex(number_in(region, target) as u32));
                    }
                    vertex
                }));
            }
            arena.budget.spend(2 + own.len())?;
            choices.push(own);
        }
        let game = game.build();
        Ok(Self { solution: game::solve(&game, arena.budget)?, game, choices })
    }

    fn is_won_by_automaton(&self, number: usize) -> bool {
        self.solution.winner(Vertex(number as u32)) == Player::Even
    }

    /// Her winning choice at a position that she wins.
    fn winning_choice(&self, number: usize) -> usize {
        let vertex = self.solution.choice(Vertex(number as u32));
        self.choices[number].iter().position(|&own| own == vertex).expect("she wins by one of her choices")
    }

    /// Makes Pathfinder's winning answers the current ones, where he was free.
    fn adopt(&self, arena: &mut Arena, region: &Region, was_free: impl Fn(usize) -> bool) {
        for (number, &position) in region.iter().enumerate() {
            if !was_free(number) || self.is_won_by_automaton(number) {
                continue;
            }
            for (choice, vertex) in self.choices[number].iter().enumerate() {
                if let Some((vertex, step)) = vertex.and_then(|vertex| Some((vertex, self.solution.choice(vertex)?))) {
                    arena.switch(position, choice, Some(step.index() - vertex.index() - 1));
                }
            }
        }
    }
}

fn number_in(region: &Region, position: PositionId) -> usize {
    region.get_index_of(&position).expect("the answers stay in the region")
}

/// The positions that Pathfinder wins with his current answers, and from which these lead only to closed positions.
fn proved(arena: &Arena, region: &Region, current: &Play) -> Limited<Vec<PositionId>> {
    let (mut predecessors, mut pending) = (vec![Vec::new(); region.len()], Vec::new());
    for (number, &position) in region.iter().enumerate() {
        let own = arena.position(position);
        arena.budget.spend(1 + own.choices.len())?;
        if current.is_won_by_automaton(number) || !own.is_closed {
            pending.push(number);
            continue;
        }
        for answer in own.choices.iter().filter_map(|choice| Some(&choice.answers[choice.current?])) {
            predecessors[number_in(region, answer.target)].push(number);
        }
    }
    let mut is_proved = vec![true; region.len()];
    while let Some(number) = pending.pop() {
        is_proved[number] = false;
        pending.append(&mut predecessors[number]);
    }
    Ok(region.iter().zip(is_proved).filter_map(|(&position, is_proved)| is_proved.then_some(position)).collect())
}

/// Gives Pathfinder something new on each of the last cycles of Automaton's winning strategy.
fn help_pathfinder(arena: &mut Arena, region: &Region, play: &Play) -> Limited<()> {
    let directions = usize::from(arena.conjunction.automaton.directions());
    let successors = |number: usize| -> Vec<usize> {
        let answers =
            (0..directions).filter_map(|own| arena.answer_in(region[number], play.winning_choice(number), own));
        answers.map(|answer| number_in(region, answer.target)).collect()
    };
    let won: Vec<Vec<usize>> = (0..region.len())
        .map(|number| if play.is_won_by_automaton(number) { successors(number) } else { Vec::new() })
        .collect();
    let (mut reached, mut pending) = (IndexSet::<usize, FxBuildHasher>::from_iter([0]), 0);
    while let Some(&number) = reached.get_index(pending) {
        reached.extend(&won[number]);
        pending += 1;
    }
    let (mut last_cycles, starts) =
        (Vec::new(), Vec::from_iter(reached.into_iter().map(|number| Vertex(number as u32))));
    let edges =
        |vertex: Vertex| arena.budget.spend(2).map(|()| won[vertex.index()].iter().map(|&to| Vertex(to as u32)));
    ComponentSearch::new(region.len()).run(&starts, edges, |members| {
        let mut numbers: Vec<usize> = members.iter().map(|vertex| vertex.index()).collect();
        numbers.sort_unstable();
        if numbers.iter().flat_map(|&number| &won[number]).all(|to| numbers.binary_search(to).is_ok()) {
            last_cycles.push(numbers);
        }
    })?;
    for numbers in last_cycles {
        let cycle: Vec<_> = numbers.into_iter().map(|number| (region[number], play.winning_choice(number))).collect();
        help_on_cycle(arena, &cycle)?;
    }
    Ok(())
}

/// `cycle` has positions with their choices, whose answers stay within it.
fn help_on_cycle(arena: &mut Arena, cycle: &[(PositionId, usize)]) -> Limited<()> {
    let mut is_new = false;
    for &(position, choice) in cycle {
        is_new |= arena.add_other_directions(position, choice)?;
    }
    if is_new {
        return Ok(());
    }
    let (positions, first): (Region, _) =
        (cycle.iter().map(|&(position, _)| position).collect(), arena.sets.samples.len());
    let mut roots = Vec::new();
    for &(position, choice) in cycle {
        let mut children = smallvec::SmallVec::new();
        for direction in 0..usize::from(arena.conjunction.automaton.directions()) {
            let sample = arena.sample_below(position, choice, direction)?;
            let in_cycle =
                arena.answer_in(position, choice, direction).map(|answer| first + number_in(&positions, answer.target));
            children.push(sample.or(in_cycle).unwrap_or(0));
        }
        roots.push(arena.root(position, choice, children));
    }
    arena.sets.samples.add_cycle(roots)?;
    for &(position, _) in cycle {
        is_new |= arena.status(position)? != Status::Open;
    }
    if is_new {
        return Ok(());
    }
    for (sample, &(position, _)) in (first..).zip(cycle) {
        let kept = arena.sets.states(arena.macro_state(position).0).to_vec();
        arena.sets.samples.add_decoy(sample, &kept);
    }
    Ok(())
}
