//! `s2s theories`: the standard theories.

use clap::{Args, ValueHint};

use super::output::print;
use super::status::{Abort, Status};
use crate::lower::standard;
use crate::syntax::Diagnostic;

/// List the standard theories that `use NAME;` brings in, or print one
#[derive(Args)]
#[command(after_help = "Examples:\n  s2s theories\n  s2s theories paths\n  s2s theories paths | s2s check -")]
pub struct Theories {
    /// The theory to print
    #[arg(value_hint = ValueHint::Other)]
    name: Option<String>,
}

impl Theories {
    pub fn run(self) -> Result<Status, Abort> {
        let names = || standard::all().iter().map(|theory| theory.name);
        let text = if let Some(name) = &self.name {
            let Some(theory) = standard::find(name.strip_suffix(".s2s").unwrap_or(name)) else {
                let diagnostic = Diagnostic::error(None, format!("there is no standard theory `{name}`"));
                return Err(Abort::advising(&diagnostic.help("`s2s theories` lists them").suggest(name, names())));
            };
            theory.text.to_owned()
        } else {
            let width = names().map(str::len).max().unwrap_or(0);
            standard::all().iter().map(|theory| format!("{:width$}  {}\n", theory.name, theory.summary())).collect()
        };
        print(&text).map(|()| Status::Success)
    }
}
