//! Writing a classical program, and knowing which variables each of its formulas mentions.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::substitute::Copies;
use crate::budget::{Budget, Limited};
use crate::logic::{Kind, Name};
use crate::lower::arena::{Arena, Id};
use crate::lower::classical::{Argument, Author, Definition, Form, Formula, Node, Program, Set, Variable};
use crate::lower::program::Order;
use crate::span::Span;

/// A definition called with variables: a formula that is cheap to compare, to rename and to repeat.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Application {
    definition: Id<Definition>,
    pub variables: SmallVec<[Id<Variable>; 4]>,
}

impl Application {
    pub fn renamed(&self, rename: impl Fn(Id<Variable>) -> Id<Variable>) -> Self {
        Self { definition: self.definition, variables: self.variables.iter().copied().map(rename).collect() }
    }
}

/// "Exists" over some applications, up to the names of the variables, which are numbered in order.
#[derive(PartialEq, Eq, Hash)]
struct Quantification {
    /// For each variable: its range if it is bound.
    bound: Vec<Option<Kind>>,
    conjuncts: Vec<(Id<Definition>, Vec<usize>)>,
}

pub struct Writer<'b> {
    pub program: Program,
    /// The text that new formulas stand for.
    pub span: Span,
    pub(super) budget: &'b Budget,
    /// For each formula, its free variables in order.
    mentions: Vec<Rc<[Id<Variable>]>>,
    /// For each formula, whether it or one that it calls has an equation between variables.
    has_equation: Vec<bool>,
    /// The parameters of macros that stand for compound terms, and so are no variables to such an equation; each
    /// with whether its term has one.
    pub(super) stand_ins: FxHashMap<Id<Variable>, bool>,
    /// What has been written once and is not written again, so that equal conditions are seen to be equal.
    nodes: FxHashMap<Node, Id<Node>>,
    sets: FxHashMap<Set, Id<Set>>,
    quantifications: FxHashMap<Quantification, Id<Definition>>,
    substitutions: FxHashMap<(Id<Definition>, Vec<Argument>), Application>,
    pub(super) copies: Copies,
}

impl<'b> Writer<'b> {
    pub fn new(program: Program, budget: &'b Budget) -> Self {
        let (span, mentions, nodes, sets, quantifications, substitutions, has_equation, copies) = Default::default();
        let stand_ins = FxHashMap::default();
        Self {
            program,
            span,
            budget,
            mentions,
            has_equation,
            stand_ins,
            nodes,
            sets,
            quantifications,
            substitutions,
            copies,
        }
    }

    /// A variable that the user did not write.
    pub fn variable(&mut self, name: impl Into<Name>, range: Kind) -> Id<Variable> {
        self.program.add(Variable::new(name.into(), self.span, range))
    }

    pub fn range(&self, variable: Id<Variable>) -> Kind {
        self.program[variable].range
    }

    pub fn node(&mut self, variable: Id<Variable>) -> Id<Node> {
        self.program.add(Node::Variable(variable))
    }

    pub fn set(&mut self, variable: Id<Variable>) -> Id<Set> {
        self.program.add(Set::Variable(variable))
    }

    pub fn shared_node(&mut self, node: Node) -> Id<Node> {
        *self.nodes.entry(node).or_insert_with_key(|node| self.program.add(node.clone()))
    }

    pub fn shared_set(&mut self, set: Set) -> Id<Set> {
        *self.sets.entry(set).or_insert_with_key(|set| self.program.add(set.clone()))
    }

    /// The free variables of a formula, in order.
    pub fn mentions(&self, formula: Id<Formula>) -> &[Id<Variable>] {
        &self.mentions[formula.index()]
    }

    pub fn formula(&mut self, form: Form) -> Limited<Id<Formula>> {
        if let Form::Call(definition, arguments) = &form
            && let Some(call) = self.call_with_comprehensions(*definition, arguments)?
        {
            return Ok(call);
        }
        let mentions = match form {
            Form::Not(operand) => self.mentions[operand.index()].clone(),
            _ => {
                let mut found = self.occurrences(&form)?;
                self.budget.spend(1 + found.len() / 4)?;
                found.sort_unstable();
                found.dedup();
                found.into()
            }
        };
        self.mentions.push(mentions);
        self.has_equation.push(self.finds_equation(&form));
        Ok(self.program.add(Formula { form, span: self.span }))
    }

