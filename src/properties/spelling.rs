//! The formulas of the tests as input, in their own logic or interpreted in the binary tree.

use super::formula::{Connective, Formula, Node, Problem, Range, Set, Sort};
use crate::budget::Budget;
use crate::regular::{Direction, RegularSet};
use crate::render::set::spellings;

impl Problem {
    /// The header and the free variables.
    pub fn declarations(&self) -> String {
        let variables = self.free.iter().enumerate().map(|(number, &sort)| format!("var{} v{number};\n", sort as u8));
        format!("{}s{}s;\n{}", if self.weak { "w" } else { "" }, self.directions, variables.collect::<String>())
    }

    pub fn body(&self) -> String {
        Spelling::plain(self.directions).formula(&self.formula)
    }

    pub fn text(&self) -> String {
        self.declarations() + &self.body()
    }

    /// A sentence without `^` about one or three successors, as one about two. Its directions become words of which
    /// none is a prefix of another, so the prefix order stays what it is on the nodes that they spell.
    pub fn in_binary_tree(&self) -> String {
        let codes = if self.directions == 1 { vec![vec![1, 0]] } else { vec![vec![0], vec![1, 0], vec![1, 1]] };
        let words: Vec<_> = codes.iter().map(|code| word(code)).collect();
        let spelling = Spelling { codes, domain: Some(format!("/({})*/", words.join("|"))) };
        Self { directions: 2, ..self.clone() }.declarations() + &spelling.formula(&self.formula)
    }
}

fn word(code: &[Direction]) -> String {
    code.iter().map(Direction::to_string).collect()
}

/// One of the ways in which a witness is printed.
pub fn constant(set: &RegularSet) -> String {
    let mut spellings = spellings(set);
    spellings.swap_remove(set.len() % spellings.len())
}

struct Spelling {
    /// For each direction.
    codes: Vec<Vec<Direction>>,
    /// The nodes that the codes spell, unless that is all.
    domain: Option<String>,
}

impl Spelling {
    fn plain(directions: u8) -> Self {
        Self { codes: (0..directions).map(|direction| vec![direction]).collect(), domain: None }
    }

    fn code(&self, direction: Direction) -> String {
        word(&self.codes[usize::from(direction)])
    }

    fn node(&self, node: &Node) -> String {
        match node {
            Node::Root => "root".into(),
            Node::Variable(number) => format!("v{number}"),
            Node::Child(node, direction) => format!("({}).{}", self.node(node), self.code(*direction)),
            Node::Parent(node) => format!("({})^", self.node(node)),
        }
    }

    /// The set of the codes of the members. A vertex is one of `set` with the start of a code.
    fn encoded(&self, set: &RegularSet) -> RegularSet {
        let expand = |key: &Option<(usize, Vec<Direction>)>, children: &mut Vec<_>| {
            children.extend((0..2).map(|bit| {
                let (vertex, begun) = key.as_ref()?;
                let begun = [&begun[..], &[bit]].concat();
                match self.codes.iter().position(|code| *code == begun) {
                    Some(direction) => Some((set.child(*vertex, direction as Direction), Vec::new())),
                    None => self.codes.iter().any(|code| code.starts_with(&begun)).then_some((*vertex, begun)),
                }
            }));
            key.as_ref().is_some_and(|(vertex, begun)| begun.is_empty() && *set.label(*vertex))
        };
        RegularSet::unfold(2, Some((0, Vec::new())), &Budget::unlimited(), expand).unwrap()
    }

