//! `s2s completions` and `s2s man`, both made from the definition of the command line.

use std::io::{self, Write};

use clap::{Args, Command};
use clap_complete::Shell;

use super::output::Destination;
use super::status::{Abort, Status};

/// Print the completion script for a shell
#[derive(Args)]
#[command(after_help = "Examples:\n  s2s completions bash > ~/.local/share/bash-completion/completions/s2s\n  \
                        s2s completions fish > ~/.config/fish/completions/s2s.fish")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut program: Command) -> Result<Status, Abort> {
        // The generator panics if it cannot write.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "s2s", &mut script);
        Destination::Stdout.write(|output| output.write_all(&script)).map(|()| Status::Success)
    }
}

/// Print the manual page
#[derive(Args)]
#[command(after_help = "Examples:\n  s2s man | man -l -\n  s2s man > ~/.local/share/man/man1/s2s.1")]
pub struct Man {}

impl Man {
    pub fn run(self, program: Command) -> Result<Status, Abort> {
        let mut program = program.disable_help_subcommand(true);
        program.build();
        let page = clap_mangen::Man::new(program.clone());
        Destination::Stdout.write(|output| {
            page.render_title(output)?;
            page.render_name_section(output)?;
            page.render_synopsis_section(output)?;
            page.render_description_section(output)?;
            write_verbatim(&program, output)?;
            program.get_subcommands().try_for_each(|command| write_section(command, output))
        })?;
        Ok(Status::Success)
    }
}

/// A section for each subcommand, so that one page holds the whole manual.
fn write_section(command: &Command, output: &mut dyn Write) -> io::Result<()> {
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|command| write_section(command, output));
    }
    writeln!(output, ".SH \"{}\"", command.get_bin_name().unwrap_or(command.get_name()).to_uppercase())?;
    let (page, mut text) = (clap_mangen::Man::new(command.clone()), Vec::new());
    page.render_synopsis_section(&mut text)?;
    page.render_description_section(&mut text)?;
    page.render_options_section(&mut text)?;
    output.write_all(String::from_utf8_lossy(&text).replace("\n.SH ", "\n.SS ").as_bytes())?;
    write_verbatim(command, output)
}

/// The examples after a command's help, line for line.
fn write_verbatim(command: &Command, output: &mut dyn Write) -> io::Result<()> {
    writeln!(output, ".PP\n.nf")?;
    for line in command.get_after_help().map(ToString::to_string).unwrap_or_default().lines() {
        writeln!(output, "\\&{}", line.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq"))?;
    }
    writeln!(output, ".fi")
}
