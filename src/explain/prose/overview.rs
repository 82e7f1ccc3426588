//! What stands around the steps: the verdict, the formula, and how to read the automata.

use super::terms::Terms;
use super::witness;
use super::writer::Writer;
use super::written::{Definition, written};
use crate::decide::Engine;
use crate::explain::document::{Block, Document, Figure, enumerated};
use crate::explain::symbols::owners;
use crate::logic::{Kind, Outermost};
use crate::lower::{NamedGoal, Theory};
use crate::render::graph::{Edge, Flow, Graph, Node, Shape};
use crate::render::style::{Tone, counted, excerpt};
use crate::render::text::title;
use crate::syntax::Sources;
use crate::theory::{GoalReport, Standing, Verdict};

/// In bytes.
const FORMULA_LENGTH: usize = 2000;
const SOURCE_LENGTH: usize = 20_000;

/// The comment lines just above a goal, or for the bare goal those that open its file.
pub fn comment(sources: &Sources, goal: &NamedGoal) -> Option<Block> {
    let before = &sources.whole(goal.span.file)[..goal.span.start as usize];
    let words = |line: &str| Some(line.trim().strip_prefix('#')?.trim().to_owned());
    let mut lines: Vec<_> = before.trim_end_matches([' ', '\t']).lines().rev().map_while(words).collect();
    lines.reverse();
    if lines.is_empty() && goal.name.is_none() {
        lines = before.lines().map_while(words).collect();
    }
    (!lines.is_empty()).then(|| Block::Quotation(lines.iter().take(12).map(|line| excerpt(line, 300)).collect()))
}

fn shortened(text: &str) -> String {
    let end = text.char_indices().nth(SOURCE_LENGTH).map(|(end, _)| end);
    end.map_or_else(|| text.to_owned(), |end| format!("{}…", &text[..end]))
}

fn listing(title: &str, in_terminal: bool, text: &str) -> Block {
    Block::Aside { title: title.to_owned(), in_terminal, blocks: vec![Block::Code(shortened(text))] }
}

impl Writer<'_> {
    pub fn formula(
        &self,
        theory: &Theory,
        goal: &NamedGoal,
        definitions: &[Definition],
        normal_form: String,
    ) -> Vec<Block> {
        let mut blocks = vec![Block::Formula(written(theory, goal))];
        blocks.extend((!definitions.is_empty()).then(|| Block::Text("where".to_owned())));
        for Definition { name, arity, meaning } in definitions {
            let parameters = owners(meaning.goal.variables[..*arity].iter().map(|variable| &*variable.name));
            let is_set = theory.sources.text(meaning.span).starts_with("set");
            blocks.push(match meaning.formulas.is_empty() || is_set {
                true => Block::Code(shortened(theory.sources.text(meaning.span))),
                false => Block::Formula(format!("{name}({}) :⇔ {}", parameters.join(", "), written(theory, meaning))),
            });
        }
        blocks.extend([Block::Heading("Normal form".to_owned()), Block::Text(self.question(goal))]);
        if let Some(root) = self.explanation.steps.last().map(|step| &step.formula) {
            let (folded, unfolded) =
                (self.notation.folded(root, FORMULA_LENGTH), self.notation.unfolded(root, FORMULA_LENGTH));
            let is_folded = folded != unfolded;
            blocks.push(Block::Formula(folded));
            let (title, whole) = ("With the predicates written out".to_owned(), vec![Block::Formula(unfolded)]);
            blocks.extend(is_folded.then_some(Block::Aside { title, in_terminal: true, blocks: whole }));
        }
        blocks.push(listing(
            "Rewritten and without first-order variables, as “s2s normalize” prints it",
            false,
            &normal_form,
        ));
        let whole = theory.sources.whole(goal.span.file);
        blocks.push(listing(
            "The input",
            false,
            if whole.len() > SOURCE_LENGTH { theory.sources.text(goal.span) } else { whole },
        ));
        blocks
    }

    /// What the normal form has to do with the goal.
    fn question(&self, NamedGoal { goal, .. }: &NamedGoal) -> String {
        let names = enumerated(owners(goal.variables.iter().map(|variable| &*variable.name)));
        let mut text =
            "“For all” becomes “not exists not”, and negations move inwards to quantifiers and atoms. ".to_owned();
        if self.explanation.rewritten {
            text += "As it was written the formula is too much work to follow, so it has also been rewritten. ";
        }
        if goal.assumption.as_constant() != Some(true) {
            text += "What is assumed of the variables comes first. ";
        }
        text + &match goal.outermost {
            Outermost::Forall => format!("A counter-example is a value for {names} that satisfies"),
            Outermost::Exists => format!("The sentence is true if some value for {names} satisfies"),
            Outermost::Free if goal.variables.is_empty() => "The sentence becomes".to_owned(),
            Outermost::Free => format!("An example is a value for {names} that satisfies"),
        }
    }

    /// How to read the automata.
    pub fn method(&self) -> Vec<Block> {
        let (engine, steps) = (self.explanation.engine, &self.explanation.steps);
        let has_nodes = steps.iter().flat_map(|step| step.formula.formula.vars()).any(|var| var.kind() == Kind::Node);
        let Terms { tree, node, .. } = self.terms();
        let nodes = match (engine, self.directions) {
            _ if !has_nodes => "",
            (Engine::Finite | Engine::Textbook, _) => " A first-order variable is a set with one member.",
            (_, 1) => " A position x is given by the way to it: the letter says “x here” or “x later”.",
            (_, 2) => {
                " A node x is given by the way to it: on that way the letter says “x here”, “x left” or “x right”."
            }
            _ => {
                " A node x is given by the way to it: on that way the letter says “x here”, or which child x lies “under”."
            }
        };
        let moves = match (engine, self.directions) {
            (Engine::Finite, _) => "",
            (_, 1) => {
                " In a table, the rows that fit a letter are alternatives, and a number in brackets is a priority."
            }
            _ => {
                " In a table, the rows that fit a letter are alternatives; 0:q sends the state q to child 0, and a \
                 number in brackets is a priority."
            }
        };
        let text = format!(
            "The {} engine builds an automaton for each subformula, from the atoms up. It accepts the {tree}s that \
             satisfy the subformula, where the letter at a {node} says which sets hold it.{nodes}{moves}",
            engine.name()
        );
        vec![Block::Text(text), self.vocabulary()]
    }

    fn vocabulary(&self) -> Block {
        let next = if self.directions == 1 { "the next position" } else { "a child" };
        let entries = [
            format!("A nondeterministic automaton picks one of its transitions, which sends at most one state to {next}."),
            format!(
                "An alternating automaton may send several states to {next}. Each goes on as a copy of the automaton, and \
                 all copies must accept."
            ),
            "A trace is the sequence of moves of one copy.".to_owned(),
            "Each move has a number, its priority. An endless trace is accepting if the highest priority that it meets \
             again and again is even: that is the parity condition. A Büchi automaton has only 1 and 2."
                .to_owned(),
            "In a weak automaton each loop is accepting or rejecting as a whole, and loops of the two kinds share no state."
                .to_owned(),
            "Reduction merges and removes states without changing what is accepted.".to_owned(),
        ];
        Block::Aside {
            title: "The terms that are used here".to_owned(),
            in_terminal: true,
            blocks: entries.map(Block::Text).into(),
        }
    }
}