    /// The formula if `sign` is true, else its negation.
    pub fn signed(&mut self, formula: Id<Formula>, sign: bool) -> Limited<Id<Formula>> {
        if sign { Ok(formula) } else { self.formula(Form::Not(formula)) }
    }

    pub fn and(&mut self, conjuncts: Vec<Id<Formula>>) -> Limited<Id<Formula>> {
        if let [only] = conjuncts[..] { Ok(only) } else { self.formula(Form::And(conjuncts)) }
    }

    pub fn or(&mut self, disjuncts: Vec<Id<Formula>>) -> Limited<Id<Formula>> {
        let negations = disjuncts.into_iter().map(|disjunct| self.signed(disjunct, false)).collect::<Limited<_>>()?;
        let none = self.and(negations)?;
        self.signed(none, false)
    }

    pub fn implies(&mut self, premise: Id<Formula>, conclusion: Id<Formula>) -> Limited<Id<Formula>> {
        let fails = self.signed(premise, false)?;
        self.or(vec![fails, conclusion])
    }

    pub fn exists(&mut self, variables: Vec<Id<Variable>>, body: Id<Formula>) -> Limited<Id<Formula>> {
        self.formula(Form::Exists { variables, body, author: Author::Generated })
    }

    pub fn forall(&mut self, variable: Id<Variable>, body: Id<Formula>) -> Limited<Id<Formula>> {
        let fails = self.signed(body, false)?;
        let some_fails = self.exists(vec![variable], fails)?;
        self.signed(some_fails, false)
    }

    /// Compares two node variables.
    pub fn compare(&mut self, order: Order, left: Id<Variable>, right: Id<Variable>) -> Limited<Id<Formula>> {
        let form = Form::Nodes(order, self.node(left), self.node(right));
        self.formula(form)
    }

    /// Says that a node variable is a member of `set`, or that a set variable is a subset.
    pub fn within(&mut self, variable: Id<Variable>, set: Id<Set>) -> Limited<Id<Formula>> {
        let form = match self.range(variable) {
            Kind::Bool => Form::Truth(true),
            Kind::Node => Form::Member(self.node(variable), set),
            Kind::Finite | Kind::Set => Form::Subset(self.set(variable), set),
        };
        self.formula(form)
    }

    /// Says that `holds` is true of a node variable, or of every member of a set variable.
    pub fn of_all_nodes(
        &mut self,
        variable: Id<Variable>,
        holds: impl FnOnce(&mut Self, Id<Variable>) -> Limited<Id<Formula>>,
    ) -> Limited<Id<Formula>> {
        match self.range(variable) {
            Kind::Bool => self.formula(Form::Truth(true)),
            Kind::Node => holds(self, variable),
            Kind::Finite | Kind::Set => {
                let (member, set) = (self.variable("x", Kind::Node), self.set(variable));
                let (premise, conclusion) = (self.within(member, set)?, holds(self, member)?);
                let body = self.implies(premise, conclusion)?;
                self.forall(member, body)
            }
        }
    }

    /// Says that `variable` has the value of `argument`.
    pub fn equation(&mut self, variable: Id<Variable>, argument: Argument) -> Limited<Id<Formula>> {
        let form = match argument {
            Argument::Boolean(formula) => Form::Iff([self.formula(Form::Variable(variable))?, formula]),
            Argument::Node(node) => Form::Nodes(Order::Equal, self.node(variable), node),
            Argument::Set(set) => Form::SetEqual(self.set(variable), set),
            Argument::Variable(other) => match self.range(variable) {
                Kind::Bool => {
                    Form::Iff([self.formula(Form::Variable(variable))?, self.formula(Form::Variable(other))?])
                }
                Kind::Node => Form::Nodes(Order::Equal, self.node(variable), self.node(other)),
                Kind::Finite | Kind::Set => Form::SetEqual(self.set(variable), self.set(other)),
            },
        };
        self.formula(form)
    }

    /// The formula as a definition of its own, unless it already calls one with variables.
    pub fn define(&mut self, formula: Id<Formula>) -> Application {
        self.define_as(None, formula)
    }

