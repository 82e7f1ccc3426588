//! Both players' strategies in a generalised parity game win where the solver says so.

use indexmap::IndexSet;

use super::{for_seeds, pick};
use crate::budget::Budget;
use crate::game::generalised::{self, Mark, Memory, highest_marks};
use crate::game::{GameBuilder, Player, Priority, Vertex};

/// Whether a path of one step or more leads from `from` to `to` through `allowed` vertices.
fn leads(successors: &[Vec<usize>], allowed: impl Fn(usize) -> bool, from: usize, to: usize) -> bool {
    let (mut pending, mut seen) = (successors[from].clone(), vec![false; successors.len()]);
    while let Some(vertex) = pending.pop() {
        if allowed(vertex) && !seen[vertex] {
            seen[vertex] = true;
            pending.extend(&successors[vertex]);
        }
    }
    seen[to]
}

#[test]
fn both_strategies_win_their_regions() {
    for_seeds(400, |random| {
        let (count, mut game) = (random.usize(2..=10), GameBuilder::default());
        let mut marks: Vec<Vec<Mark>> = vec![Vec::new(); count];
        for _ in 0..count {
            game.add_vertex(pick(random, &[Player::Even, Player::Odd]), Priority(0));
        }
        for (vertex, own) in (0..).map(Vertex).zip(&mut marks) {
            let degree = pick(random, &[1, 1, 2, 3]);
            for target in random.choose_multiple(0..count as u32, degree) {
                game.add_edge(vertex, Vertex(target));
            }
            if degree == 1 {
                own.extend((0..3).map(|group| Mark { group, priority: pick(random, &[0, 0, 1, 2, 2, 3, 4]) }));
            }
        }
        let (game, lists) = (game.build(), Vec::from_iter(marks.iter().map(Vec::as_slice)));
        let strategies = generalised::solve(&game, &lists, &Budget::unlimited()).unwrap();
        let is_won_by = |player, vertex| strategies.winner(vertex) == player;
        let options = |vertex, player, chosen: Option<Vertex>| match chosen.filter(|_| game.owner(vertex) == player) {
            Some(next) => vec![next],
            None => game.successors(vertex).to_vec(),
        };

        // Against Odd's moves, every set of his vertices that a play can go round has a group with an odd top.
        let against_odd: Vec<Vec<usize>> = (game.vertices())
            .map(|own| options(own, Player::Odd, strategies.move_of_odd(own)).into_iter().map(Vertex::index).collect())
            .collect();
        for set in 1..1usize << count {
            let members = Vec::from_iter((0..count).filter(|member| set >> member & 1 == 1));
            let is_within = |vertex| members.contains(&vertex);
            if members.iter().all(|&own| is_won_by(Player::Odd, Vertex(own as u32))) {
                assert!(against_odd[members[0]].iter().all(|&next| is_won_by(Player::Odd, Vertex(next as u32))));
                let recurs = members.iter().all(|&a| members.iter().all(|&b| leads(&against_odd, is_within, a, b)));
                let highest = highest_marks(members.iter().flat_map(|&own| &marks[own]));
                assert!(!recurs || highest.iter().any(|mark| mark.is_odd()));
            }
        }

        // Against Even's moves and memory, no odd mark is the top of its group on a cycle.
        let starts = game.vertices().filter(|&own| is_won_by(Player::Even, own));
        let (mut states, mut against_even) = (IndexSet::<_, rustc_hash::FxBuildHasher>::default(), Vec::new());
        states.extend(starts.map(|own| (own, Memory::default())));
        while let Some((vertex, mut memory)) = states.get_index(against_even.len()).cloned() {
            assert!(is_won_by(Player::Even, vertex));
            let next = options(vertex, Player::Even, strategies.visit(vertex, &mut memory));
            against_even.push(Vec::from_iter(next.into_iter().map(|own| states.insert_full((own, memory.clone())).0)));
        }
        let marks_of = |state: usize| &marks[states[state].0.index()];
        for state in 0..states.len() {
            for odd in marks_of(state).iter().filter(|mark| mark.is_odd()) {
                let is_lower =
                    |other| marks_of(other).iter().all(|m| m.group != odd.group || m.priority <= odd.priority);
                assert!(!leads(&against_even, is_lower, state, state));
            }
        }
        Some(())
    });
}
