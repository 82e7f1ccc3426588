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

/// Choices of elements which, with all that they bring, meet each list. A set that has all that its members bring
/// meets each list exactly if it contains one of them.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_are_the_least_of_all_closed_sets_that_meet_the_lists() {
        for seed in 0..300 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut list = || Vec::from_iter((0..random.usize(..5)).map(|_| random.u32(2..10)));
            let lists = [list(), list(), list(), list()];
            // A number brings its divisors. A set has a bit for each number.
            let brings = |own: u32, other: u32| own.is_multiple_of(other);
            let bits = |numbers: &mut dyn Iterator<Item = &u32>| numbers.fold(0u32, |set, own| set | 1 << own);
            let closure = |chosen: &[u32]| {
                bits(&mut lists.iter().flatten().filter(|&&other| chosen.iter().any(|&own| brings(own, other))))
            };
            let members = |set: u32| Vec::from_iter((2..10).filter(|own| set >> own & 1 == 1));
            let meets_all = |set: u32| lists.iter().all(|list| bits(&mut list.iter()) & set != 0);
            let all = Vec::from_iter((0..1 << 10).filter(|&set| meets_all(set) && closure(&members(set)) == set));
            let least = all.iter().copied().filter(|&set| !all.iter().any(|&other| other != set && other & !set == 0));

            let found = least_transversals(&lists.each_ref().map(Vec::as_slice), brings, &Budget::unlimited()).unwrap();
            let mut found = Vec::from_iter(found.iter().map(|chosen| closure(chosen)));
            found.sort_unstable();
            assert_eq!(found, Vec::from_iter(least), "{lists:?}");
        }
    }
}
