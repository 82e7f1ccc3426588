//! Alphabets, labellings, and what can be said about their letters. See [`Labelling`] for how sets spell them.

use std::rc::Rc;
use std::sync::Arc;

use super::formula::Sorted;
use super::scope::Entity;
use super::{Checker, advise, fail};
use crate::logic::{self, Alphabet, Labelling};
use crate::lower::arena::{Arena, Id};
use crate::lower::program::{Connective, Form, Node, Proposition, Role, Set, Variable};
use crate::lower::{Lowered, Sort};
use crate::regular::RegularTree;
use crate::span::Span;
use crate::syntax::Diagnostic;
use crate::syntax::limits::LETTERS;
use crate::syntax::tree::{Declarator, Element, ExprId, ExprKind, Name, Relation};

/// The variables of a labelling.
pub struct Tracks {
    pub alphabet: usize,
    pub sets: Vec<Id<Variable>>,
}

impl Checker<'_> {
    pub(super) fn declare_alphabet(&mut self, name: Name, letters: &[Name]) -> Lowered<()> {
        self.distinct(letters.iter().copied())?;
        if letters.len() > LETTERS {
            return fail(letters[LETTERS].span, format!("too many letters: the limit is {LETTERS}"));
        }
        let letters = letters.iter().map(|&letter| self.spelling(letter).into()).collect();
        self.state.alphabets.push(Arc::new(Alphabet { name: self.spelling(name).into(), letters }));
        self.declare(name, Entity::Alphabet(self.state.alphabets.len() - 1))
    }

    /// The alphabet of each name of a list, which comes with whether it is bare and may be a set. In `s, t over Sigma`
    /// both have it, and in `X, t over Sigma` only the second: the case of their initials tells.
    pub(super) fn alphabets_of(&mut self, list: &[(&Declarator, bool)]) -> Lowered<Vec<Option<usize>>> {
        let (mut alphabets, mut next) = (Vec::new(), None);
        for &(declared, is_open) in list.iter().rev() {
            let is_upper = self.spelling(declared.name).starts_with(char::is_uppercase);
            next = match declared.alphabet {
                Some(name) => match self.resolve(name)? {
                    Entity::Alphabet(alphabet) => Some((alphabet, is_upper)),
                    _ => {
                        return advise(
                            name.span,
                            "expected an alphabet",
                            "declare one with `alphabet Sigma = {a, b};`",
                        );
                    }
                },
                None => next.filter(|&(_, case)| is_open && case == is_upper),
            };
            alphabets.push(next.map(|(alphabet, _)| alphabet));
        }
        alphabets.reverse();
        Ok(alphabets)
    }

    pub(super) fn labelling(&mut self, name: logic::Name, span: Span, alphabet: usize, role: Role) -> Lowered<Entity> {
        let labelling = Arc::new(Labelling { name, alphabet: self.state.alphabets[alphabet].clone() });
        let mut sets = Vec::new();
        for letter in labelling.alphabet.tracked() {
            let set = self.named_variable(labelling.set_name(letter), span, Sort::Set, role)?;
            self.edit(set).labelling = Some(labelling.clone());
            sets.push(set);
        }
        self.state.labellings.push(Rc::new(Tracks { alphabet, sets }));
        Ok(Entity::Labelling(self.state.labellings.len() - 1))
    }

    /// The sets of a labelling, which must have the letters of this alphabet.
    pub(super) fn sets_of(&mut self, labelling: usize, alphabet: usize, span: Span) -> Lowered<Vec<Id<Set>>> {
        let tracks = self.state.labellings[labelling].clone();
        let [found, wanted] = [tracks.alphabet, alphabet].map(|own| &self.state.alphabets[own]);
        if found.letters != wanted.letters {
            return fail(span, format!("expected the letters of `{}`, found those of `{}`", wanted.name, found.name));
        }
        Ok(tracks.sets.iter().map(|&set| self.state.program.add(Set::Variable(set))).collect())
    }

    /// The sets of an expression that must be a labelling over this alphabet: a variable, a tree or a word.
    pub(super) fn labelled(&mut self, id: ExprId, alphabet: usize) -> Lowered<Vec<Id<Set>>> {
        let (span, letters) = (self.tree[id].span, self.state.alphabets[alphabet].clone());
        let tree: RegularTree<usize> = match &self.tree[id].kind {
            ExprKind::Tree(equations) => self.regular_tree(equations, Some(&letters))?,
            ExprKind::Word => self.word(span, &letters.letters)?,
            _ => {
                return match self.expression(id)? {
                    Sorted::Labelling(labelling) => self.sets_of(labelling, alphabet, span),
                    found => Err(self.mismatch(id, &format!("a labelling over `{}`", letters.name), found).into()),
                };
            }
        };
        self.budget.spend(tree.len() * letters.letters.len())?;
        let set = |letter| Set::Regular(tree.map(|&own| own == letter).into());
        Ok((1..=letters.tracked().len()).map(|letter| self.state.program.add(set(letter))).collect())
    }

    /// The nodes that have the letter at this position, in the labelling that `sets` spell.
    fn with_letter(&mut self, sets: &[Id<Set>], alphabet: usize, letter: usize) -> Id<Set> {
        let (program, (earlier, own)) =
            (&mut self.state.program, self.state.alphabets[alphabet].spelling(letter, sets));
        let parts = earlier.iter().map(|&set| program.add(Set::Complement(set))).chain(own.copied()).collect();
        program.add(Set::Inter(parts))
    }

    /// For each set of a labelling, the nodes that it gives their letter.
    pub(super) fn letter_sets(&mut self, labelling: usize, span: Span) -> Lowered<Vec<Id<Set>>> {
        let alphabet = self.state.labellings[labelling].alphabet;
        let sets = self.sets_of(labelling, alphabet, span)?;
        Ok(match self.state.alphabets[alphabet].letters.len() {
            1 => vec![self.state.program.add(Set::Union(Vec::new()))],
            letters => (1..letters).map(|letter| self.with_letter(&sets, alphabet, letter)).collect(),
        })
    }

    /// Says that no node is in two sets of the labelling, so that other sets spell another one.
    pub(super) fn is_canonical(&mut self, labelling: usize, span: Span) -> Lowered<Vec<Id<Proposition>>> {
        let (sets, mut conjuncts) =
            (self.sets_of(labelling, self.state.labellings[labelling].alphabet, span)?, Vec::new());
        for (set, allowed) in sets.into_iter().zip(self.letter_sets(labelling, span)?) {
            conjuncts.push(self.proposition(Form::Subset(set, allowed), span));
        }
        Ok(conjuncts)
    }

    /// Whether an expression is a labelling, or one applied to a node.
    pub(super) fn is_labelled(&self, id: ExprId) -> bool {
        let (ExprKind::Name(name) | ExprKind::Call(name, _) | ExprKind::Indexed(name, ..)) = self.tree[id].kind else {
            return false;
        };
        match self.peek(name) {
            Some(Entity::Labelling(_)) => true,
            Some(Entity::Family(family)) => {
                matches!(self.state.families[family].members[..], [Entity::Labelling(_), ..])
            }
            _ => false,
        }
    }

    /// `t(x) = a`, `t(x) in {a, b}`, `t(x) = u(y)` or `t = u`, or the negation of one.
    pub(super) fn about_letters(
        &mut self,
        relation: Relation,
        [left, right]: [ExprId; 2],
        span: Span,
    ) -> Lowered<Form> {
        let is_equation = matches!(relation, Relation::Equal | Relation::NotEqual);
        let form = match (self.expression(left)?, &self.tree[right].kind) {
            (Sorted::Labelling(labelling), _) if is_equation => {
                let alphabet = self.state.labellings[labelling].alphabet;
                let sides = [self.sets_of(labelling, alphabet, span)?, self.labelled(right, alphabet)?];
                self.for_each_letter(sides, alphabet, span, |_, [left, right]| Form::SetEqual(left, right))?
            }
            (Sorted::Letter(labelling, node), ExprKind::Name(name) | ExprKind::Number(name)) if is_equation => {
                self.has_one_of(labelling, node, &[*name], span)?
            }
            (Sorted::Letter(labelling, node), _) if is_equation => {
                let (alphabet, found) = (self.state.labellings[labelling].alphabet, self.expression(right)?);
                let Sorted::Letter(other, there) = found else {
                    return Err(self.mismatch(right, "a letter", found).into());
                };
                let sides =
                    [self.sets_of(labelling, alphabet, span)?, self.sets_of(other, alphabet, self.tree[right].span)?];
                self.for_each_letter(sides, alphabet, span, |checker, [left, right]| {
                    let members = [Form::Member(node, left), Form::Member(there, right)];
                    Form::Connective(Connective::Iff, members.map(|member| checker.proposition(member, span)).into())
                })?
            }
            (Sorted::Letter(labelling, node), ExprKind::Set(elements))
                if matches!(relation, Relation::In | Relation::NotIn) =>
            {
                let letter = |element: &Element| match element.node().map(|own| &self.tree[own].kind) {
                    Some(ExprKind::Name(name) | ExprKind::Number(name)) => Ok(*name),
                    _ => fail(self.tree[right].span, "expected a list of letters"),
                };
                let letters = elements.iter().map(letter).collect::<Lowered<Vec<_>>>()?;
                self.has_one_of(labelling, node, &letters, span)?
            }
            _ => {
                let help = "write `t(x) = a`, `t(x) in {a, b}`, `t(x) = u(y)` or `t = u`";
                return advise(span, "labellings and their letters cannot be compared in this way", help);
            }
        };
        let is_negated = matches!(relation, Relation::NotEqual | Relation::NotIn);
        Ok(if is_negated { Form::Not(self.proposition(form, span)) } else { form })
    }

    /// The conjunction of what `agree` says about the nodes with each letter but the first, in two labellings.
    fn for_each_letter(
        &mut self,
        sides: [Vec<Id<Set>>; 2],
        alphabet: usize,
        span: Span,
        agree: impl Fn(&mut Self, [Id<Set>; 2]) -> Form,
    ) -> Lowered<Form> {
        let (mut conjuncts, letters) = (Vec::new(), self.state.alphabets[alphabet].letters.len());
        // An only letter counts, or the terms would be gone, and their restrictions with them.
        for letter in usize::from(letters > 1)..letters {
            self.count_expressions(letter, span)?;
            let sets = sides.each_ref().map(|sets| self.with_letter(sets, alphabet, letter));
            let form = agree(self, sets);
            conjuncts.push(self.proposition(form, span));
        }
        Ok(Form::Connective(Connective::And, conjuncts))
    }

    fn has_one_of(&mut self, labelling: usize, node: Id<Node>, letters: &[Name], span: Span) -> Lowered<Form> {
        let alphabet = self.state.labellings[labelling].alphabet;
        let (sets, mut cases) = (self.sets_of(labelling, alphabet, span)?, Vec::new());
        for &letter in letters {
            self.count_expressions(sets.len(), span)?;
            let letter = self.letter(&self.state.alphabets[alphabet], letter)?;
            cases.push(self.with_letter(&sets, alphabet, letter));
        }
        Ok(Form::Member(node, self.state.program.add(Set::Union(cases))))
    }

    /// The position of a letter.
    pub(super) fn letter(&self, alphabet: &Alphabet, name: Name) -> Lowered<usize> {
        alphabet.position(self.spelling(name)).ok_or_else(|| {
            let message = format!("`{}` is not a letter of `{}`", self.spelling(name), alphabet.name);
            Diagnostic::error(name.span, message)
                .help(format!("its letters are {}", alphabet.letters.join(", ")))
                .into()
        })
    }
}