    pub fn define_as(&mut self, name: Option<Name>, formula: Id<Formula>) -> Application {
        if let Form::Call(definition, arguments) = &self.program[formula].form
            && let Some(variables) = arguments.iter().map(|&argument| as_variable(argument)).collect()
        {
            return Application { definition: *definition, variables };
        }
        let parameters = self.mentions(formula).to_vec();
        let variables = parameters.iter().copied().collect();
        Application { definition: self.program.add(Definition { name, parameters, body: formula }), variables }
    }

    /// Whether an equation stands anywhere in the text of an application.
    pub fn has_equation(&self, application: &Application) -> bool {
        self.has_equation[self.program[application.definition].body.index()]
    }

    pub fn argument_has_equation(&self, argument: Argument) -> bool {
        match argument {
            Argument::Boolean(formula) => self.has_equation[formula.index()],
            Argument::Variable(variable) => self.stand_ins.get(&variable) == Some(&true),
            Argument::Node(_) | Argument::Set(_) => false,
        }
    }

    pub fn call(&mut self, application: &Application) -> Limited<Id<Formula>> {
        self.call_with(application, Argument::Variable)
    }

    /// The application with `value(v)` for each of its variables `v`.
    pub fn call_with(
        &mut self,
        application: &Application,
        value: impl Fn(Id<Variable>) -> Argument,
    ) -> Limited<Id<Formula>> {
        self.formula(Form::Call(application.definition, application.variables.iter().copied().map(value).collect()))
    }

    /// The same as an application again.
    pub fn substitute(
        &mut self,
        application: &Application,
        value: impl Fn(Id<Variable>) -> Argument,
    ) -> Limited<Application> {
        self.budget.spend(1 + application.variables.len())?;
        let (definition, arguments): (_, Vec<_>) =
            (application.definition, application.variables.iter().copied().map(value).collect());
        if let Some(variables) = arguments.iter().map(|&argument| as_variable(argument)).collect() {
            return Ok(Application { definition, variables });
        }
        let key = (definition, arguments);
        if !self.substitutions.contains_key(&key) {
            let call = self.formula(Form::Call(definition, key.1.clone()))?;
            let defined = self.define(call);
            self.substitutions.insert(key.clone(), defined);
        }
        Ok(self.substitutions[&key].clone())
    }

    pub fn calls(&mut self, applications: &[Application]) -> Limited<Vec<Id<Formula>>> {
        applications.iter().map(|application| self.call(application)).collect()
    }

    /// Says that some values of `bound` satisfy all the conjuncts. Asked again about other variables, it gives the same
    /// definition, so that a condition such as "some position exists" counts once however many quantifiers need it.
    pub fn satisfiable(&mut self, bound: &[Id<Variable>], conjuncts: &[Application]) -> Limited<Application> {
        let mut variables: Vec<_> = conjuncts.iter().flat_map(|conjunct| &conjunct.variables).copied().collect();
        self.budget.spend(1 + variables.len() * (1 + bound.len() / 16))?;
        variables.sort_unstable();
        variables.dedup();
        let number = |variable: &Id<Variable>| variables.partition_point(|other| other < variable);
        let numbered = |conjunct: &Application| (conjunct.definition, conjunct.variables.iter().map(number).collect());
        let key = Quantification {
            bound: variables.iter().map(|&variable| bound.contains(&variable).then(|| self.range(variable))).collect(),
            conjuncts: conjuncts.iter().map(numbered).collect(),
        };
        if let Some(&definition) = self.quantifications.get(&key) {
            variables.retain(|variable| !bound.contains(variable));
            return Ok(Application { definition, variables: variables.into() });
        }
        let calls = self.calls(conjuncts)?;
        let body = self.and(calls)?;
        let formula = self.exists(bound.to_vec(), body)?;
        let application = self.define(formula);
        self.quantifications.insert(key, application.definition);
        Ok(application)
    }

