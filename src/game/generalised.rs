//! Generalised parity games (Chatterjee, Henzinger and Piterman): a vertex has a priority in each of several groups,
//! and Even wins a play if in every group the highest priority seen infinitely often is even.
//!
//! Odd needs no memory to win, while Even may have to serve the groups in turn. The algorithm is Zielonka's. If the
//! highest priority of some group is odd, Odd is attracted to it and the rest is solved. Otherwise Even is attracted to
//! the highest priority of each group in turn, and she wins if she wins the rest every time. That tries the
//! groups in every order, so subgames are split into strongly connected components, which each have few groups, and
//! those that she wins are remembered.

use std::collections::BTreeSet;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Game, Player, Vertex};
use crate::budget::{Budget, Limited};
use crate::components::ComponentSearch;

/// A priority in one group. A vertex has priority 0 in the groups that it does not list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    pub group: u32,
    pub priority: u16,
}

impl Mark {
    pub fn is_odd(self) -> bool {
        self.priority % 2 == 1
    }
}

/// The highest of the marks in each group, in the order of the groups.
pub fn highest_marks<'m>(marks: impl IntoIterator<Item = &'m Mark>) -> Vec<Mark> {
    let mut highest: Vec<Mark> = Vec::new();
    for &mark in marks {
        match highest.binary_search_by_key(&mark.group, |known| known.group) {
            Ok(index) => highest[index].priority = highest[index].priority.max(mark.priority),
            Err(index) => highest.insert(index, mark),
        }
    }
    highest
}

type Region = FixedBitSet;

pub struct Strategies {
    /// Odd's move at each of his vertices that he wins, where he has a choice.
    odd: Vec<Option<Vertex>>,
    even: Plan,
}

/// How Even wins a region. Odd can leave a layer only for an earlier one.
#[derive(Clone, Default)]
struct Plan(Vec<Rc<Layer>>);

/// Even goes through the phases in turn.
struct Layer {
    region: Region,
    phases: Vec<Phase>,
}

struct Phase {
    /// Reaching one of these ends the phase.
    targets: Region,
    /// Her moves where she can force that, or where she only has to reach the region of `inner`.
    moves: FxHashMap<Vertex, Vertex>,
    /// How she wins if the play stays in the rest of the layer.
    inner: Plan,
}

/// The layer and the phase that Even is in, in each plan from the outermost down.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Memory(Vec<(usize, usize)>);

impl Strategies {
    pub fn winner(&self, vertex: Vertex) -> Player {
        if self.even.layer_of(vertex).is_some() { Player::Even } else { Player::Odd }
    }

    pub fn move_of_odd(&self, vertex: Vertex) -> Option<Vertex> {
        self.odd[vertex.index()]
    }

    /// Lets Even see that the play has come to a vertex that she wins. Gives her move, unless she has no choice there.
    pub fn visit(&self, vertex: Vertex, memory: &mut Memory) -> Option<Vertex> {
        let (mut plan, mut depth) = (&self.even, 0);
        while let Some(layer) = plan.layer_of(vertex) {
            if memory.0.get(depth).is_none_or(|&(former, _)| former != layer) {
                memory.0.truncate(depth);
                memory.0.push((layer, 0));
            }
            let (phases, (_, turn)) = (&plan.0[layer].phases, &mut memory.0[depth]);
            let phase = &phases[*turn];
            depth += 1;
            if phase.inner.layer_of(vertex).is_none() {
                *turn = (*turn + usize::from(phase.targets.contains(vertex.index()))) % phases.len();
                memory.0.truncate(depth);
                return phase.moves.get(&vertex).copied();
            }
            plan = &phase.inner;
        }
        None
    }
}

impl Plan {
    fn layer_of(&self, vertex: Vertex) -> Option<usize> {
        self.0.iter().position(|layer| layer.region.contains(vertex.index()))
    }

    fn region(&self, size: usize) -> Region {
        let mut all = Region::with_capacity(size);
        for layer in &self.0 {
            all.union_with(&layer.region);
        }
        all
    }
}

