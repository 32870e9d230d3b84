//! Turns a database's failure into an error that a caller may see. The detail goes to the log.

use sea_orm::{
    DbErr, RuntimeErr,
    sqlx::{self, sqlite::SqliteError},
};

use crate::domain::{Code, Error};

const TOO_SLOW: &str = "A database statement ran past the limit `statement-timeout`. Ask for less at once.";
const FULL: &str = "The database's disk is full or failing, so nothing was changed. Tell the operator.";

pub fn is_connection_lost(error: &sqlx::Error) -> bool {
    match error {
        sqlx::Error::Database(error) => error
            .code()
            .is_some_and(|code| code.len() == 5 && (code.starts_with("08") || code.starts_with("57P"))),
        sqlx::Error::Io(_) | sqlx::Error::Tls(_) | sqlx::Error::Protocol(_) | sqlx::Error::WorkerCrashed => {
            true
        }
        _ => false,
    }
}

pub fn unreachable(detail: impl std::fmt::Display) -> Error {
    tracing::warn!(detail = ?detail.to_string(), "the database is unavailable");
    Error::unavailable("The database is unavailable. Try again shortly.")
}

fn classify(error: &sqlx::Error) -> Error {
    let cause = match error {
        sqlx::Error::PoolTimedOut | sqlx::Error::PoolClosed => return unreachable(error),
        _ if is_connection_lost(error) => return unreachable(error),
        sqlx::Error::Database(cause) => cause,
        _ => return Error::internal(error),
    };
    if cause.is_unique_violation() {
        tracing::warn!(detail = cause.message(), "a write collided with another");
        return Error::conflict("Another request has just taken a value that must be unique. Try again.");
    }
    let code = cause.code().unwrap_or_default();
    let sqlite_code = cause.try_downcast_ref::<SqliteError>().and_then(|_| code.parse::<u32>().ok());
    match (sqlite_code.map(|extended| extended & 0xff), &*code) {
        (Some(9), _) | (None, "57014") => Error::new(Code::LimitExceeded, TOO_SLOW),
        (Some(10 | 13), _) | (None, "53100" | "58030") => {
            tracing::error!(detail = cause.message(), "the database cannot write");
            Error::unavailable(FULL)
        }
        // Busy, locked, read-only or not openable; out of connections or memory, or a standby.
        (Some(5 | 6 | 8 | 14), _) | (None, "53200" | "53300" | "25006" | "25P03") => unreachable(error),
        _ => Error::internal(error),
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        classify(&error)
    }
}

impl From<DbErr> for Error {
    fn from(error: DbErr) -> Self {
        match &error {
            DbErr::Exec(RuntimeErr::SqlxError(cause)) | DbErr::Query(RuntimeErr::SqlxError(cause)) => {
                classify(cause)
            }
            DbErr::Conn(_) | DbErr::ConnectionAcquire(_) => unreachable(error),
            _ => Error::internal(error),
        }
    }
}
