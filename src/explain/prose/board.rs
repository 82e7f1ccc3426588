//! The emptiness game as a picture, as a table, and as data to play it with.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde_json::{Value, json};

use super::game::player;
use super::parity::{Lettering, guard_text};
use super::step::glossary;
use super::terms::{Fan, Terms, arrow_label};
use super::witness::Labelled;
use crate::automata::alternation::account::Meaning;
use crate::automata::{Move, State};
use crate::explain::data::{Emptiness, Position, Strategy, Visit};
use crate::explain::document::{Block, Cell, Figure, Table, enumerated};
use crate::explain::symbols::{self, VERTEX, indexed};
use crate::game::Player;
use crate::render::graph::{COLOURS, Edge, Graph, Node, Shape};
use crate::render::guard::Guard;
use crate::render::view::View;

/// The most visits that a page holds for playing.
const MOST_PLAYED: usize = 5000;
const MOST_ROWS: usize = 150;
/// In a picture with more nodes and edges, the strategy needs help to stand out.
const CROWDED: usize = 40;
/// Of a game with more, only the part that the strategy allows is drawn.
const MOST_DRAWN_WHOLE: usize = 130;

/// Some positions, in the order of their nodes in a picture.
type Drawn = IndexSet<usize, FxBuildHasher>;

pub struct Board<'a> {
    game: &'a Emptiness,
    lettering: Lettering<'a>,
    meanings: &'a [Meaning],
    guards: FxHashMap<(State, &'a [Move]), &'a Guard>,
    strategy: &'a Strategy,
    /// The positions that the strategy allows.
    playable: Drawn,
    /// The witness, if the strategy spells it.
    witness: Option<&'a Labelled<'a>>,
    /// For each transition that the strategy takes, the vertices of that witness at which it does.
    taken_at: FxHashMap<usize, Vec<usize>>,
}

impl<'a> Board<'a> {
    pub fn new(
        game: &'a Emptiness,
        view: &'a View,
        lettering: Lettering<'a>,
        meanings: &'a [Meaning],
        strategy: &'a Strategy,
        witness: Option<&'a Labelled<'a>>,
    ) -> Self {
        let (mut guards, mut taken_at) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
        for (state, rules) in (0..).map(State).zip(&view.rules) {
            for rule in rules {
                guards.extend(rule.clauses.iter().map(|clause| ((state, &clause[..]), &rule.guard)));
            }
        }
        for visit in &strategy.visits {
            taken_at.entry(visit.position).or_default().extend(visit.vertex);
        }
        Self { game, lettering, meanings, guards, strategy, playable: strategy.positions(), witness, taken_at }
    }

    fn guard(&self, position: &'a Position) -> &Guard {
        position
            .clause
            .as_deref()
            .and_then(|clause| self.guards.get(&(position.state, clause)).copied())
            .unwrap_or(&Guard::Elided)
    }

    fn moves(&self, position: &Position) -> String {
        let moves: Vec<_> = position.clause.iter().flatten().map(|&step| self.lettering.step(step)).collect();
        if moves.is_empty() { "true".to_owned() } else { moves.join(" ∧ ") }
    }

    fn meaning(&self, state: State) -> String {
        self.meanings.get(state.index()).map(symbols::meaning).unwrap_or_default()
    }

    /// Whether Automaton takes this transition of a state. Where no play comes, the solver's strategy is shown.
    fn takes(&self, state: &Position, index: usize) -> bool {
        match self.witness.is_some() && self.playable.contains(&state.state.index()) {
            true => self.playable.contains(&state.successors[index]),
            false => state.choice == Some(index),
        }
    }

    /// `at t₀ and t₂`, or nothing for a transition that spells no vertex of the witness.
    fn vertices(&self, transition: usize) -> String {
        let vertices = self.taken_at.get(&transition).into_iter().flatten();
        let listed = enumerated(vertices.map(|&vertex| indexed(VERTEX, vertex)));
        if listed.is_empty() { listed } else { format!("at {listed}") }
    }

    pub fn blocks(&self) -> Vec<Block> {
        let all = Drawn::from_iter(0..self.game.positions.len());
        let (whole, avoids_some) = (self.graph(&all), self.playable.len() < all.len());
        let mut caption =
            "Automaton moves at circles and Pathfinder at boxes. She wins from the blue ones, and he from \
            the orange, dashed ones. Bold arrows are their strategies, and the discs are priorities."
                .to_owned();
        let (mut blocks, mut drawn, mut graph) = (Vec::new(), &all, whole.clone());
        if avoids_some && whole.size() > MOST_DRAWN_WHOLE {
            caption += " Only the part that the winner’s strategy allows is drawn.";
            (drawn, graph) = (&self.playable, self.graph(&self.playable));
            blocks.push(Block::Spare(Figure { name: "whole-game".to_owned(), graph: whole, caption: String::new() }));
        } else if avoids_some && whole.size() > CROWDED {
            caption += " What the winner’s strategy avoids is faint.";
            graph.faint = (1..whole.nodes.len()).filter(|node| !self.playable.contains(&(node - 1))).collect();
        }
        blocks.push(match self.strategy.visits.len() <= MOST_PLAYED {
            true => Block::Play(self.play(drawn), Figure { name: "game".to_owned(), graph, caption }),
            false => Block::Text("The game is too large to draw or to play.".to_owned()),
        });
        let terms = Terms::of(self.lettering.wording.directions);
        let glossary = (!self.meanings.is_empty()).then(|| Block::Text(glossary(self.meanings, terms)));
        let table = glossary.into_iter().chain([Block::Table(self.table())]).collect();
        blocks.push(Block::Aside { title: "The game as a table".to_owned(), in_terminal: true, blocks: table });
        blocks
    }

