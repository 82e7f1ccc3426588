//! Finds the sort of an expression, and checks connectives and relations.

use super::{Checker, advise};
use crate::lower::arena::{Arena, Id};
use crate::lower::program::{Argument, Connective, Form, Node, Order, Proposition, Set};
use crate::lower::{Lowered, Sort};
use crate::span::Span;
use crate::syntax::Diagnostic;
use crate::syntax::tree::{Chain, ExprId, ExprKind, Relation, Unary};

/// A checked expression.
#[derive(Clone, Copy)]
pub enum Sorted {
    Formula(Id<Proposition>),
    Node(Id<Node>),
    Set(Id<Set>),
    /// With one direction it is also a node.
    Integer(i64),
}

impl Checker<'_> {
    pub(super) fn expression(&mut self, id: ExprId) -> Lowered<Sorted> {
        self.budget.spend(1)?;
        let span = self.tree[id].span;
        let form = match &self.tree[id].kind {
            ExprKind::Truth(value) => Form::Truth(*value),
            ExprKind::Relation(relation, left, right) => self.relation(*relation, *left, *right, span)?,
            ExprKind::Quantified(quantifier, bindings, body) => self.quantified(*quantifier, bindings, *body)?,
            ExprKind::Let(sort, definitions, body) => self.let_in(*sort, definitions, *body, span)?,
            ExprKind::Name(name) => return self.name(*name),
            ExprKind::Call(name, arguments) => return self.call(*name, arguments, span),
            ExprKind::Unary(Unary::Not, operand) => return self.negation(*operand, span),
            ExprKind::Chain(operator, operands) => return self.chain(*operator, operands, span),
            _ => return self.term(id),
        };
        Ok(Sorted::Formula(self.proposition(form, span)))
    }

    pub(super) fn formula(&mut self, id: ExprId) -> Lowered<Id<Proposition>> {
        let found = self.expression(id)?;
        self.as_formula(found, id)
    }

    fn as_formula(&self, found: Sorted, id: ExprId) -> Lowered<Id<Proposition>> {
        if let Sorted::Formula(formula) = found {
            Ok(formula)
        } else {
            Err(self.mismatch(id, "a formula", found).into())
        }
    }

    pub(super) fn argument(&mut self, id: ExprId, sort: Sort) -> Lowered<Argument> {
        Ok(match sort {
            Sort::Boolean => Argument::Boolean(self.formula(id)?),
            Sort::Node => Argument::Node(self.node(id)?),
            Sort::Set => Argument::Set(self.set(id)?),
        })
    }

    /// The error for the expression `id`, which is `found` and should be `expected`.
    pub(super) fn mismatch(&self, id: ExprId, expected: &str, found: Sorted) -> Diagnostic {
        let (span, text) = (self.tree[id].span, self.sources.text(self.tree[id].span));
        let short = if text.len() <= 30 && !text.contains('\n') { text } else { "…" };
        let (what, help) = match (found, expected) {
            (Sorted::Formula(_), _) => ("a formula", None),
            (Sorted::Integer(_), "a node") => (
                "a number",
                Some("numbers are nodes only with one successor: in a tree write `root`, `root.0`, …".into()),
            ),
            (Sorted::Integer(_), _) => ("a number", None),
            (Sorted::Node(_), "a set") => (
                "a node",
                Some(format!("the set of this node alone is `{{{short}}}`; `var2`, `ex2` and `all2` declare sets")),
            ),
            (Sorted::Node(_), _) => ("a node", None),
            (Sorted::Set(_), "a node") => {
                ("a set", Some("sets are compared with `sub` and `=`; `var1`, `ex1` and `all1` declare nodes".into()))
            }
            (Sorted::Set(_), "a formula") => {
                let operand = if matches!(self.tree[id].kind, ExprKind::Name(_)) {
                    short.to_owned()
                } else {
                    format!("({short})")
                };
                ("a set", Some(format!("say something about it, as in `root in {operand}`")))
            }
            (Sorted::Set(_), _) => ("a set", None),
        };
        let error =
            Diagnostic::error(span, format!("expected {expected}, found {what}")).label(format!("this is {what}"));
        Diagnostic { help, ..error }
    }

    /// Checks an operand that stands under one more negation if `negated`.
    fn operand(&mut self, id: ExprId, negated: bool) -> Lowered<Sorted> {
        self.locals.position.negated ^= negated;
        let found = self.expression(id);
        self.locals.position.negated ^= negated;
        found
    }

    fn negation(&mut self, operand: ExprId, span: Span) -> Lowered<Sorted> {
        let inner = &self.tree[operand];
        // An operand in brackets ends before the negation does.
        let loose = matches!(inner.kind, ExprKind::Chain(..) | ExprKind::Arithmetic(..)) && inner.span.end == span.end;
        match self.operand(operand, true)? {
            Sorted::Set(_) if loose => {
                advise(span, "it is unclear how far this `~` reaches", "write `(~A) union B` or `~(A union B)`")
            }
            Sorted::Set(set) => Ok(Sorted::Set(self.state.program.add(Set::Complement(set)))),
            other => {
                let form = Form::Not(self.as_formula(other, operand)?);
                Ok(Sorted::Formula(self.proposition(form, span)))
            }
        }
    }

    /// `&`, `|` and `=>` join formulas or sets.
    fn chain(&mut self, operator: Chain, operands: &[ExprId], span: Span) -> Lowered<Sorted> {
        let negated = |index: usize| match operator {
            Chain::Implies => index + 1 < operands.len(),
            _ => operator == Chain::Difference && index > 0,
        };
        let mut found = Vec::with_capacity(operands.len());
        for (index, &operand) in operands.iter().enumerate() {
            found.push((self.operand(operand, negated(index))?, operand));
        }
        let of_formulas = found.iter().any(|entry| matches!(entry.0, Sorted::Formula(_)));
        let connective = match operator {
            Chain::Iff => Connective::Iff,
            Chain::And if of_formulas => Connective::And,
            Chain::Or if of_formulas => Connective::Or,
            Chain::Implies if of_formulas => Connective::Implies,
            _ => {
                let mut sets = Vec::new();
                for (index, (found, operand)) in found.into_iter().enumerate() {
                    let set = self.as_set(found, operand)?;
                    sets.push(if negated(index) { self.state.program.add(Set::Complement(set)) } else { set });
                }
                let unites = matches!(operator, Chain::Or | Chain::Union | Chain::Implies);
                return Ok(Sorted::Set(self.state.program.add(if unites {
                    Set::Union(sets)
                } else {
                    Set::Inter(sets)
                })));
            }
        };
        let compares = operands.iter().any(|&operand| matches!(self.tree[operand].kind, ExprKind::Relation(..)));
        if let Some(&(set, operand)) = found.iter().find(|entry| compares && matches!(entry.0, Sorted::Set(_))) {
            let help = "`=`, `sub` and `in` bind more tightly than `&` and `|`: write `(A & B) = C` or `A inter B = C`";
            return Err(self.mismatch(operand, "a formula", set).help(help).into());
        }
        let formulas =
            found.into_iter().map(|(found, operand)| self.as_formula(found, operand)).collect::<Lowered<_>>()?;
        Ok(Sorted::Formula(self.proposition(Form::Connective(connective, formulas), span)))
    }

    fn relation(&mut self, relation: Relation, left: ExprId, right: ExprId, span: Span) -> Lowered<Form> {
        let form = match relation {
            Relation::In | Relation::NotIn | Relation::Sub => match (self.expression(left)?, relation == Relation::Sub)
            {
                (found @ Sorted::Node(_), true) => {
                    return Err(self
                        .mismatch(left, "a set", found)
                        .help("write `in` after a node, and `sub` after a set")
                        .into());
                }
                (found, true) => Form::Subset(self.as_set(found, left)?, self.set(right)?),
                (found, false) => Form::Member(self.as_node(found, left)?, self.set(right)?),
            },
            Relation::Equal | Relation::NotEqual => match self.expression(left)? {
                Sorted::Formula(left) => Form::Connective(Connective::Iff, vec![left, self.formula(right)?]),
                Sorted::Set(left) => Form::SetEqual(left, self.set(right)?),
                node => Form::Nodes(Order::Equal, self.as_node(node, left)?, self.node(right)?),
            },
            Relation::Less | Relation::LessEqual | Relation::Greater | Relation::GreaterEqual => {
                let strict = matches!(relation, Relation::Less | Relation::Greater);
                let order = if strict { Order::ProperPrefix } else { Order::Prefix };
                let (left, right) = (self.node(left)?, self.node(right)?);
                let rises = matches!(relation, Relation::Less | Relation::LessEqual);
                if rises { Form::Nodes(order, left, right) } else { Form::Nodes(order, right, left) }
            }
        };
        let negated = matches!(relation, Relation::NotIn | Relation::NotEqual);
        Ok(if negated { Form::Not(self.proposition(form, span)) } else { form })
    }
}