/// Solves `game` with `marks` in place of its priorities. A vertex with a mark must have exactly one successor, and each
/// of Odd's vertices at least one. Where several moves are as good, Odd takes the first.
pub fn solve(game: &Game, marks: &[&[Mark]], budget: &Budget) -> Limited<Strategies> {
    let size = game.vertex_count();
    let mut predecessors = vec![Vec::new(); size];
    for vertex in game.vertices() {
        for next in game.successors(vertex) {
            predecessors[next.index()].push(vertex);
        }
    }
    let (search, won) = (ComponentSearch::new(size), FxHashMap::default());
    let mut solver = Solver { game, marks, budget, predecessors, search, odd: vec![None; size], won };
    let mut all = Region::with_capacity(size);
    all.insert_range(..);
    let stuck = solver.select(&all, |vertex| game.successors(vertex).is_empty());
    solver.concede(&mut all, stuck)?;
    let even = solver.solve(all)?;
    Ok(Strategies { odd: solver.odd, even })
}

struct Solver<'a> {
    game: &'a Game,
    marks: &'a [&'a [Mark]],
    budget: &'a Budget,
    predecessors: Vec<Vec<Vertex>>,
    search: ComponentSearch<Vertex>,
    odd: Vec<Option<Vertex>>,
    /// The subgames that Even wins whole.
    won: FxHashMap<Region, Plan>,
}

fn vertices(region: &Region) -> impl Iterator<Item = Vertex> {
    region.ones().map(|index| Vertex(index as u32))
}

