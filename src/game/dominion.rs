//! Looking for a small part of a large game that one player wins without leaving it.

use rustc_hash::FxHashMap;

use super::{Game, GameBuilder, Player, Priority, Vertex, solve};
use crate::budget::{Budget, Exhausted};

/// The vertices that `player` wins in the subgame `within` while staying among the `size` nearest to the `seeds`, each
/// with its winning move. They are found by solving that neighbourhood as a game in which leaving it loses.
pub(super) fn dominion_near(
    game: &Game,
    within: impl Fn(Vertex) -> bool,
    seeds: impl Iterator<Item = Vertex>,
    size: usize,
    player: Player,
    budget: &Budget,
) -> Result<Vec<(Vertex, Option<Vertex>)>, Exhausted> {
    // The copy of `near[i]` is vertex `i + 1`, after the one that stands for everything outside.
    let mut builder = GameBuilder::default();
    let outside = builder.add_vertex(player, Priority(0));
    let (mut near, mut copies) = (Vec::new(), FxHashMap::default());
    let mut copy = |vertex: Vertex, near: &mut Vec<Vertex>, builder: &mut GameBuilder| {
        *copies.entry(vertex).or_insert_with(|| {
            if near.len() == size {
                return outside;
            }
            near.push(vertex);
            builder.add_vertex(game.owner(vertex), game.priority(vertex))
        })
    };
    for seed in seeds.filter(|&seed| within(seed)).take(size / 2) {
        copy(seed, &mut near, &mut builder);
    }
    let mut explored = 0;
    while let Some(&vertex) = near.get(explored) {
        explored += 1;
        budget.spend(game.successors(vertex).len())?;
        for &successor in game.successors(vertex).iter().filter(|&&successor| within(successor)) {
            let to = copy(successor, &mut near, &mut builder);
            builder.add_edge(Vertex(explored as u32), to);
        }
    }
    let solution = solve(&builder.build(), budget)?;
    let original = |copy: Vertex| near[copy.index() - 1];
    Ok(solution.region(player).map(|copy| (original(copy), solution.choice(copy).map(original))).collect())
}
