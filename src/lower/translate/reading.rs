//! The translation of a formula that may lack a truth value.

use std::ops::Not;

use crate::logic::{Formula, Var};

/// A conjunction, kept as a sorted set so that a quantifier can take out the conjuncts that concern it.
#[derive(Clone, Default)]
pub struct Conditions(Vec<Formula>);

impl Conditions {
    pub fn formulas(&self) -> &[Formula] {
        &self.0
    }

    /// Removes and gives the conjuncts that mention one of `vars`.
    pub fn take_mentioning(&mut self, vars: &[Var]) -> Vec<Formula> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let mut vars = vars.to_vec();
        vars.sort_unstable();
        self.0.extract_if(.., |condition| condition.vars().iter().any(|var| vars.binary_search(var).is_ok())).collect()
    }
}

impl Extend<Formula> for Conditions {
    fn extend<I: IntoIterator<Item = Formula>>(&mut self, formulas: I) {
        let known = self.0.len();
        self.0.extend(formulas.into_iter().filter(|formula| formula.as_constant() != Some(true)));
        if self.0.len() > known {
            self.0.sort_by(|a, b| key(a).cmp(&key(b)));
            self.0.dedup();
        }
    }
}

fn key(formula: &Formula) -> impl Ord {
    (formula.vars(), formula.fingerprint(), formula.is_negated())
}

impl IntoIterator for Conditions {
    type Item = Formula;
    type IntoIter = std::vec::IntoIter<Formula>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl FromIterator<Formula> for Conditions {
    fn from_iter<I: IntoIterator<Item = Formula>>(formulas: I) -> Self {
        let mut conditions = Self::default();
        conditions.extend(formulas);
        conditions
    }
}

/// What MONA's optimiser sees in the text of a formula. Its two shortcuts change where a formula has a truth value, so
/// they are part of the reading.
#[derive(Clone, Default)]
pub enum Outline {
    #[default]
    Other,
    /// `true` or `false`, which swallows the other operands of a connective with their conditions.
    Constant(bool),
    /// A conjunction, negated or not, with these equations between variables among its conjuncts. "Exists" of such a
    /// variable puts the other one for it.
    Equations { negated: bool, pairs: Vec<[Var; 2]> },
}

#[derive(Clone)]
pub struct Reading {
    /// Where the formula has a truth value.
    pub defined: Conditions,
    /// That value. Elsewhere this formula may say anything.
    pub value: Formula,
    pub outline: Outline,
}

impl Reading {
    pub fn constant(value: bool) -> Self {
        Self { defined: Conditions::default(), value: Formula::constant(value), outline: Outline::Constant(value) }
    }

    pub fn new(defined: Conditions, value: Formula) -> Self {
        Self { defined, value, outline: Outline::Other }
    }

    pub fn mentions(&self, var: Var) -> bool {
        self.value.mentions(var) || self.defined.0.iter().any(|condition| condition.mentions(var))
    }

    /// The reading if `sign` is true, else its negation.
    pub fn signed(self, sign: bool) -> Self {
        if sign { self } else { !self }
    }

    /// The equations that the formula asserts by its form.
    pub fn take_equations(&mut self) -> Vec<[Var; 2]> {
        match &mut self.outline {
            Outline::Equations { negated: false, pairs } => std::mem::take(pairs),
            _ => Vec::new(),
        }
    }
}

impl Not for Reading {
    type Output = Self;

    fn not(mut self) -> Self {
        if let Outline::Constant(sign) | Outline::Equations { negated: sign, .. } = &mut self.outline {
            *sign = !*sign;
        }
        Self { value: !self.value, ..self }
    }
}
