//! Limits on the work of an analysis, its cancellation, and news of its progress.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crate::budget::{Budget, Limits, Monitor};
use crate::platform::Instant;
use crate::render::bottleneck::at_work;

/// The least time between two pieces of news.
const NEWS_INTERVAL: Duration = Duration::from_millis(200);

type Listener = Arc<dyn Fn(&str) + Send + Sync>;

/// What a call may use, and a way to stop it from another thread. To cancel one clone is to cancel all.
///
/// ```
/// use s2s::analysis::{Analysis, Control, Document};
///
/// let control = Control::new().timeout(std::time::Duration::from_secs(60));
/// let analysis = Analysis::new(&Document::new("draft.s2s", "ex2 X: ~finite(X);"), &control);
/// control.clone().cancel();
/// assert_eq!(analysis.decide(0, &control).verdict, s2s::Verdict::Unknown);
/// ```
#[derive(Clone, Default)]
pub struct Control {
    pub(super) limits: Limits,
    cancelled: Arc<AtomicBool>,
    /// Who wants news of the progress.
    listener: Option<Listener>,
}

impl Control {
    /// No limits.
    pub fn new() -> Control {
        Control::default()
    }

    /// Limits the time for each call.
    #[must_use]
    pub fn timeout(self, time: Duration) -> Control {
        Control { limits: Limits { time: Some(time), ..self.limits }, ..self }
    }

    /// Limits the memory of the whole process, as [`Checker::memory`](crate::Checker::memory) does.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Control {
        Control { limits: Limits { memory: Some(bytes), ..self.limits }, ..self }
    }

    /// Has slow work say what it is busy with, a few times a second and in a few words, on one of its own threads.
    #[must_use]
    pub fn on_progress(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Control {
        Control { listener: Some(Arc::new(listener)), ..self }
    }

    /// Ends the calls that are under way as if they had reached a limit, and all later ones.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether it has been cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// Starts the clock for one call.
    pub(super) fn budget(&self) -> Budget {
        self.budget_within(self.limits)
    }

    pub(super) fn budget_within(&self, limits: Limits) -> Budget {
        let (control, last_news) = (self.clone(), Mutex::new(Instant::now()));
        let observer = move |monitor: &Monitor| {
            if control.is_cancelled() {
                monitor.interrupt();
            }
            let Some(listener) = &control.listener else { return };
            let mut last_news = last_news.lock().unwrap_or_else(PoisonError::into_inner);
            if last_news.elapsed() >= NEWS_INTERVAL {
                *last_news = Instant::now();
                listener(&at_work(monitor.progress()));
            }
        };
        Budget::monitored(limits, Monitor::observed(observer))
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Control");
        fields.field("limits", &self.limits).field("cancelled", &self.cancelled).finish_non_exhaustive()
    }
}
