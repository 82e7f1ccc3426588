//! The members of a subset, and the stack on which subsets are built.

use crate::diagram::Diagram;

/// One run of the operand, on some choice of the hidden variable: the diagram that it has come to, and whether it has
/// *placed* the hidden variable. A node variable must lie somewhere, so only a run that has placed it may accept.
/// [`Hidden`](super::subsets::Hidden) says when a run has.
///
/// Subsets take most of a projection's memory, so the mark lives in the bit that a diagram leaves free.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Member(u32);

const PLACED: u32 = Diagram::FREE_BIT;

impl Member {
    #[inline]
    pub fn new(diagram: Diagram, placed: bool) -> Self {
        Self(diagram.bits() | if placed { PLACED } else { 0 })
    }

    #[inline]
    pub fn diagram(self) -> Diagram {
        Diagram::from_bits(self.0 & !PLACED)
    }

    #[inline]
    pub fn is_placed(self) -> bool {
        self.0 & PLACED != 0
    }
}

/// A subset as it is stored: a word with its tag, then its members. So one slice can be hashed and compared.
#[derive(Clone, Copy)]
pub struct Subset<'a> {
    pub words: &'a [Member],
}

impl<'a> Subset<'a> {
    /// The caller's number for what else it knows of the state. Subsets with different tags are different states.
    #[inline]
    pub fn tag(self) -> u32 {
        let Member(tag) = self.words[0];
        tag
    }

    #[inline]
    pub fn members(self) -> &'a [Member] {
        &self.words[1..]
    }
}

/// Where a subset starts on the [`Stack`].
#[derive(Clone, Copy)]
pub struct Open {
    start: usize,
}

/// The subsets being worked on, end to end. A method that takes an [`Open`] must be given the topmost one.
#[derive(Default)]
pub struct Stack {
    words: Vec<Member>,
}

impl Stack {
    /// Starts an empty subset on top.
    #[inline]
    pub fn open(&mut self, tag: u32) -> Open {
        self.words.push(Member(tag));
        Open { start: self.words.len() - 1 }
    }

    /// Adds to the topmost subset.
    #[inline]
    pub fn push(&mut self, member: Member) {
        self.words.push(member);
    }

    #[inline]
    pub fn subset(&self, top: Open) -> Subset<'_> {
        Subset { words: &self.words[top.start..] }
    }

    /// Where the members stand, so that [`Self::member`] can read them while another subset grows above.
    #[inline]
    pub fn positions(&self, top: Open) -> std::ops::Range<usize> {
        top.start + 1..self.words.len()
    }

    #[inline]
    pub fn member(&self, position: usize) -> Member {
        self.words[position]
    }

    pub fn set_tag(&mut self, top: Open, tag: u32) {
        self.words[top.start] = Member(tag);
    }

    pub fn set_members(&mut self, top: Open, members: &[Member]) {
        self.words.truncate(top.start + 1);
        self.words.extend_from_slice(members);
    }

    /// Puts the members in order, each once. There must be one at least.
    #[inline]
    pub fn sort(&mut self, top: Open) {
        let members = &mut self.words[top.start + 1..];
        members.sort_unstable();
        let mut kept = 1;
        for index in 1..members.len() {
            // Copying each member and counting only the new ones needs no jump.
            members[kept] = members[index];
            kept += usize::from(members[kept] != members[kept - 1]);
        }
        self.words.truncate(top.start + 1 + kept);
    }

    #[inline]
    pub fn discard(&mut self, top: Open) {
        self.words.truncate(top.start);
    }
}
