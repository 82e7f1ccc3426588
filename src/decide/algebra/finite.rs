//! The `finite` engine: minimal deterministic automata on finite trees or words.
//!
//! They know nothing of infinite sets. Variables reach them only through atoms, and values only through `accepts`, and
//! both pass [`admit`].

use std::marker::PhantomData;
use std::sync::Arc;

use super::letters::Spelling;
use super::{Algebra, Environment, Size, Sought};
use crate::automata::finite::{Connective, Deterministic, Signature, Signed};
use crate::automata::{Junction, Placed};
use crate::budget::{Exhausted, Limited};
use crate::decide::{Engine, Failure, Value, atoms};
use crate::diagram::Track;
use crate::logic::{Atom, Kind, Var};

pub struct Finite<D>(PhantomData<D>);

type Part<D> = Placed<Signed<D>>;

/// The door of this engine. The choice of engine sends it nothing that is refused here; if it did, the goal would go to
/// another method or stay unknown.
fn admit(all_finite: bool) -> Limited<()> {
    if all_finite { Ok(()) } else { Err(Exhausted::Size("the finite engine cannot take a set that may be infinite")) }
}

fn signature(kinds: impl Iterator<Item = Kind> + Clone) -> Signature {
    let count = |kind| kinds.clone().filter(|&other| other == kind).count();
    Signature { bools: count(Kind::Bool), nodes: count(Kind::Node) }
}

fn finish<D: Deterministic>(env: &Environment, automaton: D) -> Limited<Signed<D>> {
    env.note(automaton.state_count());
    Ok(Signed { automaton: Arc::new(automaton.minimise(env.context)?), negated: false })
}

/// The two parts over just their own variables, and those variables.
fn side_by_side<D>(parts: [Part<D>; 2]) -> ([Part<D>; 2], Vec<usize>) {
    let mut variables = [&parts[0].variables[..], &parts[1].variables[..]].concat();
    variables.sort_unstable();
    variables.dedup();
    let parts = parts.map(|part| {
        let own = part.variables.iter().map(|variable| variables.partition_point(|other| other < variable));
        Placed { variables: own.collect(), automaton: part.automaton }
    });
    (parts, variables)
}

fn product<D: Deterministic>(
    env: &Environment,
    connective: Connective,
    parts: [Part<D>; 2],
    vars: &[Var],
) -> Limited<Part<D>> {
    let (parts, variables) = side_by_side(parts);
    let signature = signature(variables.iter().map(|&variable| vars[variable].kind()));
    let automaton = finish(env, D::product(connective, parts.each_ref(), signature, env.context.budget)?)?;
    Ok(Placed { automaton, variables })
}

/// Multiplies parts until at most `count` are left, or one that accepts nothing. The smallest goes next, with the
/// partner that promises the smallest product.
fn conjoin<D: Deterministic>(
    env: &Environment,
    mut parts: Vec<Part<D>>,
    count: usize,
    vars: &[Var],
) -> Limited<Vec<Part<D>>> {
    let volume = |part: &Part<D>| part.automaton.automaton.volume();
    parts.reverse();
    parts.sort_by_key(|part| std::cmp::Reverse(volume(part)));
    while parts.len() > count {
        let Some(first) = parts.pop() else { break };
        let cost = |other: &Part<D>| {
            let shared =
                other.variables.iter().filter(|variable| first.variables.binary_search(variable).is_ok()).count();
            let apart = first.variables.len().min(other.variables.len()) - shared;
            (volume(other) as f64 + 4.0) * 1.5f64.powi(apart as i32) / (1.0 + shared as f64).sqrt()
        };
        let candidates = (0..parts.len()).rev().take(env.context.thresholds().product_candidates);
        let partner = candidates.min_by(|&a, &b| cost(&parts[a]).total_cmp(&cost(&parts[b]))).unwrap_or(0);
        let both = product(env, Connective::AND, [first, parts.remove(partner)], vars)?;
        if both.automaton.automaton.as_constant() == Some(false) {
            return Ok(vec![both]);
        }
        parts.insert(parts.partition_point(|other| volume(other) > volume(&both)), both);
    }
    Ok(parts)
}

