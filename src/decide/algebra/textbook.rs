//! The `textbook` engine: a nondeterministic parity tree automaton at every step.
//!
//! Every variable is a set with one track. A quantifier over nodes or finite sets is one over all sets, after a product
//! with the automaton for "singleton" or "finite".

use std::sync::Arc;

use super::alternating::{borrowed, finish, range, seek};
use super::letters::Spelling;
use super::{Algebra, Alternating, Size, Sought, Workshop};
use crate::automata::{Automaton, Junction, Placed, nondeterministic};
use crate::budget::Limited;
use crate::decide::{Engine, Failure, Value, atoms};
use crate::logic::{Atom, Kind, Var};

pub struct Textbook;

impl Textbook {
    /// The automaton that accepts what all `parts` do, with each variable in its range.
    pub fn conjunction(
        shop: &Workshop,
        mut parts: Vec<Placed<Arc<Automaton>>>,
        vars: &[Var],
    ) -> Limited<Arc<Automaton>> {
        for position in 0..vars.len() {
            parts.extend(range(shop, vars, position)?);
        }
        Self::join(shop, Junction::And, parts, vars)
    }
}

impl Algebra for Textbook {
    type Automaton = Arc<Automaton>;

    const ENGINE: Engine = Engine::Textbook;

    fn constant(shop: &Workshop, value: bool) -> Arc<Automaton> {
        Alternating::constant(shop, value)
    }

    fn as_constant(automaton: &Arc<Automaton>) -> Option<bool> {
        automaton.as_constant()
    }

    fn size(automaton: &Arc<Automaton>) -> Size {
        Alternating::size(automaton)
    }

    fn atom(shop: &Workshop, atom: &Atom, vars: &[Var]) -> Limited<Arc<Automaton>> {
        let nodes: Vec<usize> = (0..vars.len()).filter(|&position| vars[position].kind() == Kind::Node).collect();
        let automaton = atoms::automaton(atom, vars, shop.directions, shop.context.budget)?;
        finish(shop, nondeterministic::on_singletons(&automaton, &nodes, shop.context)?)
    }

    fn not(shop: &Workshop, automaton: &Arc<Automaton>) -> Limited<Arc<Automaton>> {
        finish(shop, nondeterministic::complement(automaton, shop.context)?)
    }

    fn join(
        shop: &Workshop,
        junction: Junction,
        parts: Vec<Placed<Arc<Automaton>>>,
        vars: &[Var],
    ) -> Limited<Arc<Automaton>> {
        if junction == Junction::Or {
            return finish(shop, nondeterministic::union(shop.directions, &borrowed(&parts), shop.context.budget)?);
        }
        parts.into_iter().try_fold(Self::constant(shop, true), |automaton, part| {
            let pair = [Placed { automaton, variables: (0..vars.len()).collect() }, part];
            finish(shop, nondeterministic::product(shop.directions, &borrowed(&pair), shop.context)?)
        })
    }

    fn exists(shop: &Workshop, body: &Arc<Automaton>, positions: &[usize], vars: &[Var]) -> Limited<Arc<Automaton>> {
        let whole = Placed { automaton: body.clone(), variables: (0..vars.len()).collect() };
        let body = match range(shop, vars, positions[0])? {
            Some(range) => Self::join(shop, Junction::And, vec![range, whole], vars)?,
            None => whole.automaton,
        };
        finish(shop, nondeterministic::project(&body, positions[0], shop.context.budget)?)
    }

    fn example(shop: &Workshop, parts: Vec<Placed<Arc<Automaton>>>, vars: &[Var]) -> Result<Sought, Failure> {
        seek(shop, &*Self::conjunction(shop, parts, vars)?, Spelling::Singletons, vars)
    }

    fn accepts(shop: &Workshop, automaton: &Arc<Automaton>, values: &[Value]) -> Limited<bool> {
        automaton.accepts(&Spelling::Singletons.tree(shop, values)?, shop.context.budget)
    }
}
