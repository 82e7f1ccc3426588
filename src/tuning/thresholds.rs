//! Every number that chooses between two ways to the same verdict, each with its reason.
//!
//! Tests lower them, so that small inputs take the paths that otherwise only large ones reach. A bound past which a goal
//! has no verdict is a limit, not a threshold: those are in `docs/limits.md`. A unit of work is about one operation on
//! a hash table.

use xxhash_rust::xxh3::xxh3_64_with_seed;

macro_rules! thresholds {
    ($($(#[$reason:meta])+ $name:ident: $type:ty = $usual:expr, least $least:expr;)*) => {
        #[derive(Debug, PartialEq, Eq, Hash)]
        pub struct Thresholds {
            $($(#[$reason])+ pub $name: $type,)*
        }

        impl Thresholds {
            pub const USUAL: Self = Self { $($name: $usual,)* };

            /// With seed 0 each threshold is at its least. With another, about a third are, a third are as usual, and
            /// the rest lie in between, at any order of magnitude.
            pub fn lowered(seed: u64) -> Self {
                Self { $($name: (Self::USUAL.$name >> halvings(stringify!($name), Self::USUAL.$name.ilog2(), seed))
                    .clamp($least, <$type>::MAX),)* }
            }
        }
    };
}

/// How often the seed halves a threshold whose highest bit is `magnitude`.
fn halvings(name: &str, magnitude: u32, seed: u64) -> u64 {
    let (random, to_zero) = (xxh3_64_with_seed(name.as_bytes(), seed), u64::from(magnitude) + 1);
    match random % 3 {
        _ if seed == 0 => to_zero,
        0 => to_zero,
        1 => random / 3 % to_zero,
        _ => 0,
    }
}

thresholds! {
    // Rewriting

    /// A conjunction with more conjuncts stays whole inside another, so that its automaton can be shared.
    flattened_conjuncts: usize = 8, least 0;
    /// Only so many variables of a block compete to be quantified next; all would be quadratic in a long block.
    elimination_candidates: usize = 64, least 1;
    /// Conjuncts up to this size in all are copied into each disjunct of the only other conjunct.
    copied_guards: u32 = 4, least 0;
    /// Substituting a compound term makes a private copy of a formula. Up to this size that beats a variable.
    copied_formula: u32 = 48, least 0;
    /// The longest path that is substituted, since each copy of it costs states.
    copied_path: usize = 3, least 0;
    /// The largest finite set term that is substituted into more than an atom.
    copied_finite_set: usize = 8, least 0;
    /// `<>`, `[]`, `^` and `.0` copy their operand. With more parts it stays in one atom, or else gets a variable.
    copied_operand: usize = 256, least 1;
    /// If the demands of a modal conjunction depend on more sets, it gets an automaton for each conjunct.
    broad_letters: usize = 13, least 0;
    /// A fixed point that reads more sets at one node gets its moves only on the letters that invariants allow.
    restricted_letters: usize = 8, least 0;
    /// What proving that one set is finite may cost; a carry takes a hundredth of it.
    finiteness_work: u64 = 200_000, least 0;

    // Constructions

    /// The body of a set quantifier is seen as a tree of connectives up to so many operands; "iff" doubles them.
    combined_operands: usize = 64, least 0;
    /// With fewer operands that can reject a trace, removing alternation in stages gains nothing.
    staged_operands: usize = 3, least 0;
    /// A projection with no more states is not built in stages too, since little can be gained.
    unstaged_states: usize = 16, least 0;
    /// Removing alternation at once and in stages take turns of growing length, the first of this much work.
    first_stages_turn: u64 = 400_000, least 1;
    /// Stages get so many turns after the other way has finished: a smaller automaton repays that in what follows.
    second_opinion_turns: u64 = 4, least 1;
    /// They tend to leave more priorities, so they have to save one state in so many.
    staged_saving: usize = 4, least 2;
    /// A guessless automaton is worth so many of those turns, since it spares the next quantifier its Safra trees.
    guessless_turns: u64 = 16, least 1;
    /// It is given up for one with so many times fewer states: guesses can save exponentially, as in a Rabin condition.
    guessless_states: usize = 8, least 0;
    /// A leaf whose dual has at most so many clauses is not worth pruning while it is made.
    plain_dual_clauses: usize = 64, least 0;
    /// Products of transitions are kept for other macro-states until they take so many words.
    product_memory: usize = 1 << 22, least 0;
    /// With more hidden tracks, a product first fixes the bits that it can; with fewer, looking costs more than it saves.
    unfixed_tracks: usize = 10, least 0;
    /// What multiplying safety conditions early may cost; it pays only while the product stays small.
    safety_work: u64 = 300_000, least 0;
    /// What removing the alternation of a conjunct before the last game may cost.
    early_removal_work: u64 = 1_000_000, least 0;
    /// A conjunction is reduced in stages once its initial transition, a product of clauses, would pass this.
    initial_clauses: usize = 24, least 0;
    /// Finding the best pair of deterministic automata among more would cost more than it saves.
    product_candidates: usize = 12, least 1;
    /// What `compile` spends on alternating automata for finite words, before it turns to the deterministic one.
    alternating_export_work: u64 = 1_000_000, least 0;
    /// What `s2s mona` spends on an automaton that was not asked for, for the sake of examples that look like MONA's.
    small_automaton_work: u64 = 600_000, least 0;
    /// What `compile` spends on removing alternation where nothing promises that the result will serve.
    export_work: u64 = 5_000_000, least 0;

    // Deterministic automata

    /// A subset construction prunes by inclusion only past this many subsets; small ones end sooner without.
    unpruned_subsets: usize = 100, least 0;
    /// And past this many more for each state of its operand, since most projections hardly grow.
    unpruned_subsets_per_state: usize = 2, least 0;
    /// Pruning is given up if one subset takes so many times the work of the construction so far.
    pruning_work_factor: u64 = 4, least 2;
    /// Refinement takes a round for each state of a chain. After so many, distances tell such states apart at once.
    rounds_before_distances: usize = 24, least 0;
    /// Once over one state in so many has changed its class, hashing all diagrams anew beats keeping the stale ones.
    fresh_renaming_parts: usize = 3, least 0;

    // Games

    /// A gain of less than one vertex in so many is a sliver, and the next is looked for beside it before the subgame
    /// is solved anew. Also the size of the first such search.
    sliver: usize = 16, least 2;
    /// The work for each vertex that Zielonka's algorithm does before tangle learning joins; few games need as much.
    zielonka_head_start: u64 = 100, least 0;

    // Reductions

    /// Each reduction can open a way for the others, but later rounds gain little.
    reduction_rounds: usize = 4, least 0;
    /// Simulation compares all pairs of states, so larger automata do without.
    simulation_states: usize = 2_500, least 0;
    /// What finding inclusions between states may cost; finding disjoint states gets half as much again.
    simulation_work: u64 = 12_000_000, least 0;
    /// And no more than this for each part of the automaton, since what it can spare later steps goes by its size.
    simulation_factor: u64 = 200, least 0;

    // The search for an example

    /// A block with more variables is narrowed by projection, since letters multiply.
    wide_block: usize = 12, least 0;
    /// Likewise one with more node variables, each of which multiplies the states.
    many_nodes: usize = 4, least 0;
    /// The most cases into which disjunctions inside conjunctions are split; each repeats the other conjuncts.
    cases: usize = 32, least 0;
    /// A disjunction that is so many times as large as the other conjuncts is split anyway: they cost little to repeat.
    dominating_factor: u64 = 3, least 1;
    /// Searching with and without projection take turns of growing length, the first of this much work.
    first_search_turn: u64 = 150_000, least 1;
    /// An inner "exists" whose automaton takes more work joins the block instead.
    cheap_projection_work: u64 = 2_000_000, least 0;
    /// The "for all"s in its body are needed either way, and may first take this much.
    inner_projection_work: u64 = 16_000_000, least 0;
    /// A broad conjunction that takes more work is not built for the last game.
    last_conjunction_work: u64 = 2_000_000, least 0;
    /// Macro-states in the first round of the emptiness game; most games end within it.
    first_round: usize = 24, least 1;
    /// The work of the emptiness game before bounded synthesis joins it, whose examples tend to be larger.
    counting_head_start: u64 = 1_000_000, least 0;
    /// While Pathfinder's strategy stands, a round of the game with learning grows up to so many times as long. Judging
    /// the strategy passes over the whole arena, but what is explored along a beaten one may be wasted.
    most_confidence: u64 = 16, least 1;
    /// Looking for more walks against a strategy may take this for each of its edges: about the round that one can save.
    walks_work_per_edge: usize = 8, least 0;
    /// The components share that equally, but a large one gets at least this for each edge of its own.
    walks_work_per_own_edge: usize = 2, least 0;
    /// The game with learning keeps the solvers of so many positions, since its search soon returns to them.
    kept_encodings: usize = 64, least 0;
    /// Fewer new lemmas are compared with a set one by one, and more through their index.
    unindexed_lemmas: usize = 16, least 0;
    /// The index takes a look for each state that the set lacks, so it serves only up to so many.
    indexed_states: usize = 256, least 0;
    /// What making an example easier to read may cost: about two milliseconds.
    simplifying_work: u64 = 60_000, least 0;
    /// Looking for a smallest example in one piece may take this, and a tenth of the work so far.
    smallest_example_work: u64 = 300_000, least 0;
    /// A counter-example that the verdict does not need may take this, and as much as the work so far.
    illustration_work: u64 = 3_000_000, least 0;
    /// Each of the stronger checks of a witness may take this, and a twentieth of the work so far.
    checking_work: u64 = 200_000, least 0;

    // The race

    /// The work before more threads start: some hundredths of a second, which most goals never reach. Another method
    /// often needs less than that where the first needs minutes.
    head_start: u64 = 1_000_000, least 0;
    /// The goal as it was written does one part in so many of that engine's work: the most that rewriting can cost.
    written_handicap: u64 = 2, least 1;
    /// The second thread does one part in so many of the finite engine's work, which rarely loses.
    finite_handicap: u64 = 5, least 1;
    /// Proposals do one part in so many of the work of the two games, since most goals need none.
    proposals_handicap: u64 = 2, least 1;
    /// What making the weaker formulas of the proposals may cost.
    proposing_work: u64 = 3_000_000, least 0;
    /// Of each kind of guess so many are made for a conjunct; each more takes work from all the others.
    guesses_of_a_kind: usize = 4, least 1;
    /// A proposal that was too costly to check is tried again with so many times the work, or it would use up every turn.
    retrial_factor: u64 = 8, least 2;
    /// Methods that share a thread take turns of growing length, the first of this much work.
    first_race_turn: u64 = 100_000, least 1;

    /// A goal with its hint and without take turns too, the first with it of about a second.
    first_hint_turn: u64 = 40_000_000, least 1;
    /// The goal without it gets one part in so many of that work, since its author has found it hard.
    unhinted_handicap: u64 = 8, least 1;

    // Certificates

    /// Each case of a conjunction takes a game. With more, an operand gets an automaton of its own and one case.
    proved_cases: usize = 6, least 1;

    // The cache

    /// The diagram nodes that are kept from one goal for the next. A full cache starts again.
    cache_volume: usize = 4 << 20, least 0;
}