impl<D: Deterministic + Send + Sync + 'static> Finite<D> {
    /// The constant "true" over all the variables.
    fn anything(env: &Environment, vars: &[Var]) -> Part<D> {
        Placed { automaton: Self::constant(env, true), variables: (0..vars.len()).collect() }
    }
}

impl<D: Deterministic + Send + Sync + 'static> Algebra for Finite<D> {
    type Automaton = Signed<D>;

    const ENGINE: Engine = Engine::Finite;
    const DETERMINISTIC: bool = true;

    fn constant(env: &Environment, value: bool) -> Signed<D> {
        Signed { automaton: Arc::new(D::constant(env.directions, value)), negated: false }
    }

    fn as_constant(signed: &Signed<D>) -> Option<bool> {
        signed.automaton.as_constant().map(|value| value != signed.negated)
    }

    fn size(signed: &Signed<D>) -> Size {
        Size { states: signed.automaton.state_count(), nodes: signed.automaton.volume() }
    }

    fn atom(env: &Environment, atom: &Atom, sign: bool, vars: &[Var]) -> Limited<Signed<D>> {
        admit(vars.iter().all(|var| var.kind() != Kind::Set))?;
        let budget = env.context.budget;
        let automaton = match atom {
            Atom::Bool(_) => D::truth_value(env.directions),
            _ => {
                let nodes = signature(vars.iter().map(|var| var.kind())).nodes;
                D::from_alternating(&atoms::automaton(atom, vars, env.directions, budget)?, nodes, budget)?
            }
        };
        Ok(Signed { negated: !sign, ..finish(env, automaton)? })
    }

    fn not(_: &Environment, signed: &Signed<D>) -> Limited<Signed<D>> {
        Ok(Signed { automaton: signed.automaton.clone(), negated: !signed.negated })
    }

    fn join(env: &Environment, junction: Junction, mut parts: Vec<Part<D>>, vars: &[Var]) -> Limited<Signed<D>> {
        let dual = junction == Junction::Or;
        for part in &mut parts {
            part.automaton.negated ^= dual;
        }
        let mut all = conjoin(env, parts, 1, vars)?.pop().unwrap_or_else(|| Self::anything(env, vars));
        if all.variables.len() < vars.len() && Self::as_constant(&all.automaton).is_none() {
            all = product(env, Connective::AND, [all, Self::anything(env, vars)], vars)?;
        }
        all.automaton.negated ^= dual;
        Ok(all.automaton)
    }

    fn iff(env: &Environment, sides: [Part<D>; 2], vars: &[Var]) -> Limited<Option<Signed<D>>> {
        Ok(Some(product(env, Connective::IFF, sides, vars)?.automaton))
    }

    fn exists(env: &Environment, body: &Signed<D>, positions: &[usize], _: &[Var]) -> Limited<Signed<D>> {
        finish(env, D::project(body, Track(positions[0] as u32), env.context)?)
    }

    fn example(env: &Environment, parts: Vec<Part<D>>, vars: &[Var]) -> Result<Sought, Failure> {
        let mut parts = conjoin(env, parts, 2, vars)?;
        parts.resize_with(2, || Self::anything(env, vars));
        let signature = signature(vars.iter().map(|var| var.kind()));
        let tree = D::example([&parts[0], &parts[1]], signature, env.context.budget)?;
        let values = tree.map(|tree| Spelling::Dense.values(&tree, vars));
        let values =
            values.map(|values| values.ok_or(Failure::Internal("an example lacks a node".into()))).transpose()?;
        let [a, b] = [0, 1].map(|index| Self::size(&parts[index].automaton));
        Ok(Sought { values, size: Size { states: a.states + b.states, nodes: a.nodes + b.nodes } })
    }

    fn accepts(env: &Environment, signed: &Signed<D>, values: &[Value]) -> Limited<bool> {
        admit(values.iter().all(Value::is_finite))?;
        Ok(signed.automaton.accepts(&Spelling::Dense.tree(env, values)?)? != signed.negated)
    }
}
