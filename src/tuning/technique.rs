//! The optional techniques. None changes a verdict, and each can be switched off to test or measure it.

/// A way of keeping formulas, automata or games small.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    Simplify,
    Share,
    Miniscope,
    Guards,
    Definitions,
    Bounds,
    Fixpoints,
    Modal,
    Decompose,
    Approximate,
    Trivial,
    Bisimulation,
    Simulation,
    Complements,
    Antichains,
    Junctions,
    RoundRobin,
    Counters,
    Learning,
    Proposals,
    Stages,
    Guessless,
    Finiteness,
    Written,
    Race,
}

impl Technique {
    /// Names that `--disable` accepts, although they switch nothing.
    pub const RETIRED: [&str; 1] = ["cycles"];

    /// Every technique, with its name on the command line and what it does.
    pub const ALL: [(Self, &str, &str); 25] = [
        (Self::Simplify, "simplify", "flatten and order conjuncts, and use each to simplify the others"),
        (Self::Share, "share", "identify subformulas that differ only in the names of bound variables"),
        (Self::Miniscope, "miniscope", "push quantifiers inwards"),
        (Self::Guards, "guards", "keep a copy of a condition inside the quantifiers that it may keep small"),
        (Self::Definitions, "definitions", "substitute a variable that an equation defines"),
        (Self::Bounds, "bounds", "replace a set that only has to be small or large by its bound"),
        (Self::Fixpoints, "fixpoints", "compile fixed points directly, and recognise them in quantifiers"),
        (Self::Modal, "modal", "compile a condition on a node and its descendants in one step"),
        (Self::Decompose, "decompose", "search for the outermost variables part by part"),
        (Self::Approximate, "approximate", "try to decide wide formulas from a few of their conjuncts"),
        (Self::Trivial, "trivial", "replace empty and universal states"),
        (Self::Bisimulation, "bisimulation", "merge bisimilar states"),
        (Self::Simulation, "simulation", "merge and prune states by simulation"),
        (Self::Complements, "complements", "leave out of a complement the clauses that simulation would prune"),
        (
            Self::Antichains,
            "antichains",
            "use inclusions between states in subset constructions and in the emptiness game",
        ),
        (Self::Junctions, "junctions", "remove the alternation of an \"and\" or \"or\" early where that is cheap"),
        (Self::RoundRobin, "round-robin", "watch one rejecting weak component at a time"),
        (Self::Counters, "counters", "look for an example of a universal automaton by bounded synthesis"),
        (Self::Learning, "learning", "play a slow emptiness game with samples and lemmas, one choice at a time"),
        (Self::Proposals, "proposals", "guess small examples, witnesses and weaker formulas for a slow goal"),
        (Self::Stages, "stages", "remove the alternation under a set quantifier one connective at a time"),
        (Self::Guessless, "guessless", "keep Boolean combinations of conditions on a path deterministic"),
        (Self::Finiteness, "finiteness", "find the sets that may be taken to be finite"),
        (Self::Written, "written", "let the goal as it was written compete when the finite engine is slow"),
        (Self::Race, "race", "let other methods compete when the first is slow"),
    ];
}
