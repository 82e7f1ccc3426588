//! An automaton on infinite words in the Hanoi Omega-Automata format.

use super::declaration::Declaration;
use super::dot::quoted;
use super::guard::{Guard, Test};
use super::view::View;
use crate::decide::export::Class;

/// The automaton of `view`, which has its priorities on states, with the names that `declaration` has for it.
pub fn text(name: &str, view: &View, declaration: &Declaration, class: Class, is_weak: bool) -> String {
    let is_deterministic = class == Class::DeterministicParity;
    let is_buchi = class == Class::Buchi || is_weak && !is_deterministic;
    let priorities = Vec::from_iter(view.priorities.iter().flatten().map(|priority| usize::from(priority.0)));
    let position = |name: &String| declaration.parameters.iter().take_while(|&other| other != name).count();
    let mut labels = Labels { propositions: declaration.variables.iter().map(position).collect(), aliases: Vec::new() };
    let clauses = || view.rules.iter().flatten().flat_map(|rule| &rule.clauses);
    // The format has no move `true`, so that goes to a state of its own.
    let (sink, has_sink) = (view.rules.len(), clauses().any(Vec::is_empty));
    let marks = |priority: usize| match is_buchi {
        true if priority % 2 == 1 => String::new(),
        true => " {0}".to_owned(),
        false => format!(" {{{priority}}}"),
    };
    let mut body = String::new();
    for (state, rules) in view.rules.iter().enumerate() {
        body += &format!("State: {state}{}\n", marks(priorities[state]));
        for rule in rules {
            let label = labels.text(&rule.guard);
            for clause in &rule.clauses {
                let targets = Vec::from_iter(clause.iter().map(|step| step.state().0.to_string()));
                body +=
                    &format!("[{label}] {}\n", if clause.is_empty() { sink.to_string() } else { targets.join("&") });
            }
        }
    }
    if has_sink {
        body += &format!("State: {sink}{}\n[t] {sink}\n", marks(0));
    }
    let count = priorities.iter().max().map_or(1, |highest| highest + 1);
    let acceptance = match is_buchi {
        true => "acc-name: Buchi\nAcceptance: 1 Inf(0)".to_owned(),
        false => format!("acc-name: parity max even {count}\nAcceptance: {count} {}", max_even(count)),
    };
    let names = String::from_iter(declaration.parameters.iter().map(|name| format!(" {}", quoted(name))));
    let branching = match clauses().any(|clause| clause.len() > 1) {
        true => " univ-branch",
        false if is_deterministic => " deterministic",
        false => "",
    };
    format!(
        "HOA: v1\nname: {}\nStates: {}\nStart: 0\nAP: {}{names}\n{}{acceptance}\n\
         properties: trans-labels explicit-labels state-acc{branching}\n--BODY--\n{body}--END--\n",
        quoted(name),
        sink + usize::from(has_sink),
        declaration.parameters.len(),
        labels.aliases.concat(),
    )
}

fn max_even(count: usize) -> String {
    (1..count).fold("Inf(0)".to_owned(), |lower, priority| {
        let lower = if priority > 1 { format!("({lower})") } else { lower };
        if priority % 2 == 0 { format!("Inf({priority}) | {lower}") } else { format!("Fin({priority}) & {lower}") }
    })
}

struct Labels {
    /// For each variable of the guards.
    propositions: Vec<usize>,
    /// The lines that define them.
    aliases: Vec<String>,
}

impl Labels {
    fn text(&mut self, guard: &Guard) -> String {
        match guard {
            &Guard::Atom(Test::Member { variable, inside }) => {
                format!("{}{}", if inside { "" } else { "!" }, self.propositions[variable])
            }
            _ if guard.as_constant() == Some(true) => "t".to_owned(),
            _ if guard.as_constant() == Some(false) => "f".to_owned(),
            Guard::And(parts) => Vec::from_iter(parts.iter().map(|part| self.operand(part))).join(" & "),
            Guard::Or(parts) => Vec::from_iter(parts.iter().map(|part| self.text(part))).join(" | "),
            // The format has no "iff", and writing each side twice would double a chain at each link.
            Guard::Iff(sides) => {
                let [left, right] = sides.each_ref().map(|side| self.alias(side));
                format!("{left} & {right} | !{left} & !{right}")
            }
            Guard::Atom(Test::Way { .. }) | Guard::Elided => unreachable!("it is a whole guard on sets"),
        }
    }

    fn operand(&mut self, guard: &Guard) -> String {
        if matches!(guard, Guard::Atom(_)) { self.text(guard) } else { format!("({})", self.text(guard)) }
    }

    fn alias(&mut self, guard: &Guard) -> String {
        let (text, name) = (self.text(guard), format!("@g{}", self.aliases.len()));
        self.aliases.push(format!("Alias: {name} {text}\n"));
        name
    }
}
