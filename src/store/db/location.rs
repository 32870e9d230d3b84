//! Which database, and how it is to be used.

use std::{fmt, path::PathBuf, str::FromStr, time::Duration};

use sea_orm::sqlx::{ConnectOptions, postgres::PgConnectOptions};

use crate::domain::{Error, Result};

/// How long anything waits for a connection or, on SQLite, for another process's write.
pub const LONGEST_WAIT: Duration = Duration::from_secs(30);

#[derive(Clone)]
pub enum Location {
    Sqlite(PathBuf),
    Postgres(Box<PgConnectOptions>),
}

impl FromStr for Location {
    type Err = Error;

    /// Never repeats the URL, which may hold a password.
    fn from_str(url: &str) -> Result<Self> {
        let location = match url.split_once("://") {
            Some(("sqlite", path)) if !path.is_empty() && !path.contains('?') && path != ":memory:" => {
                Some(Self::Sqlite(path.into()))
            }
            // PgBouncer refuses `extra_float_digits`, and Tenure stores no floats.
            Some(("postgres" | "postgresql", _)) => (url.parse::<PgConnectOptions>().ok()).map(|options| {
                Self::Postgres(Box::new(options.disable_statement_logging().extra_float_digits(None)))
            }),
            _ => None,
        };
        let forms = "must be sqlite://PATH, with no options, or postgres://USER:PASSWORD@HOST/DATABASE";
        location.ok_or_else(|| Error::bad_input("--database-url", forms))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(path) => write!(out, "the SQLite file {}", path.display()),
            Self::Postgres(options) => {
                write!(out, "PostgreSQL at {}:{}", options.get_host(), options.get_port())
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Options {
    pub statement_timeout: Option<Duration>,
    /// For reads. PostgreSQL gets as many again for writes.
    pub connections: u32,
    /// A connection older than this is not used again, so that an address which has moved is followed.
    pub greatest_age: Duration,
    /// Access decisions come from it, which rules out a standby, and a pooler that shares sessions.
    pub decides_access: bool,
    /// The most that SQLite's writer caches. A bulk write that outgrows it slows down.
    pub write_cache_mib: u32,
}
