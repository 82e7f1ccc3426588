//! The section of one subformula.

use super::construction::sentence;
use super::parity::Subject;
use super::terms::Terms;
use super::writer::Writer;
use super::{finite, parity};
use crate::automata::alternation::account::Meaning;
use crate::automata::finite::listing::SINKS;
use crate::budget::Exhausted;
use crate::explain::data::{Derivation, Exhibit, Gap, Step, Subformula, Top};
use crate::explain::document::{Block, Section, enumerated};
use crate::explain::symbols::{BUILT, OPERAND, RESULT, owners, quantifier};
use crate::render::style::counted;

/// In bytes.
const FORMULA_LENGTH: usize = 500;
const LABEL_LENGTH: usize = 60;

pub fn names(formula: &Subformula) -> Vec<String> {
    formula.names.iter().map(|name| name.to_string()).collect()
}

/// Why `what` is missing.
pub fn excuse(gap: Gap, what: &str) -> String {
    let progress = |states| if states > 0 { format!(", at {}", counted(states, "state")) } else { String::new() };
    match gap {
        Gap::Waiting => format!("{what} was not reached: it needs an automaton that is missing."),
        Gap::TooLarge { states } => {
            format!("{what} is too large to explain: building it was given up{}.", progress(states))
        }
        Gap::Stopped { cause: Exhausted::Time, states } => {
            format!(
                "{what} was not finished: the explanation had used its share of the time limit{}.",
                progress(states)
            )
        }
        Gap::Stopped { cause, states } => format!("{what} was not finished: {cause}{}.", progress(states)),
    }
}

/// How to read the meanings of states.
pub fn glossary(meanings: &[Meaning], Terms { subtree, .. }: Terms) -> String {
    let mut text = format!("The states between braces must all accept the {subtree}.");
    if meanings.iter().any(|meaning| meaning.alone) {
        text += " A state without braces no longer depends on the guess, so it goes on by itself.";
    }
    if meanings.iter().any(|meaning| !meaning.owing.is_empty()) {
        text += " No trace may stay in a rejecting loop for ever. “Owing” lists copies that have been in such a loop ever \
            since the last breakpoint. When all of them have left it, the move is a breakpoint and gets an even \
            priority, and the list is filled again from the copies that are in such a loop by then.";
    }
    if meanings.iter().any(|meaning| !meaning.forest.is_empty()) {
        text += " A Safra tree is a nest of groups of states, numbered from the oldest. It finds out whether some trace \
            is rejecting, and holds those that may from now on meet nothing higher than some odd priority. A trace \
            that meets that priority moves into a new group inside its own. When all traces of \
            a group have done so, the inner groups are dissolved, and the move gets an odd priority. When a group \
            becomes empty, the move gets an even one. The older the group, the higher the priority.";
    }
    text
}