    /// The graph of some positions, the start first. Each has the node after its place among them.
    fn graph(&self, shown: &Drawn) -> Graph {
        let (mut graph, node_of) =
            (Graph::starting("the emptiness game"), |number| Some(shown.get_index_of(&number)? + 1));
        for position in shown.iter().map(|&number| &self.game.positions[number]) {
            let node = match &position.clause {
                Some(clause) => self.lettering.transition(self.guard(position), clause),
                None => Node {
                    tip: self.meaning(position.state),
                    ..Node::new(Shape::Circle, &self.lettering.state(position.state))
                },
            };
            let from = graph.add(Node { region: Some(position.winner), ..node });
            if let Some(clause) = &position.clause {
                let (node, taken) =
                    (|state: State| node_of(state.index()), position.choice.map(|choice| clause[choice]));
                graph.edges.extend(self.lettering.arrows(from, (clause, Fan::All), node, taken));
                continue;
            }
            let has_several = (0..position.successors.len()).filter(|&index| self.takes(position, index)).count() > 1;
            for (index, &successor) in position.successors.iter().enumerate() {
                let strategy = self.takes(position, index).then_some(Player::Even);
                let label = if has_several { self.vertices(successor) } else { String::new() };
                graph.edges.extend(node_of(successor).map(|to| Edge { strategy, ..Edge::new(from, to, &label) }));
            }
        }
        graph
    }

    fn table(&self) -> Table {
        let mut rows = Vec::new();
        for position in self.game.positions.iter().take_while(|position| position.clause.is_none()) {
            let meaning = self.meanings.get(position.state.index()).cloned().map_or("".into(), Cell::Meaning);
            let mut first =
                Some([self.lettering.state(position.state).into(), meaning, player(position.winner).into()]);
            let mut add = |rest: [String; 3]| {
                let first = first.take().unwrap_or(["", "", ""].map(Cell::from));
                rows.push(first.into_iter().chain(rest.map(Cell::from)).collect());
            };
            for (index, &number) in position.successors.iter().enumerate() {
                let own = &self.game.positions[number];
                let strategy = match own.choice.zip(own.clause.as_ref()) {
                    Some((choice, clause)) => format!("Pathfinder answers {}", self.lettering.step(clause[choice])),
                    None if self.takes(position, index) => format!("Automaton takes this {}", self.vertices(number)),
                    None => String::new(),
                };
                add([guard_text(self.lettering.wording, self.guard(own)), self.moves(own), strategy.trim_end().into()]);
            }
            if position.successors.is_empty() {
                add(["any", "false", "Automaton is stuck"].map(str::to_owned));
            }
        }
        Table::new(vec!["state", "stands for", "won by", "letter", "moves", "strategy"], rows, MOST_ROWS)
    }

    /// What `play.js` reads.
    fn play(&self, drawn: &Drawn) -> Value {
        let Lettering { wording, .. } = self.lettering;
        let legend = match self.witness {
            Some(witness) => witness.legend(),
            None => wording.names.iter().take(COLOURS).map(|name| symbols::set(name)).collect(),
        };
        let direction = |direction| arrow_label(&[direction], Fan::All, wording.directions);
        json!({
            "winner": player(self.game.winner()),
            "reader": player(self.game.winner().opponent()),
            "directions": Vec::from_iter((0..wording.directions).map(direction)),
            "legend": legend,
            "spellsWitness": self.witness.is_some(),
            "positions": Vec::from_iter(self.strategy.visits.iter().map(|visit| self.entry(visit, drawn))),
        })
    }

    /// A visit, with its node in the picture and the moves that may be made there. A transition also has what it
    /// writes on the tree: a label, and the states that it sends to the children.
    fn entry(&self, visit: &Visit, drawn: &Drawn) -> Value {
        let position = &self.game.positions[visit.position];
        let moves =
            visit.moves.iter().map(|onward| match position.clause.as_ref().map(|clause| clause[onward.index]) {
                Some(step) => {
                    json!({ "to": onward.visit, "direction": step.direction(), "priority": step.priority().0 })
                }
                None => json!({ "to": onward.visit }),
            });
        let mut entry = json!({
            "owner": player(position.owner()),
            "node": drawn.get_index_of(&visit.position).map(|place| place + 1),
            "moves": Vec::from_iter(moves),
        });
        let Some(clause) = &position.clause else {
            entry["name"] = self.lettering.state(position.state).into();
            entry["detail"] = self.meaning(position.state).into();
            return entry;
        };
        let (guard, text) = (self.guard(position), guard_text(self.lettering.wording, self.guard(position)));
        let (label, colours) = match self.witness.zip(visit.vertex) {
            Some((witness, vertex)) => (witness.holders(vertex), witness.colours(vertex)),
            None => {
                let variables = 0..self.lettering.wording.names.len().min(COLOURS);
                (text.clone(), variables.map(|variable| demands(guard, variable)).collect())
            }
        };
        let send = |step: &Move| json!({ "direction": step.direction(), "state": self.lettering.state(step.state()), "priority": step.priority().0 });
        entry["name"] = text.into();
        entry["sends"] = clause.iter().map(send).collect();
        entry["label"] = label.into();
        entry["colours"] = colours.into();
        entry
    }
}

/// Whether a guard plainly says that the node is in a set, or is the value of a node variable.
fn demands(guard: &Guard, variable: usize) -> bool {
    match guard {
        Guard::Atom(test) => test.demands(variable),
        Guard::And(parts) => parts.iter().any(|part| demands(part, variable)),
        _ => false,
    }
}
