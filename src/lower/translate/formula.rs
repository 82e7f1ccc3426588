//! Connectives, quantifiers, calls and atoms.

use super::term::Auxiliaries;
use super::translator::{Instance, Translator};
use crate::budget::{Exhausted, Limited};
use crate::logic::{Formula, Kind, Term, Var};
use crate::lower::arena::Id;
use crate::lower::classical::{self, Argument, Author, Definition, Form, Variable};
use crate::lower::program::Order;
use crate::span::Span;
use crate::syntax::limits::NESTING;

/// A level of the text, with predicates expanded, is at most this many levels of a classical formula.
const LEVELS_PER_LEVEL: u32 = 5;

impl Translator<'_> {
    pub fn formula(&mut self, id: Id<classical::Formula>) -> Limited<Formula> {
        self.budget.spend(1)?;
        self.depth += 1;
        if self.depth > LEVELS_PER_LEVEL * 2 * NESTING {
            return Err(Exhausted::TOO_DEEP);
        }
        let classical::Formula { form, span } = &self.program[id];
        let outer = self.builder.set_origin(Some(*span));
        let formula = match form {
            Form::Truth(value) => Formula::constant(*value),
            Form::Not(operand) => !self.formula(*operand)?,
            Form::And(operands) => self.and(operands)?,
            Form::Iff(sides) => self.iff(*sides)?,
            Form::Exists { variables, body, author } => self.exists(variables, *body, *author)?,
            Form::Call(definition, arguments) => self.call(*definition, arguments)?,
            _ => self.atom(form)?,
        };
        self.builder.set_origin(outer);
        self.depth -= 1;
        Ok(formula)
    }

    fn and(&mut self, operands: &[Id<classical::Formula>]) -> Limited<Formula> {
        let conjuncts = operands.iter().map(|&operand| self.formula(operand)).collect::<Limited<Vec<_>>>()?;
        self.builder.and(conjuncts)
    }

    fn iff(&mut self, [left, right]: [Id<classical::Formula>; 2]) -> Limited<Formula> {
        let (left, right) = (self.formula(left)?, self.formula(right)?);
        self.builder.iff(left, right)
    }

    fn exists(&mut self, variables: &[Id<Variable>], body: Id<classical::Formula>, author: Author) -> Limited<Formula> {
        let hidden: Vec<_> = variables.iter().filter_map(|variable| self.vars.remove_entry(variable)).collect();
        let vars: Vec<Var> = variables.iter().map(|&variable| self.bind(variable)).collect();
        let body = self.formula(body)?;
        if author == Author::User {
            self.unrestricted = self.first_unrestricted(variables, &body).or(self.unrestricted);
        }
        for variable in variables {
            self.vars.remove(variable);
        }
        self.vars.extend(hidden);
        self.builder.exists(&vars, body)
    }

    /// The first of the variables that ranges over all sets, although `body` must hold of it.
    pub fn first_unrestricted(&self, variables: &[Id<Variable>], body: &Formula) -> Option<Span> {
        let is_unrestricted = |var: Var| var.kind() == Kind::Set && body.mentions(var) && !body.says_finite(var);
        variables.iter().find(|&id| is_unrestricted(self.vars[id])).map(|&id| self.program[id].span)
    }

    fn call(&mut self, definition: Id<Definition>, arguments: &[Argument]) -> Limited<Formula> {
        self.budget.spend(arguments.len())?;
        let (mut auxiliaries, mut terms) = (Auxiliaries::default(), Vec::with_capacity(arguments.len()));
        for &argument in arguments {
            terms.push(match argument {
                Argument::Variable(variable) => Term::var(self.vars[&variable]),
                Argument::Boolean(formula) => Term::Bool(self.formula(formula)?),
                Argument::Node(node) => Term::Node(self.node(node, &mut auxiliaries)?),
                Argument::Set(set) => Term::Set(self.set(set, &mut auxiliaries)?),
            });
        }
        let instance = self.instance(definition, terms.iter().map(Term::kind).collect())?;
        self.unrestricted = self.unrestricted.or(instance.unrestricted);
        let call = self.builder.apply(&instance.body, &instance.parameters, terms)?;
        self.close(&auxiliaries, call)
    }

    /// The body of a definition over parameters of these kinds, so that rewriting can use what is finite.
    fn instance(&mut self, id: Id<Definition>, kinds: Vec<Kind>) -> Limited<Instance> {
        let key = (id, kinds);
        if let Some(known) = self.instances.get(&key) {
            return Ok(known.clone());
        }
        let (program, definition) = (self.program, &self.program[id]);
        let named = definition.parameters.iter().zip(&key.1);
        let parameters: Vec<Var> =
            named.map(|(&id, &kind)| self.builder.variable(kind, program[id].name.clone())).collect();
        let scope = definition.parameters.iter().copied().zip(parameters.iter().copied()).collect();
        let (outer_scope, outer_unrestricted) = (std::mem::replace(&mut self.vars, scope), self.unrestricted.take());
        let body = self.formula(definition.body)?;
        let instance = Instance { parameters, body, unrestricted: self.unrestricted };
        (self.vars, self.unrestricted) = (outer_scope, outer_unrestricted);
        self.instances.insert(key, instance.clone());
        Ok(instance)
    }

    // Its many locals would otherwise enlarge every frame of the recursion above.
    #[inline(never)]
    fn atom(&mut self, form: &Form) -> Limited<Formula> {
        let auxiliaries = &mut Auxiliaries::default();
        let atom = match *form {
            Form::Variable(variable) => self.builder.bool_var(self.vars[&variable])?,
            Form::Nodes(order, left, right) => {
                let (left, right) = (self.node(left, auxiliaries)?, self.node(right, auxiliaries)?);
                match order {
                    Order::Equal => self.builder.equal(left, right)?,
                    Order::Prefix => self.builder.prefix(left, right)?,
                    Order::ProperPrefix => self.builder.proper_prefix(left, right)?,
                }
            }
            Form::Member(node, set) => {
                let (node, set) = (self.node(node, auxiliaries)?, self.set(set, auxiliaries)?);
                self.builder.member(node, &set)?
            }
            Form::Subset(small, large) => {
                let (small, large) = (self.set(small, auxiliaries)?, self.set(large, auxiliaries)?);
                self.builder.subset(small, large)?
            }
            Form::SetEqual(left, right) => {
                let (left, right) = (self.set(left, auxiliaries)?, self.set(right, auxiliaries)?);
                self.builder.set_equal(left, right)?
            }
            Form::Finite(set) => {
                let set = self.set(set, auxiliaries)?;
                self.builder.finite(set)?
            }
            Form::Singleton(set) => {
                let set = self.set(set, auxiliaries)?;
                self.builder.singleton(set)?
            }
            Form::Accepts(ref machine, ref sets) => {
                let sets = sets.iter().map(|&set| self.set(set, auxiliaries)).collect::<Limited<_>>()?;
                self.builder.accepts(machine.clone(), sets)?
            }
            _ => unreachable!("the other forms are not atoms"),
        };
        self.close(auxiliaries, atom)
    }
}
