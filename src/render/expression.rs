//! Boolean expressions for people to read: factoring a sum of products, and writing with few brackets.

use std::collections::BTreeMap;

/// The signs that an expression is written with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `~ & | <=>`, as in a file.
    Input,
    /// `¬ ∧ ∨ ↔`
    Mathematical,
}

impl Notation {
    pub fn pick(self, input: &'static str, mathematical: &'static str) -> &'static str {
        if self == Self::Input { input } else { mathematical }
    }
}

/// A combination of atoms. An empty `And` is true and an empty `Or` false.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression<T> {
    Atom(T),
    And(Vec<Self>),
    Or(Vec<Self>),
    Iff(Box<[Self; 2]>),
    /// A part that was too long to work out.
    Elided,
}

impl<T> Expression<T> {
    pub fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(true, parts)
    }

    pub fn or(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(false, parts)
    }

    fn junction(conjunctive: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match (part, conjunctive) {
                (Self::And(inner), true) | (Self::Or(inner), false) => flat.extend(inner),
                (part, _) if part.as_constant().is_some() => return part,
                (part, _) => flat.push(part),
            }
        }
        match flat.len() {
            1 => flat.remove(0),
            _ if conjunctive => Self::And(flat),
            _ => Self::Or(flat),
        }
    }

    pub fn as_constant(&self) -> Option<bool> {
        matches!(self, Self::And(parts) | Self::Or(parts) if parts.is_empty()).then_some(matches!(self, Self::And(_)))
    }

    /// The same combination of other atoms.
    pub fn map<U>(&self, atom: &impl Fn(&T) -> U) -> Expression<U> {
        match self {
            Self::Atom(value) => Expression::Atom(atom(value)),
            Self::And(parts) => Expression::And(parts.iter().map(|part| part.map(atom)).collect()),
            Self::Or(parts) => Expression::Or(parts.iter().map(|part| part.map(atom)).collect()),
            Self::Iff(sides) => Expression::Iff(sides.each_ref().map(|side| side.map(atom)).into()),
            Self::Elided => Expression::Elided,
        }
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Iff(sides) => &sides[..],
            Self::Atom(_) | Self::Elided => &[],
        }
    }

    /// The number of atoms, unless a part is elided.
    pub fn size(&self) -> Option<usize> {
        match self {
            Self::Atom(_) => Some(1),
            Self::Elided => None,
            _ => self.parts().iter().map(Self::size).sum(),
        }
    }

    /// Brackets stand around every compound operand, so that nobody needs to know the order of binding.
    pub fn text(&self, notation: Notation, atom: &impl Fn(&T) -> String) -> String {
        let sign = match self {
            Self::Atom(value) => return atom(value),
            Self::Elided => return notation.pick("...", "…").to_owned(),
            Self::And(_) => notation.pick(" & ", " ∧ "),
            Self::Or(_) => notation.pick(" | ", " ∨ "),
            Self::Iff(_) => notation.pick(" <=> ", " ↔ "),
        };
        let operands = || self.parts().iter().map(|part| part.operand(notation, atom)).collect::<Vec<_>>().join(sign);
        self.as_constant().map_or_else(operands, |value| value.to_string())
    }

    /// The text, in brackets if it is compound.
    pub fn operand(&self, notation: Notation, atom: &impl Fn(&T) -> String) -> String {
        let text = self.text(notation, atom);
        if self.parts().is_empty() { text } else { format!("({text})") }
    }
}

impl<T: Copy + Ord> Expression<T> {
    /// The "or" of the "and" of each product, with the commonest atom taken out again and again.
    pub fn factored(mut products: Vec<Vec<T>>) -> Self {
        let mut terms = Vec::new();
        loop {
            let mut counts = BTreeMap::new();
            for &atom in products.iter().flatten() {
                *counts.entry(atom).or_insert(0) += 1;
            }
            let commonest = counts.into_iter().rev().max_by_key(|&(_, count)| count).filter(|&(_, count)| count > 1);
            let Some((atom, _)) = commonest else { break };
            let mut sharing: Vec<_> = products.extract_if(.., |product| product.contains(&atom)).collect();
            for product in &mut sharing {
                product.retain(|&other| other != atom);
            }
            terms.push(Self::and([Self::Atom(atom), Self::factored(sharing)]));
        }
        terms.extend(products.into_iter().map(|product| Self::and(product.into_iter().map(Self::Atom))));
        Self::or(terms)
    }
}