    fn set(&self, set: &Set) -> String {
        let pair = |sides: &[Set; 2], operator| format!("{} {operator} {}", self.set(&sides[0]), self.set(&sides[1]));
        let step =
            |code: &[Direction], set| code.iter().map(|bit| format!("<{bit}>")).collect::<String>() + &self.set(set);
        let text = match set {
            Set::Variable(number) => return format!("v{number}"),
            Set::Constant(set) if self.domain.is_some() => constant(&self.encoded(set)),
            Set::Constant(set) => constant(set),
            Set::Listed(nodes) => format!("{{{}}}", nodes.iter().map(|n| self.node(n)).collect::<Vec<_>>().join(", ")),
            Set::Between(top, bottom) => format!("{{{}, ..., {}}}", self.node(top), self.node(bottom)),
            Set::Complement(set) => format!("~{}", self.set(set)),
            Set::Inter(sides) => pair(sides, "inter"),
            Set::Union(sides) => pair(sides, "union"),
            Set::Minus(sides) => pair(sides, "\\"),
            Set::Children(set, direction) => format!("{}.{}", self.set(set), self.code(*direction)),
            Set::Parents(set) => format!("{}^", self.set(set)),
            Set::Step(direction, set) => step(&self.codes[usize::from(*direction)], set),
            Set::Successors { all, set } if self.domain.is_some() => {
                self.codes.iter().map(|code| step(code, set)).collect::<Vec<_>>().join(if *all { " & " } else { " | " })
            }
            Set::Successors { all, set } => format!("{}{}", if *all { "[]" } else { "<>" }, self.set(set)),
            Set::Fixpoint { greatest, variable, body } => {
                format!("{} v{variable}: {}", if *greatest { "nu" } else { "mu" }, self.set(body))
            }
        };
        let may_stray = matches!(
            set,
            Set::Between(..) | Set::Complement(_) | Set::Step(..) | Set::Successors { .. } | Set::Fixpoint { .. }
        );
        match self.domain.as_ref().filter(|_| may_stray) {
            Some(domain) => format!("(({text}) inter {domain})"),
            None => format!("({text})"),
        }
    }

    fn formula(&self, formula: &Formula) -> String {
        let text = match formula {
            Formula::Variable(number) => format!("v{number}"),
            Formula::In(node, set) => format!("{} in {}", self.node(node), self.set(set)),
            Formula::Equal(left, right) => format!("{} = {}", self.node(left), self.node(right)),
            Formula::Prefix { proper, nodes } => {
                format!("{} {} {}", self.node(&nodes[0]), if *proper { "<" } else { "<=" }, self.node(&nodes[1]))
            }
            Formula::Subset(small, large) => format!("{} sub {}", self.set(small), self.set(large)),
            Formula::Same(left, right) => format!("{} = {}", self.set(left), self.set(right)),
            Formula::Empty(set) => format!("empty({})", self.set(set)),
            Formula::Singleton(set) => format!("singleton({})", self.set(set)),
            Formula::Finite(set) => format!("finite({})", self.set(set)),
            Formula::Not(inner) => format!("~{}", self.formula(inner)),
            Formula::Binary(connective, sides) => {
                let operator = match connective {
                    Connective::And => "&",
                    Connective::Or => "|",
                    Connective::Implies => "=>",
                    Connective::Iff => "<=>",
                };
                format!("{} {operator} {}", self.formula(&sides[0]), self.formula(&sides[1]))
            }
            Formula::Quantified { universal, sort, range, variable, body } => {
                let (word, restriction) =
                    (if *universal { "all" } else { "ex" }, self.restriction(*sort, *range, *variable));
                format!("{word}{} v{variable}{restriction}: {}", *sort as u8, self.formula(body))
            }
        };
        format!("({text})")
    }

    fn restriction(&self, sort: Sort, range: Range, variable: usize) -> String {
        let top = (0..self.codes.len() as u8).map(|direction| format!(", root.{}", self.code(direction)));
        let top = (range == Range::Top).then(|| format!("{{root{}}}", top.collect::<String>()));
        let bounds = top.iter().chain(&self.domain).filter(|_| sort != Sort::Boolean);
        let relation = if sort == Sort::Node { "in" } else { "sub" };
        let finite = (range == Range::Finite).then(|| format!("finite(v{variable})"));
        let parts: Vec<_> = bounds.map(|bound| format!("v{variable} {relation} {bound}")).chain(finite).collect();
        if parts.is_empty() { String::new() } else { format!(" where {}", parts.join(" & ")) }
    }
}