impl Solver<'_> {
    /// Even's plan for what she wins of a subgame. Odd's moves on the rest are recorded.
    fn solve(&mut self, whole: Region) -> Limited<Plan> {
        if let Some(known) = self.won.get(&whole) {
            return Ok(known.clone());
        }
        let (mut plan, mut subgame) = (Plan::default(), whole.clone());
        while !subgame.is_clear() {
            self.budget.spend(2 * subgame.count_ones(..) + subgame.len() / 64)?;
            match &self.components(&subgame)?[..] {
                [_] => plan.0.extend(self.solve_part(&mut subgame)?.map(Rc::new)),
                components => {
                    for component in components {
                        plan.0.extend(self.solve_component(&mut subgame, component)?.map(Rc::new));
                    }
                }
            }
        }
        if plan.region(whole.len()) == whole {
            self.won.insert(whole, plan.clone());
        }
        Ok(plan)
    }

    /// The strongly connected components, each before those that lead to it.
    fn components(&mut self, subgame: &Region) -> Limited<Vec<Vec<Vertex>>> {
        let (game, mut components) = (self.game, Vec::new());
        let within =
            |vertex| Limited::Ok(game.successors(vertex).iter().copied().filter(|next| subgame.contains(next.index())));
        self.search.run(&Vec::from_iter(vertices(subgame)), within, |members| components.push(members.to_vec()))?;
        Ok(components)
    }

    /// Takes from the subgame what is left of a component that no move leaves, with both players' attractors.
    fn solve_component(&mut self, subgame: &mut Region, component: &[Vertex]) -> Limited<Option<Layer>> {
        if !component.iter().any(|vertex| subgame.contains(vertex.index())) {
            return Ok(None);
        }
        let mut part = Region::with_capacity(subgame.len());
        part.extend(component.iter().map(|vertex| vertex.index()).filter(|&index| subgame.contains(index)));
        let inner = self.solve(part.clone())?;
        part.difference_with(&inner.region(part.len()));
        self.concede(subgame, part)?;
        self.layer_around(subgame, inner)
    }

    /// One step of Zielonka's algorithm: takes a part from the subgame, which Even wins if a layer is given.
    fn solve_part(&mut self, subgame: &mut Region) -> Limited<Option<Layer>> {
        let highest = highest_marks(subgame.ones().flat_map(|index| self.marks[index]));
        let is_odd_top = |mark: &Mark| mark.is_odd() && highest.contains(mark);
        let odd_tops = self.select(subgame, |vertex| self.marks[vertex.index()].iter().any(is_odd_top));
        if odd_tops.is_clear() {
            return self.serve_in_turn(subgame, &highest);
        }
        let mut rest = subgame.clone();
        self.concede(&mut rest, odd_tops)?;
        let inner = self.solve(rest)?;
        if inner.0.is_empty() {
            subgame.clear();
        }
        self.layer_around(subgame, inner)
    }

    /// Takes Even's attractor of what she wins by `inner` from the subgame, unless that is nothing.
    fn layer_around(&self, subgame: &mut Region, inner: Plan) -> Limited<Option<Layer>> {
        if inner.0.is_empty() {
            return Ok(None);
        }
        let (region, moves) = self.attract(Player::Even, subgame, inner.region(subgame.len()))?;
        subgame.difference_with(&region);
        Ok(Some(Layer { region, phases: vec![Phase { targets: Region::new(), moves, inner }] }))
    }

    /// Where every group's highest priority is even: takes from the subgame either all of it, which Even then wins by
    /// the layer that is given, or a part that Odd wins.
    fn serve_in_turn(&mut self, subgame: &mut Region, highest: &[Mark]) -> Limited<Option<Layer>> {
        let odd_marks = subgame.ones().flat_map(|index| self.marks[index]).filter(|mark| mark.is_odd());
        let threatened: BTreeSet<u32> = odd_marks.map(|mark| mark.group).collect();
        let mut phases = Vec::new();
        for top in highest.iter().filter(|top| threatened.contains(&top.group)) {
            let targets = self.select(subgame, |vertex| self.marks[vertex.index()].contains(top));
            let (attracted, moves) = self.attract(Player::Even, subgame, targets.clone())?;
            let mut rest = subgame.clone();
            rest.difference_with(&attracted);
            let inner = self.solve(rest.clone())?;
            rest.difference_with(&inner.region(rest.len()));
            if !rest.is_clear() {
                self.concede(subgame, rest)?;
                return Ok(None);
            }
            phases.push(Phase { targets, moves, inner });
        }
        if phases.is_empty() {
            let moves = vertices(subgame).filter_map(|vertex| Some((vertex, self.first_move_into(vertex, subgame)?)));
            phases.push(Phase { targets: Region::new(), moves: moves.collect(), inner: Plan::default() });
        }
        let region = subgame.clone();
        subgame.clear();
        Ok(Some(Layer { region, phases }))
    }

    /// Takes Odd's attractor of `targets` from the subgame, and records his moves there.
    fn concede(&mut self, subgame: &mut Region, targets: Region) -> Limited<()> {
        let (attracted, moves) = self.attract(Player::Odd, subgame, targets)?;
        for (vertex, next) in moves {
            self.odd[vertex.index()] = Some(next);
        }
        subgame.difference_with(&attracted);
        Ok(())
    }

    /// The vertices from which `player` can force the play into `attracted`, and the moves that do it.
    fn attract(
        &self,
        player: Player,
        subgame: &Region,
        mut attracted: Region,
    ) -> Limited<(Region, FxHashMap<Vertex, Vertex>)> {
        let (mut queue, mut next): (Vec<Vertex>, _) = (vertices(&attracted).collect(), 0);
        let (mut moves, mut escapes) = (FxHashMap::default(), FxHashMap::default());
        while let Some(&reached) = queue.get(next) {
            next += 1;
            self.budget.spend(1 + self.predecessors[reached.index()].len() / 2)?;
            for &vertex in &self.predecessors[reached.index()] {
                if !subgame.contains(vertex.index()) || attracted.contains(vertex.index()) {
                    continue;
                }
                let successors = self.game.successors(vertex);
                if successors.len() > 1 && self.game.owner(vertex) != player {
                    let within = || successors.iter().filter(|other| subgame.contains(other.index())).count();
                    let left = escapes.entry(vertex).or_insert_with(within);
                    *left -= 1;
                    if *left > 0 {
                        continue;
                    }
                } else if successors.len() > 1 {
                    moves.extend(self.first_move_into(vertex, &attracted).map(|next| (vertex, next)));
                }
                attracted.insert(vertex.index());
                queue.push(vertex);
            }
        }
        Ok((attracted, moves))
    }

    fn first_move_into(&self, vertex: Vertex, region: &Region) -> Option<Vertex> {
        self.game.successors(vertex).iter().copied().find(|next| region.contains(next.index()))
    }

    fn select(&self, region: &Region, is_wanted: impl Fn(Vertex) -> bool) -> Region {
        let mut selected = Region::with_capacity(region.len());
        selected.extend(vertices(region).filter(|&vertex| is_wanted(vertex)).map(Vertex::index));
        selected
    }
}
