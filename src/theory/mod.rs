//! Running many goals: finding files, choosing goals, deciding them in parallel and reporting them in order.

mod batch;
mod certification;
pub mod class;
pub mod comparison;
mod pool;
mod remarks;
mod report;
mod search;
mod selection;
mod watch;

pub use batch::{Batch, Event, Plan, Position};
pub use certification::Certification;
pub use remarks::Remark;
pub use report::{Answer, Broken, GoalReport, Heading, Standing, Verdict};
pub use search::{is_theory_file, search};
pub use selection::{Selection, Shard};
pub use watch::{TICK, Watch, panic_message};
