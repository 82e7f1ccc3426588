//! The emptiness game as a picture, as a table, and as data to play it with.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::parity::{Lettering, Subject, description, guard_text};
use super::step::{excuse, glossary, names};
use super::writer::Writer;
use crate::automata::alternation::account::Meaning;
use crate::automata::{Move, State};
use crate::decide::Engine;
use crate::explain::data::{Derivation, Emptiness, Position};
use crate::explain::document::{Block, Cell, Figure, MOST_DRAWN, Table};
use crate::explain::symbols::{self, BUILT, OPERAND, RESULT};
use crate::game::Player;
use crate::logic::{Kind, Outermost};
use crate::render::graph::{Edge, Graph, Node, Shape};
use crate::render::guard::Guard;
use crate::render::style::counted;
use crate::render::view::View;

const VIEW_WORK: u64 = 10_000_000;
/// The most positions that a page holds for playing.
const MOST_PLAYED: usize = 5000;
const MOST_ROWS: usize = 150;
/// In a picture with more nodes and edges, the strategy needs help to stand out.
const CROWDED: usize = 40;

fn player(player: Player) -> &'static str {
    if player == Player::Even { "Automaton" } else { "Pathfinder" }
}

impl Writer<'_> {
    pub fn game(&self, outermost: Outermost) -> Vec<Block> {
        let (game, steps) = match &self.explanation.game {
            Ok(game) => (game, &self.explanation.steps),
            Err(gap) => return vec![Block::Warning(excuse(*gap, "The game"))],
        };
        let names = steps.last().map(|step| names(&step.formula)).unwrap_or_default();
        let (operand, meanings) = match &game.derivation {
            Some(Derivation::Gathered { operand, meanings, .. }) => (Some(operand), &meanings[..]),
            _ => (None, &[][..]),
        };
        let mut blocks =
            vec![Block::Text(self.origin(game, operand.is_some())), Block::Text(self.outcome(game, outermost))];
        let letter = if operand.is_some() { BUILT } else { RESULT };
        let lettering = Lettering { wording: self.wording(&names), letter, priorities: true };
        match self.view(&game.automaton, VIEW_WORK) {
            Some(view) => blocks.extend(Board::new(game, &view, lettering, meanings).blocks()),
            None => blocks.push(Block::Text("The game is too large to draw or to play.".to_owned())),
        }
        if let Some(parity) = operand {
            let picture = "game-operand".to_owned();
            let own = self.parity(Subject { parity, names: &names, letter: OPERAND, meanings: &[], picture });
            let title = format!("The states {OPERAND} that the positions are made of");
            blocks.push(Block::Aside { title, in_terminal: true, blocks: own });
        }
        blocks
    }

    /// Which automaton the game is played on, and how.
    fn origin(&self, game: &Emptiness, is_derived: bool) -> String {
        let last = self.explanation.steps.len();
        let mut text = match (self.explanation.engine, game.unreduced) {
            (Engine::Finite, _) => format!(
                "The finite engine needs no game: it only looks for an accepting state that can be reached. The game \
                 here is that of the weak engine. Does its automaton for step {last} accept any tree?"
            ),
            (_, true) => format!(
                "Does the automaton of step {last} accept any tree? Its reductions have answered that already, so here \
                 it is built with fewer of them."
            ),
            (_, false) => format!("Does the automaton of step {last} accept any tree?"),
        };
        let ranged = |kind| kind == Kind::Finite || kind == Kind::Node && self.explanation.engine == Engine::Textbook;
        if self.explanation.steps[last - 1].formula.formula.vars().iter().any(|var| ranged(var.kind())) {
            text += " It gets a check that the free variables are finite, or singletons, where they must be.";
        }
        if is_derived {
            text += &format!(" Removing alternation gives {}.", description(&game.automaton));
        }
        let choice = if self.directions > 1 { "Pathfinder picks a direction" } else { "Pathfinder can only follow" };
        text + &format!(
            " In a state, Automaton picks a letter and a transition, and so builds the tree; {choice}. Automaton wins \
             an endless play if the highest priority that recurs is even. A player who cannot move loses."
        )
    }

    fn outcome(&self, game: &Emptiness, outermost: Outermost) -> String {
        let finding = match (game.winner(), outermost) {
            (Player::Even, Outermost::Forall) => "the letters of a winning strategy spell a counter-example",
            (Player::Even, _) => "the letters of a winning strategy spell a tree that satisfies the formula",
            (Player::Odd, Outermost::Forall) => "no tree is accepted, so there is no counter-example",
            (Player::Odd, _) => "no tree is accepted, so nothing satisfies the formula",
        };
        let (all, won) = (game.positions.len(), game.positions.iter().filter(|own| own.winner == Player::Even).count());
        format!(
            "{} wins from the start: {finding}. Of {}, Automaton wins {won} and Pathfinder {}.",
            player(game.winner()),
            counted(all, "position"),
            all - won
        )
    }
}

struct Board<'a> {
    game: &'a Emptiness,
    lettering: Lettering<'a>,
    meanings: &'a [Meaning],
    guards: FxHashMap<(State, &'a [Move]), &'a Guard>,
}

