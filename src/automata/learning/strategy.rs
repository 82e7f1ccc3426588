//! Judging Pathfinder's strategy: proving positions empty, and finding where Automaton beats it.
//!
//! He changes as little as he can, since every new answer has to be explored. Most cycles that she wins can be
//! [mended](super::mend) as they are. Only if on each he has already tried every direction is the game solved: then
//! he has another strategy among his answers, or she has a tree that beats them all.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::arena::{Arena, PositionId, Standing};
use super::cycles::{self, Edge};
use super::mend::{self, Node};
use super::sets::Status;
use crate::budget::Limited;
use crate::components::ComponentSearch;
use crate::game::generalised::{self, Mark, Memory, Strategies};
use crate::game::{Game, GameBuilder, Player, Priority, Vertex};

/// The open positions that answers lead to from the start, which has number 0 here.
type Region = IndexSet<PositionId, FxBuildHasher>;

/// A choice of the position with this number in the region.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Step {
    number: usize,
    choice: usize,
}

/// Automaton's memory can make her tree far larger than the game. A smaller tree that only resembles hers is a sample
/// all the same, and mostly teaches Pathfinder enough. It may grow each time that it has not.
#[derive(Default)]
pub struct Folding {
    /// The most nodes for one position.
    copies: usize,
    /// The size of the arena when the last tree was made.
    positions: usize,
}

impl Folding {
    fn next(&mut self, arena: &Arena) -> usize {
        self.copies = if self.positions == arena.len() { self.copies.saturating_mul(2) } else { 1 };
        self.positions = arena.len();
        self.copies
    }
}

/// Says whether Automaton has beaten the strategy as it stood.
pub fn revise(arena: &mut Arena, folding: &mut Folding) -> Limited<bool> {
    let region = loop {
        if let Some(region) = region(arena)? {
            break region;
        }
    };
    let edges = current_edges(arena, &region)?;
    let components = cycles::winning_components(&edges, region.len(), arena.budget)?;
    let is_beaten = leading_to(&edges, region.len(), components.iter().map(|component| component[0].source));
    let doubtful = (0..region.len()).filter(|&number| is_beaten[number] || !arena.position(region[number]).is_closed);
    let is_doubtful = leading_to(&edges, region.len(), doubtful);
    let is_lost = is_beaten.first() == Some(&true);
    if is_lost {
        let walks = mendable_walks(arena, &region, &edges, &components)?;
        if walks.is_empty() {
            solve(arena, &region, &is_beaten, folding)?;
        }
        for walk in walks {
            mend::mend_walk(arena, &walk)?;
        }
    }
    // Mending has changed nothing at these.
    arena.prove_empty(
        region.iter().zip(is_doubtful).filter(|(_, is_doubtful)| !is_doubtful).map(|(&position, _)| position),
    )?;
    Ok(is_lost)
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

fn number_in(region: &Region, position: PositionId) -> usize {
    region.get_index_of(&position).expect("the answers stay in the region")
}

/// An edge for each choice that is not lost.
fn current_edges<'a>(arena: &'a Arena, region: &Region) -> Limited<Vec<Edge<'a>>> {
    let mut edges = Vec::new();
    for (source, &position) in region.iter().enumerate() {
        let choices = &arena.position(position).choices;
        arena.budget.spend(1 + choices.len())?;
        for (choice, answer) in
            choices.iter().enumerate().filter_map(|(index, own)| Some((index, own.current_answer()?)))
        {
            edges.push(Edge { source, choice, target: number_in(region, answer.target), marks: &answer.marks });
        }
    }
    Ok(edges)
}

/// For each position, whether the edges lead from it to one of `targets`.
fn leading_to(edges: &[Edge], count: usize, targets: impl Iterator<Item = usize>) -> Vec<bool> {
    reachable(edges.iter().map(|edge| (edge.target, edge.source)), count, targets.collect())
}

fn reachable(edges: impl Iterator<Item = (usize, usize)>, count: usize, mut pending: Vec<usize>) -> Vec<bool> {
    let (mut successors, mut is_reached) = (vec![Vec::new(); count], vec![false; count]);
    for (source, target) in edges {
        successors[source].push(target);
    }
    while let Some(number) = pending.pop() {
        is_reached[number] = true;
        pending.append(&mut successors[number]);
    }
    is_reached
}

/// Some winning walks with no choice in common, on which Pathfinder has an untried direction or no other direction.
fn mendable_walks(arena: &Arena, region: &Region, edges: &[Edge], components: &[Vec<Edge>]) -> Limited<Vec<Vec<Node>>> {
    let is_played = reachable(edges.iter().map(|edge| (edge.source, edge.target)), region.len(), vec![0]);
    let (mut walks, mut used) = (Vec::new(), FxHashSet::default());
    let choice = |edge: &Edge| &arena.position(region[edge.source]).choices[edge.choice];
    for component in components.iter().filter(|component| is_played[component[0].source]) {
        let share = arena.thresholds.walks_work_per_edge * edges.len() / components.len();
        let end = arena.budget.spent() + share.max(arena.thresholds.walks_work_per_own_edge * component.len()) as u64;
        for leaving in component.chunk_by(|a, b| a.source == b.source) {
            let is_usable = |edge: &Edge| !used.contains(&(edge.source, edge.choice));
            if let Some(walk) = cycles::winning_walk(component, leaving[0].source, is_usable, arena.budget)? {
                used.extend(walk.iter().map(|edge| (edge.source, edge.choice)));
                if walk.iter().any(|edge| choice(edge).has_untried_direction)
                    || walk.iter().all(|edge| choice(edge).answers.len() == 1)
                {
                    let node = |(index, edge): (usize, &Edge)| {
                        let next =
                            choice(edge).current_answer().map(|answer| (answer.direction, (index + 1) % walk.len()));
                        Node { position: region[edge.source], choice: edge.choice, next: next.into_iter().collect() }
                    };
                    walks.push(walk.iter().enumerate().map(node).collect());
                }
            }
            if arena.budget.spent() > end {
                break;
            }
        }
    }
    Ok(walks)
}

