//! Operations a second, for each secret or address. Each server counts for itself.

use std::sync::{Arc, Mutex, PoisonError};

use quick_cache::sync::Cache;
use uuid::Uuid;

use crate::domain::{Error, Result, Timestamp};

/// The busiest are the ones that the cache keeps.
const TRACKED: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Source {
    Secret([u8; 32]),
    Address(Uuid),
}

#[derive(Default)]
struct Tally {
    second: i64,
    operations: usize,
}

pub struct RateLimit {
    per_second: usize,
    tallies: Cache<Source, Arc<Mutex<Tally>>>,
}

impl RateLimit {
    pub fn new(per_second: usize) -> Self {
        Self { per_second, tallies: Cache::new(TRACKED) }
    }

    pub fn count(&self, source: Source, now: Timestamp) -> Result<()> {
        let tally = self.tallies.get_or_insert_with(&source, || Ok::<_, Error>(Arc::default()))?;
        let mut tally = tally.lock().unwrap_or_else(PoisonError::into_inner);
        let second = now.to_utc().timestamp();
        if tally.second != second {
            *tally = Tally { second, operations: 0 };
        }
        tally.operations += 1;
        if tally.operations > self.per_second {
            let cause =
                format!("Too many operations a second: the limit `max-request-rate` is {}", self.per_second);
            return Err(Error::rate_limited(&cause, 1));
        }
        Ok(())
    }
}
