//! Collects the core's `tracing` events, for the adapter to show through `NS_LOG`.

use std::cell::RefCell;
use std::fmt::{Debug, Write};
use std::sync::LazyLock;
use tracing::field::Field;
use tracing::span::{Attributes, Id, Record};
use tracing::{Dispatch, Event, Level, Metadata, Subscriber};

/// The level as `Host::Log` numbers it, and the text.
type Line = (u8, String);

thread_local! {
    static LINES: RefCell<Vec<Line>> = const { RefCell::new(Vec::new()) };
}

/// Runs `work` and returns what it logged as well.
pub fn capture<T>(work: impl FnOnce() -> T) -> (T, Vec<Line>) {
    static COLLECTOR: LazyLock<Dispatch> = LazyLock::new(|| Dispatch::new(Collector));
    (
        tracing::dispatcher::with_default(&COLLECTOR, work),
        LINES.take(),
    )
}

/// The core opens no spans.
struct Collector;

impl Subscriber for Collector {
    fn event(&self, event: &Event) {
        let mut line = String::new();
        event.record(&mut |field: &Field, value: &dyn Debug| {
            let _ = match field.name() {
                "message" if line.is_empty() => write!(line, "{value:?}"),
                name => write!(line, " {name}={value:?}"),
            };
        });
        let level = match *event.metadata().level() {
            Level::ERROR | Level::WARN => 0,
            Level::INFO => 1,
            Level::DEBUG => 2,
            Level::TRACE => 3,
        };
        LINES.with_borrow_mut(|lines| lines.push((level, line)));
    }

    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.is_event()
    }

    fn new_span(&self, _: &Attributes) -> Id {
        Id::from_u64(1)
    }

    fn record(&self, _: &Id, _: &Record) {}
    fn record_follows_from(&self, _: &Id, _: &Id) {}
    fn enter(&self, _: &Id) {}
    fn exit(&self, _: &Id) {}
}
