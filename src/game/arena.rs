//! The graph that a parity game is played on.

use std::fmt;

/// A position of a game. Vertices are numbered from 0 in the order in which they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vertex(pub u32);

impl Vertex {
    /// The vertex as an index into a table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The highest priority that a play sees infinitely often decides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Priority(pub u32);

impl Priority {
    /// The player who wins a play that this priority decides.
    pub fn favours(self) -> Player {
        if self.0.is_multiple_of(2) { Player::Even } else { Player::Odd }
    }
}

/// One of the two players.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Player {
    Even,
    Odd,
}

impl Player {
    /// The other player.
    pub fn opponent(self) -> Player {
        match self {
            Player::Even => Player::Odd,
            Player::Odd => Player::Even,
        }
    }
}

impl fmt::Display for Player {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Player::Even => "even",
            Player::Odd => "odd",
        })
    }
}

/// A list of neighbours for each vertex, stored end to end.
#[derive(Clone, Debug)]
pub(super) struct Adjacency {
    /// Where each vertex's list starts, and where the last one ends.
    starts: Vec<usize>,
    /// All the lists.
    neighbours: Vec<Vertex>,
}

impl Adjacency {
    /// Groups the edges by their first vertex, keeping their order.
    fn new(vertices: usize, edges: impl DoubleEndedIterator<Item = (Vertex, Vertex)> + Clone) -> Adjacency {
        let mut starts = vec![0; vertices + 1];
        for (from, _) in edges.clone() {
            starts[from.index()] += 1;
        }
        // Each start first marks the end of its list, and moves down as the list is filled from the back.
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut neighbours = vec![Vertex(0); total];
        for (from, to) in edges.rev() {
            starts[from.index()] -= 1;
            neighbours[starts[from.index()]] = to;
        }
        Adjacency { starts, neighbours }
    }

    pub(super) fn of(&self, vertex: Vertex) -> &[Vertex] {
        &self.neighbours[self.starts[vertex.index()]..self.starts[vertex.index() + 1]]
    }

    /// Keeps the first occurrence of each neighbour in each list.
    fn remove_duplicates(&mut self) {
        let vertices = self.starts.len() - 1;
        let mut last_listed_by = vec![usize::MAX; vertices];
        let mut kept = 0;
        for vertex in 0..vertices {
            let list = self.starts[vertex]..self.starts[vertex + 1];
            self.starts[vertex] = kept;
            for position in list {
                let neighbour = self.neighbours[position];
                if last_listed_by[neighbour.index()] != vertex {
                    last_listed_by[neighbour.index()] = vertex;
                    self.neighbours[kept] = neighbour;
                    kept += 1;
                }
            }
        }
        self.starts[vertices] = kept;
        self.neighbours.truncate(kept);
    }
}

/// What a game says about a vertex, apart from its moves.
#[derive(Clone, Copy, Debug)]
struct Label {
    owner: Player,
    priority: Priority,
}

/// A max-parity game with priorities on vertices. A player who cannot move loses.
#[derive(Clone, Debug)]
pub struct Game {
    /// Each vertex's owner and priority.
    vertices: Vec<Label>,
    /// Each vertex's moves.
    successors: Adjacency,
}

impl Game {
    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// All vertices, in ascending order.
    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + Clone + use<> {
        (0..self.vertices.len() as u32).map(Vertex)
    }

    /// The player who moves at the vertex.
    pub fn owner(&self, vertex: Vertex) -> Player {
        self.vertices[vertex.index()].owner
    }

    /// The priority of the vertex.
    pub fn priority(&self, vertex: Vertex) -> Priority {
        self.vertices[vertex.index()].priority
    }

    /// The distinct successors of the vertex, in the order in which they were added.
    pub fn successors(&self, vertex: Vertex) -> &[Vertex] {
        self.successors.of(vertex)
    }

    pub(super) fn predecessors(&self) -> Adjacency {
        let reversed = self.vertices().flat_map(|from| self.successors(from).iter().map(move |&to| (to, from)));
        Adjacency::new(self.vertex_count(), reversed)
    }
}

/// Collects the vertices and edges of a [`Game`], in any order.
#[derive(Clone, Debug, Default)]
pub struct GameBuilder {
    vertices: Vec<Label>,
    edges: Vec<(Vertex, Vertex)>,
}

impl GameBuilder {
    /// Adds a vertex at which `owner` moves. The solver refuses a game with more than can be numbered.
    pub fn add_vertex(&mut self, owner: Player, priority: Priority) -> Vertex {
        self.vertices.push(Label { owner, priority });
        Vertex((self.vertices.len() - 1) as u32)
    }

    /// Adds a move. Both ends must exist by the time the game is built; a repeated edge counts once.
    pub fn add_edge(&mut self, from: Vertex, to: Vertex) {
        self.edges.push((from, to));
    }

    /// The game as it stands. The builder can go on growing.
    pub fn build(&self) -> Game {
        let mut successors = Adjacency::new(self.vertices.len(), self.edges.iter().copied());
        successors.remove_duplicates();
        Game { vertices: self.vertices.clone(), successors }
    }
}