impl Writer<'_> {
    pub fn section(&self, number: usize, step: &Step) -> Section {
        let label = match (step.formula.top(), step.parts.as_deref()) {
            (_, None | Some([])) => self.notation.folded(&step.formula, LABEL_LENGTH),
            (Top::Exists(_, kind, _), _) => {
                step.bound.iter().map(|name| quantifier(name, kind)).collect::<Vec<_>>().join(" ")
            }
            (Top::And(_), _) => "∧".to_owned(),
            (Top::Or(_), _) => "∨".to_owned(),
            (Top::Iff(_), _) => "↔".to_owned(),
            _ => "¬".to_owned(),
        };
        let mut blocks = vec![Block::Text(sentence(step, self.explanation.engine, self.directions))];
        if step.parts.is_none() {
            blocks.push(Block::Text("The formula is too large to show the parts of this step.".to_owned()));
        }
        let size = match &step.automaton {
            Ok(exhibit) => {
                blocks.extend(self.result(number + 1, step, exhibit));

                counted(exhibit.states(), "state")
            }
            Err(gap) => {
                blocks.push(Block::Warning(excuse(*gap, "This automaton")));
                match gap {
                    Gap::Waiting => "not reached",
                    Gap::TooLarge { .. } => "too large",
                    Gap::Stopped { .. } => "stopped",
                }
                .to_owned()
            }
        };
        Section {
            label,
            call: self.notation.call(&step.formula),
            formula: self.notation.folded(&step.formula, FORMULA_LENGTH),
            size,
            built: step.automaton.is_ok(),
            parts: step.parts.clone().unwrap_or_default(),
            blocks,
        }
    }

    fn result(&self, number: usize, step: &Step, exhibit: &Exhibit) -> Vec<Block> {
        let (description, states, built) = match exhibit {
            Exhibit::Parity(own) => (parity::description(own), own.states, step.built),
            Exhibit::Finite { states, .. } => {
                (finite::description(*states, self.directions), *states, step.built.saturating_sub(SINKS))
            }
        };
        let reduced = if built > states { format!(", reduced from {built}") } else { String::new() };
        let names = names(&step.formula);
        let reads = if names.is_empty() {
            "no variable".to_owned()
        } else {
            enumerated(owners(names.iter().map(String::as_str)))
        };
        let language = match exhibit.as_constant() {
            Some(true) => "It accepts everything.".to_owned(),
            Some(false) => "It accepts nothing.".to_owned(),
            None => format!("It reads {reads}."),
        };
        let mut blocks = vec![Block::Text(format!("The result is {description}{reduced}. {language}"))];
        blocks.extend(self.exhibit(exhibit, &names, RESULT, number.to_string()));
        if let (Some(derivation), Some(&[part])) = (&step.derivation, step.parts.as_deref()) {
            blocks.push(Block::Heading("What the new states stand for".to_owned()));
            blocks.extend(self.derivation(number, step, derivation, part));
        }
        blocks
    }

    fn exhibit(&self, exhibit: &Exhibit, names: &[String], letter: char, picture: String) -> Vec<Block> {
        match exhibit {
            Exhibit::Parity(parity) => self.parity(Subject { parity, names, letter, meanings: &[], picture }),
            Exhibit::Finite { listing, .. } => self.finite(listing.as_ref(), names, letter, picture),
        }
    }

    fn derivation(&self, number: usize, step: &Step, derivation: &Derivation, part: usize) -> Vec<Block> {
        let (own, picture) = (&self.explanation.steps[part], format!("{number}-operand"));
        let (inner, is_dual) = (names(&own.formula), step.bound.is_empty());
        let source = format!("{}step {}", if is_dual { "the dual of " } else { "" }, part + 1);
        let aside =
            |blocks| Block::Aside { title: format!("The states {OPERAND} of {source}"), in_terminal: is_dual, blocks };
        match derivation {
            Derivation::Gathered { operand, built, meanings } => {
                let text = format!(
                    "Before reduction it is {}. Each state {BUILT} is made of states of {source}, here written \
                     {OPERAND}. {}",
                    parity::description(built),
                    glossary(meanings, self.terms())
                );
                let operand =
                    self.parity(Subject { parity: operand, names: &inner, letter: OPERAND, meanings: &[], picture });
                let (names, picture) = (&names(&step.formula), format!("{number}-built"));
                let mut blocks = self.parity(Subject { parity: built, names, letter: BUILT, meanings, picture });
                let picture = blocks.remove(0);
                blocks.push(match picture {
                    Block::Figure(_) => Block::Aside {
                        title: "As a picture, before reduction".to_owned(),
                        in_terminal: false,
                        blocks: vec![picture],
                    },
                    excuse => excuse,
                });
                [Block::Text(text), aside(operand)].into_iter().chain(blocks).collect()
            }
            Derivation::Subsets(subsets) => {
                let text = format!(
                    "A new state is the subset of the states that {source}, here written with {OPERAND}, reaches for some \
                     value of {}. Where minimising has merged several subsets, one of them is shown.",
                    step.bound.join(", ")
                );
                let operand =
                    own.automaton.iter().flat_map(|exhibit| self.exhibit(exhibit, &inner, OPERAND, picture.clone()));
                vec![Block::Text(text), aside(operand.collect()), finite::subsets(RESULT, subsets, self.rows)]
            }
        }
    }
}
