//! The `textbook` engine: a nondeterministic parity tree automaton at every step.
//!
//! Every variable is a set with one track. A quantifier over nodes or finite sets is one over all sets, after a product
//! with the automaton for "singleton" or "finite".

use std::sync::Arc;

use super::alternating::{range, seek};
use super::letters::Spelling;
use super::parts::{borrowed, finish};
use super::{Algebra, Alternating, Environment, Size, Sought};
use crate::automata::{Automaton, Junction, Placed, nondeterministic};
use crate::budget::Limited;
use crate::decide::{Engine, Failure, Value, atoms};
use crate::logic::{Atom, Kind, Var};

pub struct Textbook;

impl Textbook {
    /// The automaton that accepts what all `parts` do, with each variable in its range.
    pub fn conjunction(
        env: &Environment,
        mut parts: Vec<Placed<Arc<Automaton>>>,
        vars: &[Var],
    ) -> Limited<Arc<Automaton>> {
        for position in 0..vars.len() {
            parts.extend(range(env, vars, position)?);
        }
        Self::join(env, Junction::And, parts, vars)
    }
}

impl Algebra for Textbook {
    type Automaton = Arc<Automaton>;

    const ENGINE: Engine = Engine::Textbook;

    fn constant(env: &Environment, value: bool) -> Arc<Automaton> {
        Alternating::constant(env, value)
    }

    fn as_constant(automaton: &Arc<Automaton>) -> Option<bool> {
        automaton.as_constant()
    }

    fn size(automaton: &Arc<Automaton>) -> Size {
        Alternating::size(automaton)
    }

    fn atom(env: &Environment, atom: &Atom, sign: bool, vars: &[Var]) -> Limited<Arc<Automaton>> {
        let nodes: Vec<usize> = (0..vars.len()).filter(|&position| vars[position].kind() == Kind::Node).collect();
        let automaton = atoms::automaton(atom, vars, env.directions, env.context.budget)?;
        let positive = finish(env, nondeterministic::on_singletons(&automaton, &nodes, env.context)?)?;
        if sign { Ok(positive) } else { Self::not(env, &positive) }
    }

    fn not(env: &Environment, automaton: &Arc<Automaton>) -> Limited<Arc<Automaton>> {
        finish(env, nondeterministic::complement(automaton, env.context)?)
    }

    fn join(
        env: &Environment,
        junction: Junction,
        parts: Vec<Placed<Arc<Automaton>>>,
        vars: &[Var],
    ) -> Limited<Arc<Automaton>> {
        if junction == Junction::Or {
            return finish(env, nondeterministic::union(env.directions, &borrowed(&parts), env.context.budget)?);
        }
        parts.into_iter().try_fold(Self::constant(env, true), |automaton, part| {
            let pair = [Placed { automaton, variables: (0..vars.len()).collect() }, part];
            finish(env, nondeterministic::product(env.directions, &borrowed(&pair), env.context)?)
        })
    }

    fn exists(env: &Environment, body: &Arc<Automaton>, positions: &[usize], vars: &[Var]) -> Limited<Arc<Automaton>> {
        let whole = Placed { automaton: body.clone(), variables: (0..vars.len()).collect() };
        let body = match range(env, vars, positions[0])? {
            Some(range) => Self::join(env, Junction::And, vec![range, whole], vars)?,
            None => whole.automaton,
        };
        finish(env, nondeterministic::project(&body, positions[0], env.context.budget)?)
    }

    fn example(env: &Environment, parts: Vec<Placed<Arc<Automaton>>>, vars: &[Var]) -> Result<Sought, Failure> {
        seek(env, &*Self::conjunction(env, parts, vars)?, Spelling::Singletons, vars)
    }

    fn accepts(env: &Environment, automaton: &Arc<Automaton>, values: &[Value]) -> Limited<bool> {
        automaton.accepts(&Spelling::Singletons.tree(env, values)?, env.context.budget)
    }
}
