//! The standard theories: every file of `theories/`, built into the program.

#[derive(Clone, Copy, Debug)]
pub struct Standard {
    /// What `use` calls it.
    pub name: &'static str,
    pub text: &'static str,
}

impl Standard {
    /// What messages call it.
    pub fn file_name(&self) -> String {
        format!("<{}>", self.name)
    }

    /// Its first line of comment.
    pub fn summary(&self) -> &'static str {
        self.text.lines().find_map(|line| line.strip_prefix('#')).unwrap_or_default().trim()
    }
}

/// Sorted by name.
pub fn all() -> &'static [Standard] {
    &include!(concat!(env!("OUT_DIR"), "/standard.rs"))
}

pub fn find(name: &str) -> Option<&'static Standard> {
    all().iter().find(|theory| theory.name == name)
}
