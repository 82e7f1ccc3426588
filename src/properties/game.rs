//! The membership game under any condition on the colours met infinitely often, solved by McNaughton's algorithm.

use std::collections::HashMap;
use std::hash::Hash;

/// A set of colours below 32.
pub type Colours = u32;

/// What happens at a position.
pub enum Turn<P> {
    /// Automaton chooses, and loses if she cannot.
    Any(Vec<P>),
    /// Pathfinder chooses.
    All(Vec<P>),
    /// The play meets a colour. Every cycle must meet one.
    Meet(u32, P),
}

/// The colours of the two positions at which plays that have ended stay.
const WON: Colours = 1 << 30;
const LOST: Colours = 1 << 31;

struct Vertex {
    automaton_moves: bool,
    colours: Colours,
    successors: Vec<usize>,
}

/// Whether Automaton wins from `start`, if she wins the infinite plays whose recurring colours she `accepts`.
pub fn wins<P: Clone + Eq + Hash>(start: P, turn: impl Fn(&P) -> Turn<P>, accepts: impl Fn(Colours) -> bool) -> bool {
    let end = |index, colours| Vertex { automaton_moves: true, colours, successors: vec![index] };
    let (mut vertices, mut numbers, mut positions) =
        (vec![end(0, WON), end(1, LOST)], HashMap::from([(start.clone(), 2)]), vec![start]);
    while let Some(position) = positions.get(vertices.len() - 2) {
        let (automaton_moves, colours, next) = match turn(position) {
            Turn::Any(next) => (true, 0, next),
            Turn::All(next) => (false, 0, next),
            Turn::Meet(colour, next) => (true, 1 << colour, vec![next]),
        };
        let number = |position: P| {
            *numbers.entry(position).or_insert_with_key(|position| {
                positions.push(position.clone());
                positions.len() + 1
            })
        };
        let successors = next.into_iter().map(number).chain([usize::from(automaton_moves)]).collect();
        vertices.push(Vertex { automaton_moves, colours, successors });
    }
    let judge = |colours| if colours & (WON | LOST) == 0 { accepts(colours) } else { colours & LOST == 0 };
    region(&vertices, &vec![true; vertices.len()], &judge)[2]
}

/// What is left of `arena` without the vertices from which a player can force a visit to the `target`.
fn avoiding(vertices: &[Vertex], arena: &[bool], automaton: bool, target: impl Fn(usize) -> bool) -> Vec<bool> {
    let mut rest: Vec<_> = (0..arena.len()).map(|vertex| arena[vertex] && !target(vertex)).collect();
    loop {
        let forced = |&vertex: &usize| {
            let mut options = vertices[vertex].successors.iter().filter(|&&next| arena[next]);
            let own = vertices[vertex].automaton_moves == automaton;
            rest[vertex] && if own { options.any(|&next| !rest[next]) } else { options.all(|&next| !rest[next]) }
        };
        let forced: Vec<_> = (0..arena.len()).filter(forced).collect();
        if forced.is_empty() {
            return rest;
        }
        for vertex in forced {
            rest[vertex] = false;
        }
    }
}

/// The vertices of `arena` from which Automaton wins within it.
fn region(vertices: &[Vertex], arena: &[bool], accepts: &impl Fn(Colours) -> bool) -> Vec<bool> {
    let present =
        (0..arena.len()).filter(|&vertex| arena[vertex]).fold(0, |all, vertex| all | vertices[vertex].colours);
    let favoured = present != 0 && accepts(present);
    for colour in (0..32).map(|bit| 1 << bit).filter(|colour| present & colour != 0) {
        let without = avoiding(vertices, arena, favoured, |vertex| vertices[vertex].colours == colour);
        let inner = region(vertices, &without, accepts);
        let upset = |vertex: usize| without[vertex] && inner[vertex] != favoured;
        if (0..arena.len()).any(upset) {
            let rest = avoiding(vertices, arena, !favoured, upset);
            let outer = region(vertices, &rest, accepts);
            return (0..arena.len())
                .map(|vertex| if rest[vertex] { outer[vertex] } else { arena[vertex] && !favoured })
                .collect();
        }
    }
    arena.iter().map(|&inside| inside && favoured).collect()
}
