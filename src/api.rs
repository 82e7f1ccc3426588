//! The library's interface: text in, verdicts and witnesses out.

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use crate::budget::{Budget, Limits};
use crate::decide::{self, Cache, Engine, Settings, Shown, Value};
use crate::lower::{Dialect, Input, LoadOptions, Rejection, Stage, load};
use crate::platform::on_deep_stack;
use crate::render::diagnostic::render_rejection;
use crate::render::{text, witness};
use crate::theory::{Answer, GoalReport, Heading, Standing, Verdict};

/// Decides every goal of a text, with no limit on time or memory. [`Checker`] sets limits and more.
///
/// ```
/// let reports = s2s::check("theorem descent: all1 x: x < x.0;  nontheorem top: ex1 x: all1 y: y <= x;")?;
/// assert!(reports.iter().all(|report| report.holds() == Some(true)));
/// # Ok::<(), s2s::Error>(())
/// ```
///
/// # Errors
///
/// As for [`Checker::check`].
pub fn check(text: &str) -> Result<Vec<Report>, Error> {
    Checker::new().check(text)
}

/// Decides goals with a chosen engine, dialect and limits.
///
/// A checker keeps nothing between calls, and several threads may use one at once. It works on a thread of its own
/// with a deep stack, so the caller's stack does not matter.
///
/// ```
/// use std::time::Duration;
/// use s2s::{Checker, Engine, Verdict};
///
/// let checker = Checker::new().engine(Engine::Weak).timeout(Duration::from_secs(60));
/// let reports = checker.check("ws2s; all2 X: ex1 x: x notin X;")?;
/// assert_eq!(reports[0].verdict(), Verdict::Valid);
/// assert_eq!(reports[0].engine(), Engine::Weak);
/// # Ok::<(), s2s::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Checker {
    engine: Engine,
    dialect: Option<Dialect>,
    limits: Limits,
}

impl Checker {
    /// A checker that chooses the engine itself and has no limits.
    pub fn new() -> Checker {
        Checker::default()
    }

    /// Uses this engine.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Checker {
        Checker { engine, ..self }
    }

    /// Reads `where` in this way. The default is [`Dialect::Mona`] for a `.mona` file, else [`Dialect::Classical`].
    ///
    /// ```
    /// use s2s::{Checker, Dialect, Verdict};
    ///
    /// let text = "ws2s; all2 X: ex1 x where x in X: root <= x;";
    /// assert_eq!(Checker::new().check(text)?[0].verdict(), Verdict::Unsatisfiable);
    /// assert_eq!(Checker::new().dialect(Dialect::Mona).check(text)?[0].verdict(), Verdict::Valid);
    /// # Ok::<(), s2s::Error>(())
    /// ```
    #[must_use]
    pub fn dialect(self, dialect: Dialect) -> Checker {
        Checker { dialect: Some(dialect), ..self }
    }

    /// Limits the time for each goal, and for reading the input.
    #[must_use]
    pub fn timeout(self, time: Duration) -> Checker {
        Checker { limits: Limits { time: Some(time), ..self.limits }, ..self }
    }

    /// Gives up on a goal when the resident size of the whole process, the caller's part included, passes this limit.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Checker {
        Checker { limits: Limits { memory: Some(bytes), ..self.limits }, ..self }
    }

    /// Decides every goal of a text, in order. `include` reads files, relative to the current directory.
    ///
    /// A goal that reaches a limit is no error: its verdict is [`Verdict::Unknown`].
    ///
    /// # Errors
    ///
    /// If the text is not a theory or cannot be read within the limits, if the chosen engine cannot take a goal, or if
    /// a check of the decision procedure's own work fails.
    pub fn check(&self, text: &str) -> Result<Vec<Report>, Error> {
        self.run(Input::text("<text>", text))
    }

    /// Decides every goal of a file, in order.
    ///
    /// ```
    /// let reports = s2s::Checker::new().check_file("theories/koenig.s2s")?;
    /// assert_eq!((reports[0].name(), reports[0].holds()), (Some("koenig"), Some(true)));
    /// # Ok::<(), s2s::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read, and as for [`Checker::check`].
    pub fn check_file(&self, path: impl AsRef<Path>) -> Result<Vec<Report>, Error> {
        self.run(Input::file(path.as_ref()))
    }

    fn run(&self, input: Input) -> Result<Vec<Report>, Error> {
        on_deep_stack(|| {
            let file: Arc<str> = input.name().into();
            let options = LoadOptions { dialect: self.dialect, ..LoadOptions::default() };
            let theory = load(input, &options, &Budget::new(self.limits)).map_err(Error)?;
            let (settings, cache) = (Settings { engine: self.engine, ..Settings::default() }, Cache::default());
            let reports = theory.goals.iter().map(|goal| {
                let answer = Answer::find(&theory, goal, settings, &cache, &Budget::new(self.limits));
                Report::new(&GoalReport { heading: Heading::of_goal(&file, &theory, goal), answer })
            });
            reports.collect()
        })
    }
}

/// What was found out about one goal.
///
/// ```
/// let report = &s2s::check("theorem has_parent: all1 x: x^ < x;")?[0];
/// assert_eq!(report.name(), Some("has_parent"));
/// assert_eq!((report.verdict(), report.holds()), (s2s::Verdict::Unsatisfiable, Some(false)));
/// assert_eq!(report.counterexample().unwrap().value("x").as_deref(), Some("root"));
/// assert_eq!((report.example(), report.reason()), (None, None));
/// # Ok::<(), s2s::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    name: Option<String>,
    verdict: Verdict,
    holds: Option<bool>,
    example: Option<Witness>,
    counterexample: Option<Witness>,
    engine: Engine,
    reason: Option<String>,
}

