//! One sentence on the construction that made the automaton of a step.

use super::terms::Terms;
use crate::decide::Engine;
use crate::explain::data::{Step, Top};
use crate::explain::document::enumerated;
use crate::logic::{Atom, Kind};

pub fn sentence(step: &Step, engine: Engine, directions: u8) -> String {
    let Terms { tree, .. } = Terms::of(directions);
    let parts = match step.parts.as_deref() {
        None | Some([]) => "its parts".to_owned(),
        Some([part]) => format!("step {}", part + 1),
        Some(parts) => format!("steps {}", enumerated(parts.iter().map(|part| (part + 1).to_string()))),
    };
    match (step.formula.top(), engine) {
        (Top::Constant(true), _) => "Constant: it accepts at once.".to_owned(),
        (Top::Constant(false), _) => "Constant: it rejects at once.".to_owned(),
        (Top::Atom(_), Engine::Finite) => "Atom: its automaton is built directly, and made deterministic.".to_owned(),
        (Top::Atom(own), _) => format!("Atom: {}.", atom(own, directions)),
        (Top::Not(_), Engine::Finite) => {
            format!("Complement: the automaton of {parts} is deterministic, so accepting and rejecting change places.")
        }
        (Top::Not(_), Engine::Textbook) if directions == 1 => format!(
            "Complement: it follows all runs of the automaton of {parts} at once, and checks that each is rejecting."
        ),
        (Top::Not(_), Engine::Textbook) => format!(
            "Complement: the automaton of {parts} rejects a tree if Pathfinder can answer each of its transitions with \
             a child, so that the path is rejecting. The new automaton guesses these answers, a positional strategy, \
             and checks along every path that they win."
        ),
        (Top::Not(_), _) => format!(
            "Dual of {parts}: “and” and “or” change places, and so do accepting and rejecting loops. Each state then \
             accepts the {tree}s that it used to reject."
        ),
        (Top::And(_), Engine::Finite) => format!("Product of {parts}: it runs them together and accepts if all do."),
        (Top::Or(_), Engine::Finite) => format!("Product of {parts}: it runs them together and accepts if one does."),
        (Top::Iff(_), Engine::Finite) => format!("Product of {parts}: it runs both and accepts if they agree."),
        (Top::And(_), Engine::Textbook) => format!(
            "Product of {parts}: it runs them together. It also remembers the order in which they last met their \
             priorities, which turns their parity conditions into one."
        ),
        (Top::And(_), _) => format!("Conjunction of {parts}: a new initial state starts a copy of each."),
        (Top::Or(_), _) => format!("Union of {parts}: a new initial state guesses which of them accepts."),
        (Top::Iff(_), _) => {
            format!("Equivalence of {parts}: it guesses whether both accept or both their complements do.")
        }
        (Top::Exists(_, kind, _), _) => {
            let bound = enumerated(step.bound.iter().map(|name| name.to_string()));
            format!("Projection of {parts}: {}.", projection(&bound, kind, engine, directions))
        }
    }
}

fn atom(atom: &Atom, directions: u8) -> String {
    let Terms { node, root, .. } = Terms::of(directions);
    match atom {
        Atom::Accepts(..) => "the declared automaton, with its acceptance as a parity condition".to_owned(),
        _ if !atom.fixpoints_and_machine().is_empty() => "its states are the parts of the fixed point; a trace may go \
            round a greatest fixed point for ever, but not round a least one"
            .to_owned(),
        Atom::Bool(_) => format!("it reads the truth value at {root}"),
        Atom::In(..) => format!("it walks to the {node} and tests it there"),
        Atom::Equal(..) | Atom::Prefix(..) | Atom::ProperPrefix(..) => {
            format!("it walks towards both {node}s at once, for as long as their ways are the same")
        }
        Atom::Subset(..) | Atom::SetEqual(..) => format!("it visits every {node} and tests it"),
        Atom::Finite(_) if directions == 1 => "it guesses a position after which there is no member".to_owned(),
        Atom::Finite(_) => {
            "by König’s lemma a set is finite if every path comes to a node with no member below it".to_owned()
        }
        Atom::Singleton(_) => "it guesses the one member, and checks that there is no other".to_owned(),
    }
}

fn projection(bound: &str, kind: Kind, engine: Engine, directions: u8) -> String {
    const AGREEMENT: &str =
        "All copies of the old automaton must see the same guess, so a new state is a set of old ones";
    let Terms { tree, node, root, .. } = Terms::of(directions);
    match (engine, kind) {
        (Engine::Finite, _) => format!("it forgets {bound}, and the subset construction makes it deterministic again"),
        (Engine::Textbook, Kind::Bool | Kind::Set) => {
            format!("it keeps the states, and guesses {bound} in the transitions instead of reading it")
        }
        (Engine::Textbook, _) => {
            let range = if kind == Kind::Node { "a singleton" } else { "finite" };
            format!(
                "after a product with the automaton for “{bound} is {range}”, it guesses {bound} instead of reading it"
            )
        }
        (_, Kind::Bool) => format!("it guesses {bound} at {root}"),
        (_, Kind::Node) => format!("it guesses the way to {bound}, which must end. {AGREEMENT}"),
        (_, Kind::Finite) => format!(
            "it guesses {bound} on a finite initial part of the {tree}, and takes it to be empty from there on. {AGREEMENT}"
        ),
        (_, Kind::Set) => format!(
            "it guesses {bound} at every {node}. {AGREEMENT}, with a memory that tells whether some trace is rejecting"
        ),
    }
}
