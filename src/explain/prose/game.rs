//! The section on the emptiness game. Its board waits for the verdict, since Automaton is to play the witness.

use std::sync::Arc;

use super::board::Board;
use super::parity::{Lettering, Subject, description};
use super::step::{excuse, names};
use super::terms::Terms;
use super::witness::Labelled;
use super::writer::Writer;
use crate::budget::Budget;
use crate::decide::{Decision, Engine, Witness};
use crate::explain::data::{Derivation, Emptiness, Strategy};
use crate::explain::document::Block;
use crate::explain::symbols::{BUILT, OPERAND, RESULT};
use crate::game::Player;
use crate::logic::{Kind, Outermost};
use crate::render::expression::Notation;
use crate::render::guard::Wording;
use crate::render::style::counted;
use crate::render::view::View;

const VIEW_WORK: u64 = 10_000_000;
/// For finding the strategy that spells the witness.
const STRATEGY_WORK: u64 = 2_000_000;

pub fn player(player: Player) -> &'static str {
    if player == Player::Even { "Automaton" } else { "Pathfinder" }
}

/// All of the section that can be written before the verdict.
pub struct GameDraft {
    opening: Vec<Block>,
    subject: Option<Solved>,
    closing: Vec<Block>,
}

/// A game, with what it takes to write about it.
struct Solved {
    game: Arc<Emptiness>,
    /// `None` if the automaton is too large.
    view: Option<View>,
    /// Of the automaton's variables.
    names: Vec<String>,
    directions: u8,
    outermost: Outermost,
}

impl Writer<'_> {
    pub fn game(&self, outermost: Outermost) -> GameDraft {
        let game = match &self.explanation.game {
            Ok(game) => Arc::clone(game),
            Err(gap) => {
                return GameDraft {
                    opening: vec![Block::Warning(excuse(*gap, "The game"))],
                    subject: None,
                    closing: Vec::new(),
                };
            }
        };
        let names = self.explanation.steps.last().map(|step| names(&step.formula)).unwrap_or_default();
        let (opening, view) = (
            vec![Block::Text(self.origin(&game)), Block::Text(self.rules_of_the_game())],
            self.view(&game.automaton, VIEW_WORK),
        );
        let mut closing = Vec::new();
        if let Some(Derivation::Gathered { operand: parity, .. }) = &game.derivation {
            let picture = "game-operand".to_owned();
            let blocks = self.parity(Subject { parity, names: &names, letter: OPERAND, meanings: &[], picture });
            let title = format!("The states {OPERAND} that the states {BUILT} of the game are made of");
            closing.push(Block::Aside { title, in_terminal: true, blocks });
        }
        GameDraft {
            opening,
            subject: Some(Solved { game, view, names, directions: self.directions, outermost }),
            closing,
        }
    }

    /// Which automaton the game is played on.
    fn origin(&self, game: &Emptiness) -> String {
        let (last, Terms { tree, .. }) = (self.explanation.steps.len(), self.terms());
        let mut text = match self.explanation.engine {
            Engine::Finite => format!(
                "The finite engine needs no game: it only looks for an accepting state that can be reached. The game \
                 here is that of the weak engine. Does its automaton for step {last} accept any {tree}?"
            ),
            _ => format!("Does the automaton of step {last} accept any {tree}?"),
        };
        if game.unreduced {
            text += " Reducing an automaton takes away much of what the game would show, so here it is built with fewer \
                reductions.";
        }
        let ranged = |kind| kind == Kind::Finite || kind == Kind::Node && self.explanation.engine == Engine::Textbook;
        if self.explanation.steps[last - 1].formula.formula.vars().iter().any(|var| ranged(var.kind())) {
            text += " It also checks that each free variable is finite, or has one member, if it has to.";
        }
        if game.derivation.is_some() {
            text += &format!(" Removing alternation gives {}.", description(&game.automaton));
        }
        text
    }

    fn rules_of_the_game(&self) -> String {
        let round = match self.directions {
            1 => {
                "Automaton wants to build a word that is accepted: at each position she picks a letter and a \
                 transition. Her opponent Pathfinder has no choice on a word, and moves on to the next position."
            }
            _ => {
                "Automaton wants to build a tree that is accepted: at each node she picks a letter and a transition. \
                 Pathfinder looks for a path on which she fails: he picks the child at which the play goes on."
            }
        };
        format!(
            "{round} A player who cannot move loses. Automaton wins an endless play if the highest priority that comes \
             up again and again is even."
        )
    }
}

