//! One sentence on the construction that made the automaton of a step.

use crate::decide::Engine;
use crate::explain::data::{Step, Top};
use crate::explain::document::enumerated;
use crate::logic::{Atom, Kind};

pub fn sentence(step: &Step, engine: Engine) -> String {
    let parts = match step.parts.as_deref() {
        None | Some([]) => "its parts".to_owned(),
        Some([part]) => format!("step {}", part + 1),
        Some(parts) => format!("steps {}", enumerated(parts.iter().map(|part| (part + 1).to_string()))),
    };
    match (step.formula.top(), engine) {
        (Top::Constant(true), _) => "Constant: it accepts at once.".to_owned(),
        (Top::Constant(false), _) => "Constant: it rejects at once.".to_owned(),
        (Top::Atom(_), Engine::Finite) => "Atom: its automaton is built directly, and made deterministic.".to_owned(),
        (Top::Atom(own), _) => format!("Atom: {}.", atom(own)),
        (Top::Not(_), Engine::Finite) => {
            format!("Complement: the automaton of {parts} is deterministic, so accepting and rejecting change places.")
        }
        (Top::Not(_), Engine::Textbook) => format!(
            "Complement: it guesses a positional strategy for Pathfinder against the automaton of {parts}, and a \
             deterministic word automaton checks on every path that the strategy wins."
        ),
        (Top::Not(_), _) => format!(
            "Dual of {parts}: “and” and “or” change places and every priority goes up by one, so each state accepts \
             the trees that it used to reject."
        ),
        (Top::And(_), Engine::Finite) => format!("Product of {parts}: it runs them together and accepts if all do."),
        (Top::Or(_), Engine::Finite) => format!("Product of {parts}: it runs them together and accepts if one does."),
        (Top::Iff(_), Engine::Finite) => format!("Product of {parts}: it runs both and accepts if they agree."),
        (Top::And(_), Engine::Textbook) => format!(
            "Product of {parts}: a state has a state of each, and a record that turns their conditions into one parity \
             condition."
        ),
        (Top::And(_), _) => format!("Conjunction of {parts}: a new initial state starts a copy of each."),
        (Top::Or(_), _) => format!("Union of {parts}: a new initial state guesses which of them accepts."),
        (Top::Iff(_), _) => {
            format!("Equivalence of {parts}: it guesses whether both accept or both their complements do.")
        }
        (Top::Exists(_, kind, _), _) => {
            let bound = enumerated(step.bound.iter().map(|name| name.to_string()));
            format!("Projection of {parts}: {}.", projection(&bound, kind, engine))
        }
    }
}

fn atom(atom: &Atom) -> &'static str {
    match atom {
        Atom::Accepts(..) => "the declared automaton, with its acceptance as a parity condition",
        _ if !atom.fixpoints_and_machine().is_empty() => {
            "its states are the parts of the fixed point; a least one may not be unfolded for ever, a greatest one may"
        }
        Atom::Bool(_) => "it reads the truth value at the root",
        Atom::In(..) => "it walks to the node and tests it there",
        Atom::Equal(..) | Atom::Prefix(..) | Atom::ProperPrefix(..) => {
            "it walks to both nodes at once, until their ways part"
        }
        Atom::Subset(..) | Atom::SetEqual(..) => "it visits every node and tests it",
        Atom::Finite(_) => "by König’s lemma a set is finite if every path comes to a node with no member below it",
        Atom::Singleton(_) => "it guesses the one member, and checks that there is no other",
    }
}

fn projection(bound: &str, kind: Kind, engine: Engine) -> String {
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
        (_, Kind::Bool) => format!("it guesses {bound} at the root"),
        (_, Kind::Node) => format!(
            "it guesses the way to {bound}, which must end, and carries along it the subset of the states that have to \
             agree on the guess"
        ),
        (_, Kind::Finite) => format!(
            "it guesses {bound} on a finite top of the tree, with the subset of the states that have to agree on the \
             guess; below that each goes on alone"
        ),
        (_, Kind::Set) => format!(
            "it guesses {bound} at every node; all copies must agree on the guess, so their states are gathered in \
             one, which also watches that no trace among them is rejecting"
        ),
    }
}
