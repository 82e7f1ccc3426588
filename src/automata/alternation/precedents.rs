//! Sets of states whose emptiness is known, and what they say about other sets.
//!
//! The language of a macro-state depends on its states alone. So one that demands more than a lost one is lost, and one
//! that demands less than a won one accepts the same example. Only the easiest of the lost and the hardest of the won
//! are kept.

use super::dominance::ByDemands;
use crate::automata::State;
use crate::automata::mask::Masks;
use crate::budget::{Budget, Limited};
use crate::game::Player;

struct Precedent {
    /// The macro-state.
    number: u32,
    states: Vec<State>,
    masks: Masks,
}

impl Precedent {
    fn new(number: u32, states: &[State], order: &ByDemands) -> Self {
        Self { number, states: states.to_vec(), masks: order.state_masks(states) }
    }

    /// Whether `winner` wins `other` if she wins this one.
    fn decides(&self, other: &Self, winner: Player, order: &ByDemands) -> bool {
        let (easy, hard) = if winner == Player::Even { (other, self) } else { (self, other) };
        easy.masks.may_be_easier(&hard.masks) && order.includes(&easy.states, &hard.states)
    }
}

#[derive(Default)]
pub struct Precedents {
    won: Vec<Precedent>,
    lost: Vec<Precedent>,
}

impl Precedents {
    /// Who wins a macro-state with these states, and from which macro-state that follows.
    pub fn find(&self, states: &[State], order: &ByDemands, budget: &Budget) -> Limited<Option<(Player, u32)>> {
        budget.spend(1 + (self.won.len() + self.lost.len()) / 8)?;
        let own = Precedent::new(0, states, order);
        let among = |list: &[Precedent], winner| {
            Some((winner, list.iter().find(|known| known.decides(&own, winner, order))?.number))
        };
        Ok(among(&self.lost, Player::Odd).or_else(|| among(&self.won, Player::Even)))
    }

    pub fn add(
        &mut self,
        number: u32,
        states: &[State],
        winner: Player,
        order: &ByDemands,
        budget: &Budget,
    ) -> Limited<()> {
        let list = if winner == Player::Even { &mut self.won } else { &mut self.lost };
        budget.spend(1 + list.len() / 4)?;
        let own = Precedent::new(number, states, order);
        if !list.iter().any(|known| known.decides(&own, winner, order)) {
            list.retain(|known| !own.decides(known, winner, order));
            list.push(own);
        }
        Ok(())
    }
}