impl GameDraft {
    pub fn finish(self, decision: Option<&Decision>) -> Vec<Block> {
        let board = self.subject.map(|subject| subject.blocks(decision)).unwrap_or_default();
        self.opening.into_iter().chain(board).chain(self.closing).collect()
    }
}

impl Solved {
    fn blocks(&self, decision: Option<&Decision>) -> Vec<Block> {
        let witness = decision.and_then(|decision| match self.outermost {
            Outermost::Forall => decision.counterexample.as_ref(),
            _ => decision.example.as_ref(),
        });
        let (strategy, spelt) = match witness.and_then(|witness| self.spell(witness)) {
            Some((strategy, labelled)) => (strategy, Some(labelled)),
            None => (Strategy::positional(&self.game), None),
        };
        let mut blocks = vec![Block::Text(self.outcome(witness.is_some(), spelt.is_some()))];
        let (letter, meanings) = match &self.game.derivation {
            Some(Derivation::Gathered { meanings, .. }) => (BUILT, &meanings[..]),
            _ => (RESULT, &[][..]),
        };
        let wording = Wording { names: &self.names, directions: self.directions, notation: Notation::Mathematical };
        let lettering = Lettering { wording, letter, priorities: true };
        match &self.view {
            Some(view) => {
                blocks.extend(Board::new(&self.game, view, lettering, meanings, &strategy, spelt.as_ref()).blocks())
            }
            None => blocks.push(Block::Text("The game is too large to draw or to play.".to_owned())),
        }
        blocks
    }

    /// The strategy that spells a witness, unless that is too much work.
    fn spell<'w>(&self, witness: &'w Witness) -> Option<(Strategy, Labelled<'w>)> {
        let (labelled, budget) = (Labelled::of(witness)?, Budget::unlimited());
        let strategy =
            budget.attempt(STRATEGY_WORK, || Strategy::spelling(&self.game, witness, &labelled.tree, &budget));
        Some((strategy.ok()???, labelled))
    }

    fn outcome(&self, has_witness: bool, spells_it: bool) -> String {
        let (game, Terms { tree, .. }) = (&self.game, Terms::of(self.directions));
        let (a_witness, witness) = match self.outermost {
            Outermost::Forall => ("a counter-example", "counter-example"),
            _ => ("an example", "example"),
        };
        let finding = match game.winner() {
            Player::Even if spells_it => format!(
                "The letters of her strategy spell the {witness} below. That is a finite graph with vertices t₀, \
                 t₁, …, and her move may depend on the vertex that the play has reached."
            ),
            Player::Even if has_witness => format!(
                "The letters of her strategy spell {a_witness}, though perhaps not the one below, which another search \
                 has found."
            ),
            Player::Even => format!("The letters of her strategy spell a {tree} that the automaton accepts."),
            Player::Odd if self.outermost == Outermost::Forall => {
                format!("So no {tree} is accepted, and there is no counter-example.")
            }
            Player::Odd => format!("So no {tree} is accepted, and nothing satisfies the formula."),
        };
        let states = || game.positions.iter().filter(|own| own.clause.is_none());
        format!(
            "{} wins from the start. {finding} The game has {} and {}. Automaton can win from {} of the states.",
            player(game.winner()),
            counted(states().count(), "state"),
            counted(game.positions.len() - states().count(), "transition"),
            states().filter(|own| own.winner == Player::Even).count()
        )
    }
}
