//! Running the program in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// What a run of the program gave.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        Run {
            status: output.status.code().expect("no signal ends the program"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    /// The lines of standard output, each of which must be JSON.
    pub fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap_or_else(|_| panic!("{self:#?}"))).collect()
    }

    /// The value of a key in each line, with strings bare.
    pub fn column(&self, key: &str) -> Vec<String> {
        self.json().iter().map(|line| line[key].as_str().map_or_else(|| line[key].to_string(), str::to_owned)).collect()
    }

    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Run {
        assert_eq!(self.status, status, "{self:#?}");
        self
    }

    /// Asserts that standard output has these texts, in this order.
    #[track_caller]
    pub fn prints(self, texts: &[&str]) -> Run {
        let found = texts.iter().try_fold(&*self.stdout, |rest, text| Some(rest.split_once(text)?.1));
        assert!(found.is_some(), "expected {texts:?} in\n{}", self.stdout);
        self
    }

    /// Asserts that standard error has this text.
    #[track_caller]
    pub fn complains(self, text: &str) -> Run {
        assert!(self.stderr.contains(text), "expected {text:?} in\n{}", self.stderr);
        self
    }
}

/// A temporary working directory.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The program, set to run here with its three streams piped.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_s2s"));
        command.args(arguments).current_dir(&self.0).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.feed(arguments, "")
    }

    /// Runs the program with text on its standard input.
    pub fn feed(&self, arguments: &[&str], input: &str) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap().into()
    }
}

/// Runs the program in an empty folder.
pub fn s2s(arguments: &[&str]) -> Run {
    Folder::with(&[]).run(arguments)
}

/// The path of a file of the project.
pub fn project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// A sentence that no engine finishes.
pub fn endless() -> String {
    counter(40)
}

/// A true sentence whose smallest witness counts from 0 to 2^width - 1 down the leftmost path.
pub fn counter(width: usize) -> String {
    let bits: Vec<String> = (0..width).map(|bit| format!("B{bit}")).collect();
    let all = |bits: &[String], test: &str| bits.iter().map(|bit| format!(" & {test} {bit}")).collect::<String>();
    let step = |(position, bit): (usize, &String)| {
        format!(" & (x.0 in {bit} <=> (x in {bit} <=> ~(true{})))", all(&bits[..position], "x in"))
    };
    let steps: String = bits.iter().enumerate().map(step).collect();
    let (start, end) = (all(&bits, "root notin"), all(&bits, "e in"));
    format!("ex2 {}: ex1 e: (all1 x: x < e => x.0 <= e{steps}){start}{end}", bits.join(", "))
}