/// Solves the game in which Pathfinder has all his answers, and wins where his current strategy is not beaten.
fn solve(arena: &mut Arena, region: &Region, is_beaten: &[bool], folding: &mut Folding) -> Limited<()> {
    let play = Play::new(arena, region, is_beaten)?;
    if play.strategies.winner(Vertex(0)) == Player::Even {
        let tree = play.last_cycles(arena, region, folding.next(arena))?;
        return mend::mend_tree(arena, &tree);
    }
    for (&vertex, step) in &play.choices {
        if let Some(next) = play.strategies.move_of_odd(vertex)
            && play.strategies.winner(Vertex(step.number as u32)) == Player::Odd
        {
            arena.switch(region[step.number], step.choice, Some(next.index() - vertex.index() - 1));
        }
    }
    Ok(())
}

/// A solved game. A position has the vertex of its number, and a choice's vertex is followed by those of its answers.
struct Play {
    game: Game,
    strategies: Strategies,
    choices: IndexMap<Vertex, Step, FxBuildHasher>,
}

impl Play {
    fn new(arena: &Arena, region: &Region, is_beaten: &[bool]) -> Limited<Self> {
        let (mut game, mut choices) = (GameBuilder::default(), IndexMap::default());
        let mut marks: Vec<&[Mark]> = vec![&[]; region.len()];
        for _ in region {
            game.add_vertex(Player::Even, Priority(0));
        }
        for number in (0..region.len()).filter(|&number| is_beaten[number]) {
            for (choice, own) in arena.position(region[number]).choices.iter().enumerate() {
                let Some(current) = own.current else { continue };
                arena.budget.spend(4)?;
                let vertex = game.add_vertex(Player::Odd, Priority(0));
                game.add_edge(Vertex(number as u32), vertex);
                choices.insert(vertex, Step { number, choice });
                marks.push(&[]);
                let mut steps = Vec::new();
                for answer in &own.answers {
                    let step = game.add_vertex(Player::Even, Priority(0));
                    game.add_edge(step, Vertex(number_in(region, answer.target) as u32));
                    marks.push(&answer.marks);
                    steps.push(step);
                }
                // Of two moves that are as good he takes the first.
                steps.swap(0, current);
                for step in steps {
                    game.add_edge(vertex, step);
                }
            }
        }
        let game = game.build();
        Ok(Self { strategies: generalised::solve(&game, &marks, arena.budget)?, game, choices })
    }

    /// Follows Automaton's strategy from the start, and gives a strongly connected part of it that no answer leaves.
    /// Once a position has so many `copies`, she returns to the last of them whatever she remembers.
    fn last_cycles(&self, arena: &Arena, region: &Region, copies: usize) -> Limited<Vec<Node>> {
        let mut states = IndexSet::<_, FxBuildHasher>::from_iter([(Vertex(0), Memory::default())]);
        let (mut nodes, mut copies_of) = (Vec::<Node>::new(), vec![Vec::new(); region.len()]);
        copies_of[0].push(0);
        while let Some((position, mut memory)) = states.get_index(nodes.len()).cloned() {
            arena.budget.spend(20)?;
            let vertex = self.strategies.visit(position, &mut memory).unwrap_or(self.game.successors(position)[0]);
            self.strategies.visit(vertex, &mut memory);
            let Step { number, choice } = self.choices[&vertex];
            let mut node = Node { position: region[number], choice, next: Vec::new() };
            for (offset, answer) in (1..).zip(&arena.position(node.position).choices[choice].answers) {
                let (step, mut memory) = (Vertex(vertex.0 + offset), memory.clone());
                self.strategies.visit(step, &mut memory);
                let state = (self.game.successors(step)[0], memory);
                let known = &mut copies_of[state.0.index()];
                let next = states.get_index_of(&state).or(known.get(copies - 1).copied()).unwrap_or_else(|| {
                    known.push(states.len());
                    states.insert_full(state).0
                });
                node.next.push((answer.direction, next));
            }
            nodes.push(node);
        }
        // The first component that the search finishes leads to no other.
        let (all, mut last) = (Vec::from_iter(0..nodes.len()), Vec::new());
        let successors = |own: usize| Limited::Ok(nodes[own].next.iter().map(|&(_, next)| next));
        ComponentSearch::new(nodes.len()).run(&all, successors, |members| {
            if last.is_empty() {
                last.extend_from_slice(members);
            }
        })?;
        last.sort_unstable();
        let renumbered = |&(direction, next): &(usize, usize)| (direction, last.partition_point(|&other| other < next));
        Ok(last
            .iter()
            .map(|&own| Node { next: nodes[own].next.iter().map(renumbered).collect(), ..nodes[own] })
            .collect())
    }
}