    /// Those of an equation between variables.
    pub fn sides(&self, form: &Form) -> Option<[Id<Variable>; 2]> {
        let sides = match *form {
            Form::Nodes(Order::Equal, left, right) => match (&self.program[left], &self.program[right]) {
                (&Node::Variable(left), &Node::Variable(right)) => [left, right],
                _ => return None,
            },
            Form::SetEqual(left, right) => match (&self.program[left], &self.program[right]) {
                (&Set::Variable(left), &Set::Variable(right)) => [left, right],
                _ => return None,
            },
            _ => return None,
        };
        sides.iter().all(|side| !self.stand_ins.contains_key(side)).then_some(sides)
    }

    fn finds_equation(&self, form: &Form) -> bool {
        let (program, is_in) = (&self.program, |formula: &Id<Formula>| self.has_equation[formula.index()]);
        match form {
            Form::Variable(variable) => self.argument_has_equation(Argument::Variable(*variable)),
            Form::Not(operand) | Form::Exists { body: operand, .. } => is_in(operand),
            Form::And(operands) => operands.iter().any(is_in),
            Form::Iff(sides) => sides.iter().any(is_in),
            Form::Call(definition, arguments) => {
                is_in(&program[*definition].body) || arguments.iter().any(|&own| self.argument_has_equation(own))
            }
            _ => self.sides(form).is_some(),
        }
    }

    /// The free variables of a form, in any order and with repeats.
    fn occurrences(&self, form: &Form) -> Limited<Vec<Id<Variable>>> {
        let parts: Vec<Argument> = match *form {
            Form::Truth(_) => Vec::new(),
            Form::Variable(variable) => vec![Argument::Variable(variable)],
            Form::Not(operand) => vec![Argument::Boolean(operand)],
            Form::And(ref operands) => operands.iter().copied().map(Argument::Boolean).collect(),
            Form::Iff(sides) => sides.map(Argument::Boolean).into(),
            Form::Nodes(_, left, right) => vec![Argument::Node(left), Argument::Node(right)],
            Form::Member(node, set) => vec![Argument::Node(node), Argument::Set(set)],
            Form::Subset(left, right) | Form::SetEqual(left, right) => vec![Argument::Set(left), Argument::Set(right)],
            Form::Finite(set) | Form::Singleton(set) => vec![Argument::Set(set)],
            Form::Accepts(_, ref sets) => sets.iter().copied().map(Argument::Set).collect(),
            Form::Call(_, ref arguments) => arguments.clone(),
            Form::Exists { ref variables, body, .. } => {
                let mut bound = variables.clone();
                bound.sort_unstable();
                let is_free = |variable: &Id<Variable>| bound.binary_search(variable).is_err();
                return Ok(self.mentions(body).iter().copied().filter(is_free).collect());
            }
        };
        self.occurrences_in(parts)
    }

    fn occurrences_in(&self, mut pending: Vec<Argument>) -> Limited<Vec<Id<Variable>>> {
        let mut found = Vec::new();
        while let Some(part) = pending.pop() {
            // Macros can make a term that is exponentially longer than the program.
            self.budget.spend(1)?;
            match part {
                Argument::Variable(variable) => found.push(variable),
                Argument::Boolean(formula) => found.extend_from_slice(self.mentions(formula)),
                Argument::Node(node) => match self.program[node] {
                    Node::Variable(variable) => found.push(variable),
                    Node::Fixed(_) => {}
                    Node::Along(inner, _) | Node::Back(inner, _) => pending.push(Argument::Node(inner)),
                    Node::Min(set) | Node::Max(set) => pending.push(Argument::Set(set)),
                    Node::Modulo { node, modulus, .. } => pending.extend([node, modulus].map(Argument::Node)),
                },
                Argument::Set(set) => match self.program[set] {
                    Set::Variable(variable) => found.push(variable),
                    Set::List(ref entries) => {
                        let ends = entries.iter().flat_map(|&(first, last)| [Some(first), last]).flatten();
                        pending.extend(ends.map(Argument::Node));
                    }
                    Set::Comprehension(member, body) => {
                        found.extend(self.mentions(body).iter().filter(|&&own| own != member))
                    }
                    ref other => pending.extend(other.parts().iter().copied().map(Argument::Set)),
                },
            }
        }
        Ok(found)
    }
}

pub fn as_variable(argument: Argument) -> Option<Id<Variable>> {
    if let Argument::Variable(variable) = argument { Some(variable) } else { None }
}
