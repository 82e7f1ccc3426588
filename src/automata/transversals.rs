//! The least sets that meet each of some lists, where choosing one element brings others with it (Berge).

use fixedbitset::FixedBitSet;

use crate::budget::{Budget, Limited};

/// Some elements that have been chosen, by their numbers.
#[derive(Clone)]
struct Selection {
    chosen: Vec<usize>,
    /// The chosen elements and all that they bring.
    reached: FixedBitSet,
}

/// Selections that reach an element of each list. Every such selection reaches all that one of these does, if `brings`
/// is transitive; if it is not, then all that one of these chooses.
pub fn least_transversals<T: Copy + Ord>(
    lists: &[&[T]],
    brings: impl Fn(T, T) -> bool,
    budget: &Budget,
) -> Limited<Vec<Vec<T>>> {
    let mut elements = lists.concat();
    elements.sort_unstable();
    elements.dedup();
    let count = elements.len();
    budget.spend(count * count / 8 + count)?;
    let brought_by = |own: usize| {
        let mut brought = FixedBitSet::with_capacity(count);
        brought.extend((0..count).filter(|&other| other == own || brings(elements[own], elements[other])));
        brought
    };
    let brought = Vec::from_iter((0..count).map(brought_by));
    let mut selections = vec![Selection { chosen: Vec::new(), reached: FixedBitSet::with_capacity(count) }];
    for list in lists {
        let options = Vec::from_iter(list.iter().map(|own| elements.partition_point(|other| other < own)));
        selections = also_meeting(selections, &options, &brought, budget)?;
    }
    let spelt = |selection: Selection| selection.chosen.into_iter().map(|own| elements[own]).collect();
    Ok(selections.into_iter().map(spelt).collect())
}

/// The least extensions of the selections that reach one of `options`.
fn also_meeting(
    selections: Vec<Selection>,
    options: &[usize],
    brought: &[FixedBitSet],
    budget: &Budget,
) -> Limited<Vec<Selection>> {
    budget.spend(1 + selections.len() * (1 + options.len() / 4))?;
    let (mut least, missing): (Vec<_>, Vec<_>) =
        selections.into_iter().partition(|own| options.iter().any(|&option| own.reached.contains(option)));
    let mut extensions = Vec::new();
    for selection in &missing {
        budget.spend(3 * options.len())?;
        extensions.extend(options.iter().map(|&option| (&selection.reached | &brought[option], selection, option)));
    }
    extensions.sort_by_cached_key(|(reached, ..)| reached.count_ones(..));
    for (reached, selection, option) in extensions {
        budget.spend(1 + least.len() / 8)?;
        if !least.iter().any(|other| other.reached.is_subset(&reached)) {
            let still_needed = selection.chosen.iter().copied().filter(|&own| !brought[option].contains(own));
            least.push(Selection { chosen: still_needed.chain([option]).collect(), reached });
        }
    }
    Ok(least)
}