impl<'a> Board<'a> {
    fn new(game: &'a Emptiness, view: &'a View, lettering: Lettering<'a>, meanings: &'a [Meaning]) -> Self {
        let mut guards = FxHashMap::default();
        for (state, rules) in (0..).map(State).zip(&view.rules) {
            for rule in rules {
                guards.extend(rule.clauses.iter().map(|clause| ((state, &clause[..]), &rule.guard)));
            }
        }
        Self { game, lettering, meanings, guards }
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

    fn blocks(&self) -> Vec<Block> {
        let (all, playable) = (Vec::from_iter(0..self.game.positions.len()), self.game.playable());
        let whole = self.graph(&all);
        let mut caption =
            "Automaton moves at circles and Pathfinder at boxes. Blue positions are won by Automaton, orange \
            and dashed ones by Pathfinder, and bold arrows are their strategies. The discs are priorities."
                .to_owned();
        let (mut blocks, mut drawn, mut graph) = (Vec::new(), &all, whole.clone());
        let fits = whole.size() <= MOST_DRAWN;
        if fits && whole.size() > CROWDED && playable.len() < all.len() {
            caption += " What the winner’s strategy avoids is faint.";
            graph.faint = (1..whole.nodes.len()).filter(|node| !playable.contains(&(node - 1))).collect();
        } else if !fits && playable.len() < all.len() {
            caption += " Only the positions that the winner’s strategy allows are drawn.";
            (drawn, graph) = (&playable, self.graph(&playable));
            blocks.push(Block::Spare(Figure { name: "whole-game".to_owned(), graph: whole, caption: String::new() }));
        }
        blocks.push(match playable.len() <= MOST_PLAYED {
            true => Block::Play(self.play(&playable, drawn), Figure { name: "game".to_owned(), graph, caption }),
            false => Block::Text("The game is too large to draw or to play.".to_owned()),
        });
        let glossary = (!self.meanings.is_empty()).then(|| Block::Text(glossary(self.meanings)));
        let table = glossary.into_iter().chain([Block::Table(self.table())]).collect();
        blocks.push(Block::Aside { title: "The game as a table".to_owned(), in_terminal: true, blocks: table });
        blocks
    }

    /// The graph of some positions, the start first. Each has the node after its place among them.
    fn graph(&self, shown: &[usize]) -> Graph {
        let mut graph = Graph::starting("the emptiness game");
        let nodes: FxHashMap<usize, usize> = shown.iter().copied().zip(1..).collect();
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
                    (|state: State| nodes.get(&state.index()).copied(), position.choice.map(|choice| clause[choice]));
                graph.edges.extend(self.lettering.arrows(from, (clause, ","), node, taken));
                continue;
            }
            for (index, successor) in position.successors.iter().enumerate() {
                let strategy = (position.choice == Some(index)).then_some(Player::Even);
                graph.edges.extend(nodes.get(successor).map(|&to| Edge { strategy, ..Edge::new(from, to, "") }));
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
            for (index, own) in position.successors.iter().map(|&number| &self.game.positions[number]).enumerate() {
                let strategy = match own.choice.zip(own.clause.as_ref()) {
                    Some((choice, clause)) => format!("Pathfinder answers {}", self.lettering.step(clause[choice])),
                    None if position.choice == Some(index) => "Automaton takes this".to_owned(),
                    None => String::new(),
                };
                add([guard_text(self.lettering.wording, self.guard(own)), self.moves(own), strategy]);
            }
            if position.successors.is_empty() {
                add(["any", "false", "Automaton is stuck"].map(str::to_owned));
            }
        }
        Table::new(vec!["state", "stands for", "won by", "letter", "moves", "strategy"], rows, MOST_ROWS)
    }

    /// For each of the `playable` positions: its node in the picture, and the moves that may be made there.
    fn play(&self, playable: &[usize], drawn: &[usize]) -> Value {
        let numbers = |list: &[usize], first| list.iter().copied().zip(first..).collect::<FxHashMap<usize, usize>>();
        let (indices, nodes) = (numbers(playable, 0), numbers(drawn, 1));
        let entry = |number: &usize| {
            let position = &self.game.positions[*number];
            let allowed = position
                .successors
                .iter()
                .enumerate()
                .filter(|&(index, _)| position.choice.is_none_or(|choice| choice == index));
            let moves = allowed.map(|(index, to)| match position.clause.as_ref().map(|clause| clause[index]) {
                Some(step) => {
                    json!({ "to": indices[to], "direction": step.direction(), "priority": step.priority().0 })
                }
                None => json!({ "to": indices[to] }),
            });
            let (name, detail) = match position.clause {
                Some(_) => (guard_text(self.lettering.wording, self.guard(position)), self.moves(position)),
                None => (self.lettering.state(position.state), self.meaning(position.state)),
            };
            let (owner, moves) = (player(position.owner()), moves.collect::<Vec<_>>());
            json!({ "owner": owner, "name": name, "detail": detail, "node": nodes[number], "moves": moves })
        };
        json!({
            "winner": player(self.game.winner()),
            "reader": player(self.game.winner().opponent()),
            "directions": self.lettering.wording.directions,
            "positions": playable.iter().map(entry).collect::<Vec<_>>(),
        })
    }
}