impl Report {
    fn new(report: &GoalReport) -> Result<Report, Error> {
        let sources = &report.heading.sources;
        if let Standing::Refused | Standing::Crashed = report.standing() {
            let diagnostics = Vec::from_iter(text::complaint(report));
            return Err(Error(Rejection {
                sources: Arc::clone(sources),
                diagnostics,
                limit: false,
                stage: Stage::Checking,
            }));
        }
        let witness = |found| Witness::new(found, report.heading.declares_full);
        Ok(Report {
            name: report.heading.name.clone(),
            verdict: report.verdict(),
            holds: report.holds(),
            example: report.decision().and_then(|decision| decision.example.clone()).map(witness),
            counterexample: report.decision().and_then(|decision| decision.counterexample.clone()).map(witness),
            engine: report.answer.outcome.engine,
            reason: report.obstacle().map(|(reason, place)| match place {
                Some(span) => format!("{}: {reason}", sources.locate(span)),
                None => reason,
            }),
        })
    }

    /// The name of the goal, or `None` for the goal that the bare formulas make.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The verdict on the goal's formula.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Whether the claim of a `theorem`, `nontheorem` or `example` holds. `None` without a claim or a verdict.
    pub fn holds(&self) -> Option<bool> {
        self.holds
    }

    /// Values that make the formula true: of its free variables, or of the leading "exists" of a true sentence.
    pub fn example(&self) -> Option<&Witness> {
        self.example.as_ref()
    }

    /// Values that make the formula false: of its free variables, or of the leading "for all" of a false sentence.
    pub fn counterexample(&self) -> Option<&Witness> {
        self.counterexample.as_ref()
    }

    /// The engine that did the work.
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// If the verdict is unknown: the place of the subformula that was too hard, and the limit that was reached.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }
}

/// Values for variables, checked against the formula. It displays as formulas that can be pasted into a file.
///
/// ```
/// let reports = s2s::check("ex2 X: all1 x: x in X <=> (x = root | ex1 y: y in X & x = y.1);")?;
/// let witness = reports[0].example().unwrap();
/// assert_eq!(witness.variables().collect::<Vec<_>>(), ["X"]);
/// assert_eq!(witness.value("X").as_deref(), Some("/1*/"));
/// assert_eq!(witness.contains("X", &[1, 1, 1]), Some(true));
/// assert_eq!(witness.contains("X", &[1, 0]), Some(false));
/// # Ok::<(), s2s::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub(crate) found: decide::Witness,
    /// The names of the variables as the user sees them.
    names: Vec<String>,
    /// Whether the input has a `full` of its own.
    declares_full: bool,
}

impl Witness {
    pub(crate) fn new(found: decide::Witness, declares_full: bool) -> Witness {
        let names = found.shown().iter().map(|variable| variable.name.to_string()).collect();
        Witness { found, names, declares_full }
    }

    /// The names of the variables.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// The value of a variable as an expression of the input language, or `None` if there is no such variable.
    ///
    /// It reads back in the input that it came from, also if that has its own use for the name `full`.
    ///
    /// ```
    /// let value = |text| s2s::check(text).unwrap()[0].example().unwrap().value("X").unwrap();
    /// assert_eq!(value("ex2 X: all1 x: x in X;"), "full");
    /// assert_eq!(value("pred full(var2 S) = all1 x: x in S;  ex2 X: full(X);"), "/.*/");
    /// ```
    pub fn value(&self, variable: &str) -> Option<String> {
        Some(witness::Speller::new(&self.found, self.declares_full).value(&self.find(variable)?))
    }

    /// Whether a set holds the node that these directions lead to from the root. A node variable holds just its node,
    /// and a Boolean one holds the root if it is true. `None` if there is no such variable or no such direction,
    /// and for a labelling.
    pub fn contains(&self, variable: &str, node: &[u8]) -> Option<bool> {
        let found = self.find(variable).filter(|_| node.iter().all(|&direction| direction < self.found.directions))?;
        let (_, value) = found.values.first().filter(|_| found.alphabet.is_none())?;
        Some(match value {
            Value::Bool(truth) => *truth && node.is_empty(),
            Value::Node(path) => path == node,
            Value::Set(set) => set.contains(node),
        })
    }

    fn find(&self, variable: &str) -> Option<Shown<'_>> {
        self.found.shown().into_iter().find(|own| *own.name == *variable)
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&witness::witness(&self.found, self.declares_full, ""))
    }
}

/// Why an input has no reports. It displays as `file:line:column: message`.
///
/// ```
/// let error = s2s::check("var2 Path;\nroot in Pth;").unwrap_err();
/// assert_eq!(error.position(), Some((2, 9)));
/// assert!(error.render().contains("did you mean `Path`?"));
/// ```
pub struct Error(Rejection);

impl Error {
    /// The line and the column of the fault, both from 1, if it has a place.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.location().map(|location| (location.line, location.column))
    }

    /// Whether the input could not be read within the limit on time or memory, and so may well be correct.
    pub fn is_limit(&self) -> bool {
        self.0.limit
    }

    /// The message as the program prints it, without colour: several lines, with the source and advice.
    pub fn render(&self) -> String {
        render_rejection(&self.0, false)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, formatter)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Error").field(&self.to_string()).finish()
    }
}

impl std::error::Error for Error {}
