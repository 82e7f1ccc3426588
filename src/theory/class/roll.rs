//! The students of a class: each file in its folder is one, and so is each folder in it.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lower::Fence;
use crate::platform::files;
use crate::theory::search::{is_theory_file, visible_entries};

/// A student's folder is searched so many levels down, since an archive often unpacks into a folder of its own.
const MOST_LEVELS: usize = 4;

pub struct Roll {
    /// In the order of their names.
    pub students: Vec<Student>,
    /// The files that are no answers, going by their names.
    pub skipped: Vec<PathBuf>,
}

pub struct Student {
    /// No two are the same, whatever their case.
    pub name: String,
    pub files: Vec<AnswerFile>,
    /// What these files may include: for a single file, nothing.
    pub fence: Fence,
}

pub struct AnswerFile {
    pub path: PathBuf,
    /// Whether it is a link to a file that is not the student's.
    pub is_foreign: bool,
}

impl Roll {
    /// `models` has the files of the model answers, which may lie among the others.
    pub fn call(folder: &Path, models: &[PathBuf]) -> io::Result<Self> {
        let (top, mut skipped) = (files::canonical(folder), Vec::new());
        // The place of an entry itself, where `canonical` would follow a link.
        let place = |entry: &Path| top.join(entry.file_name().unwrap_or_default());
        let mut entries = visible_entries(folder)?;
        entries.retain(|entry| !is_litter(entry) && !models.contains(&place(entry)));
        let stems = FxHashSet::from_iter(entries.iter().filter(|entry| has_answers(entry)).map(|entry| stem(entry)));
        // A student who has handed in only a document gets a row all the same.
        let is_student = |entry: &Path| has_answers(entry) || is_document(entry) && !stems.contains(&stem(entry));
        skipped.extend(entries.extract_if(.., |entry| !is_student(entry)));

        let (barred, mut students) = (Arc::<[PathBuf]>::from(models), Vec::new());
        for (entry, name) in entries.iter().zip(names(&entries)) {
            let (fence, mut paths) = (Fence { folder: place(entry), barred: Arc::clone(&barred) }, Vec::new());
            gather(entry, &fence, MOST_LEVELS, &mut paths, &mut skipped);
            let files = paths.into_iter().map(|path| AnswerFile { is_foreign: !fence.admits(&path), path }).collect();
            students.push(Student { name, files, fence });
        }
        Ok(Self { students, skipped })
    }
}

fn has_answers(entry: &Path) -> bool {
    files::is_directory(entry) || is_answer_file(entry)
}

fn is_document(path: &Path) -> bool {
    const ENDINGS: [&str; 9] = ["pdf", "doc", "docx", "odt", "rtf", "pages", "zip", "png", "jpg"];
    path.extension().is_some_and(|end| ENDINGS.iter().any(|own| end.eq_ignore_ascii_case(own)))
}

/// The name of an entry without the extensions of answer files and documents.
fn stem(entry: &Path) -> String {
    let mut stem = entry.to_owned();
    while !files::is_directory(entry) && (is_answer_file(&stem) || is_document(&stem)) {
        stem.set_extension("");
    }
    stem.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Windows' Notepad adds `.txt` to the name that it is given.
pub fn is_answer_file(path: &Path) -> bool {
    is_theory_file(path) || path.extension().is_some_and(|end| end.eq_ignore_ascii_case("txt"))
}

/// What archives and file managers leave behind.
fn is_litter(path: &Path) -> bool {
    path.file_name().is_some_and(|name| ["__MACOSX", "Thumbs.db", "desktop.ini"].iter().any(|litter| name == *litter))
}

/// A link to a folder outside the fence is not followed.
fn gather(path: &Path, fence: &Fence, levels: usize, answers: &mut Vec<PathBuf>, skipped: &mut Vec<PathBuf>) {
    let is_entered = files::is_directory(path) && levels > 0 && files::canonical(path).starts_with(&fence.folder);
    match is_entered.then(|| visible_entries(path)) {
        Some(Ok(entries)) => {
            for entry in entries.iter().filter(|entry| !is_litter(entry)) {
                gather(entry, fence, levels - 1, answers, skipped);
            }
        }
        None if is_answer_file(path) => answers.push(path.to_owned()),
        _ => skipped.push(path.to_owned()),
    }
}

/// The names of the entries without their extensions. Those that would then be alike keep theirs, or get a number.
fn names(entries: &[PathBuf]) -> Vec<String> {
    let whole = |entry: &Path| entry.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let mut uses = FxHashMap::<String, usize>::default();
    for entry in entries {
        *uses.entry(stem(entry).to_lowercase()).or_default() += 1;
    }
    let mut given = FxHashMap::<String, usize>::default();
    let name = |entry: &PathBuf| {
        let name = if uses[&stem(entry).to_lowercase()] > 1 { whole(entry) } else { stem(entry) };
        let count = given.entry(name.to_lowercase()).and_modify(|count| *count += 1).or_insert(1);
        if *count > 1 { format!("{name} ({count})") } else { name }
    };
    entries.iter().map(name).collect()
}
