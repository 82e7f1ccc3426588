//! What may change the work that a goal takes, but never its verdict: the techniques in use, and their thresholds.

mod technique;
mod thresholds;

pub use technique::Technique;
pub use thresholds::Thresholds;

/// The techniques in use, by default all, and their thresholds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tuning {
    /// A bit for each technique.
    disabled: u32,
    pub thresholds: &'static Thresholds,
}

pub fn knob(name: &str, usual: u64) -> u64 {
    static KNOBS: std::sync::LazyLock<Vec<(String, u64)>> = std::sync::LazyLock::new(|| {
        std::env::var("K")
            .unwrap_or_default()
            .split(',')
            .filter_map(|e| e.split_once('='))
            .map(|(a, b)| (a.to_owned(), b.parse().unwrap()))
            .collect()
    });
    KNOBS.iter().find(|e| e.0 == name).map_or(usual, |e| e.1)
}

impl Default for Tuning {
    fn default() -> Self {
        Self { disabled: 0, thresholds: &Thresholds::USUAL }
    }
}

impl Tuning {
    pub fn has(self, technique: Technique) -> bool {
        self.disabled & (1 << technique as u32) == 0
    }

    pub fn without(self, technique: Technique) -> Self {
        Self { disabled: self.disabled | (1 << technique as u32), ..self }
    }

    /// Leaves formulas as they were written, apart from constants. Fixed points are still compiled directly.
    pub fn without_rewriting(self) -> Self {
        use Technique::*;
        [Simplify, Share, Miniscope, Definitions, Bounds, Modal, Finiteness].into_iter().fold(self, Self::without)
    }

    /// For tests: with the [lowered](Thresholds::lowered) thresholds of this seed, which are never freed.
    pub fn with_lowered_thresholds(self, seed: u64) -> Self {
        Self { thresholds: Box::leak(Box::new(Thresholds::lowered(seed))), ..self }
    }
}