/// The formula as a picture of a tree.
pub fn tree(document: &Document) -> Block {
    let (mut graph, mut ancestors) = (Graph { flow: Flow::Tree, ..Graph::new("the formula as a tree") }, Vec::new());
    for twig in document.twigs() {
        let section = &document.steps[twig.step];
        let (label, _) = twig.texts(section);
        let node = graph.add(Node::new(Shape::Box, label));
        ancestors.truncate(twig.siblings.len());
        graph.edges.extend(ancestors.last().map(|&parent| Edge::new(parent, node, "")));
        ancestors.push(node);
    }
    Block::Spare(Figure { name: "formula".to_owned(), graph, caption: String::new() })
}

/// Adds the verdict and the witnesses.
pub fn conclude(mut document: Document, report: &GoalReport) -> Document {
    let heading = &report.heading;
    document.title = title(heading);
    document.verdict = report.verdict().to_string();
    document.tone = Some(match (report.standing(), report.verdict()) {
        (Standing::Holds, _) | (Standing::Decided, Verdict::Valid) => Tone::Good,
        (Standing::Failed, _) | (Standing::Decided, Verdict::Unsatisfiable) => Tone::Bad,
        (Standing::Decided, _) => Tone::Strong,
        _ => Tone::Doubtful,
    });
    let claim = heading.keyword().zip(report.holds());
    let claim =
        claim.map(|(keyword, holds)| format!(" The claim “{keyword}” {}.", if holds { "holds" } else { "fails" }));
    let finding = match report.verdict() {
        Verdict::Valid => "The formula is true, whatever its free variables are.",
        Verdict::Satisfiable => "The formula is true for some values of its free variables and false for others.",
        _ => "The formula is false, whatever its free variables are.",
    };
    document.summary.push(match report.obstacle() {
        None if document.is_sentence => {
            Block::Text(format!("The sentence is {}.{}", report.verdict() == Verdict::Valid, claim.unwrap_or_default()))
        }
        None => Block::Text(format!("{finding}{}", claim.unwrap_or_default())),
        Some((reason, place)) => {
            let place = place.map(|span| {
                format!(" in line {}: {}", heading.sources.locate(span).line, excerpt(heading.sources.text(span), 160))
            });
            let built = document.steps.iter().filter(|section| section.built).count();
            Block::Warning(format!(
                "There is no verdict: {reason}. Automata were built for {built} of {}. The work stopped{}",
                counted(document.steps.len(), "step"),
                place.unwrap_or(".".to_owned())
            ))
        }
    });
    if let Some(decision) = report.decision() {
        let both = [
            (&decision.example, "example", "example"),
            (&decision.counterexample, "counter-example", "counterexample"),
        ];
        for (found, title, picture) in both {
            if let Some(found) = found {
                document.witnesses.extend(witness::blocks(found, heading.declares_full, title, picture));
            }
        }
    }
    if document.witnesses.is_empty() {
        let text = match report.decision() {
            None => "Without a verdict there is no witness.",
            Some(_) => {
                "There is no witness. A true sentence that starts with “exists” has an example, and a false one that \
                 starts with “for all” has a counter-example; other sentences have neither."
            }
        };
        document.witnesses.push(Block::Text(text.to_owned()));
    }
    document
}
