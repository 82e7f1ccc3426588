//! Finding the theory files in a directory.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::lower::Input;

/// The `.s2s` and `.mona` files below a directory, in the order of their names. Hidden entries are skipped. Links are
/// followed, but no directory is entered twice. A directory that cannot be read counts as a file, which fails to load.
pub fn search(directory: &Path) -> Vec<Input> {
    let (mut found, mut entered, mut pending) = (Vec::new(), HashSet::new(), vec![directory.to_owned()]);
    while let Some(path) = pending.pop() {
        if !path.is_dir() {
            if is_theory_file(&path) {
                found.push(Input::file(path));
            }
        } else if entered.insert(fs::canonicalize(&path).unwrap_or_else(|_| path.clone())) {
            match visible_entries(&path) {
                Ok(entries) => pending.extend(entries.into_iter().rev()),
                Err(_) => found.push(Input::file(path)),
            }
        }
    }
    found
}

/// Whether the name ends in `.s2s` or `.mona`.
pub fn is_theory_file(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("s2s") || end.eq_ignore_ascii_case("mona"))
}

fn visible_entries(directory: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(directory)? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}
