//! Where a goal reached its limit, and what its author can do about it.

use super::style::{counted, excerpt};
use crate::budget::{Activity, Construction, Progress};
use crate::syntax::Sources;

/// The most characters of an operand that are quoted.
const OPERAND_WIDTH: usize = 50;

/// The label of the subformula at which a limit was reached.
pub fn stopped_here(progress: Progress) -> String {
    let place = match progress.activity.map(|activity| activity.construction) {
        None => "the work stopped in this subformula".to_owned(),
        Some(construction) => format!("the work stopped in {}", description(construction)),
    };
    // With one state, what has grown is its transition.
    if progress.states > 1 { format!("{place}, at {}", counted(progress.states, "state")) } else { place }
}

/// What a goal is busy with, in a few words.
pub fn at_work(progress: Progress) -> String {
    let work = match progress.activity.map(|activity| activity.construction) {
        None => "preparing",
        Some(Construction::Atom | Construction::ModalAtom) => "the automaton of an atom",
        Some(Construction::And | Construction::Or | Construction::Iff) => "a product",
        Some(Construction::Complement) => "a complement",
        Some(Construction::ExistsSet) => "Safra's construction",
        Some(Construction::ExistsFiniteSet | Construction::ExistsNode) => "a subset construction",
        Some(Construction::EmptinessGame) => "the emptiness game",
        Some(Construction::SmallestExample) => "the search for an example",
    };
    if progress.states > 1 { format!("{work}, {}", counted(progress.states, "state")) } else { work.to_owned() }
}

/// The advice, and a line for each of the largest operands.
pub fn help(activity: Activity, sources: &Sources) -> String {
    let mut text = advice(activity.construction).to_owned();
    for operand in activity.operands.into_iter().flatten() {
        let Some(span) = operand.place else { continue };
        let (states, quote) = (counted(operand.states, "state"), excerpt(sources.text(span), OPERAND_WIDTH));
        text += &format!("\nan operand has {states}: `{quote}` at {}", sources.locate(span));
    }
    text
}

fn description(construction: Construction) -> &'static str {
    match construction {
        Construction::Atom | Construction::ModalAtom => "the automaton of this subformula",
        Construction::And | Construction::Or | Construction::Iff => "the product for this subformula",
        Construction::Complement => "the complement for this subformula",
        Construction::ExistsSet => "Safra's construction for this subformula",
        Construction::ExistsFiniteSet | Construction::ExistsNode => "the subset construction for this subformula",
        Construction::EmptinessGame => "the emptiness game, whose largest operand is this subformula",
        Construction::SmallestExample => "the search for an example, whose largest operand is this subformula",
    }
}

pub fn advice(construction: Construction) -> &'static str {
    match construction {
        Construction::Atom | Construction::ModalAtom => {
            "it reads many sets at once, or over a long distance: declare sets that are compared next to one another"
        }
        Construction::And | Construction::Or => {
            "many sets or nodes are free here at once: quantify each as far inside as it goes, or prove the parts apart"
        }
        Construction::Iff => {
            "prove the two directions as two goals, or name one side by a predicate with fewer variables"
        }
        Construction::Complement => {
            "each change between \"exists\" and \"for all\" can cost an exponential: try to spare the one here"
        }
        Construction::ExistsSet => {
            "add `where finite(…)` if the set may be finite, or name the witness by a term or a defining property"
        }
        Construction::ExistsFiniteSet => "quantify fewer sets at once, or write the set as a term",
        Construction::ExistsNode => {
            "conditions on all pairs of many nodes are costly: try a chain of conditions on two nodes each"
        }
        Construction::EmptinessGame | Construction::SmallestExample => {
            "name the witness of an inner \"exists\", drop hypotheses that are not needed, or split the goal into lemmas"
        }
    }
}
