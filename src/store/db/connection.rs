//! One open connection, to either engine.

use std::{
    future::ready,
    sync::atomic::{AtomicUsize, Ordering},
};

use futures_util::{Stream, TryStreamExt};
use sea_orm::{
    QueryResult, Statement, Values,
    sqlx::{self, AssertSqlSafe, Connection as _, Executor, PgConnection, SqliteConnection},
};
use sea_query_sqlx::SqlxValues;

use super::{failure, postgres::Backend, sqlite::Timer};

#[derive(Clone, Copy)]
pub enum Work<'a> {
    /// Prepared, and kept so.
    Statement(&'a Statement),
    /// Statements without values, in one round trip.
    Script(&'a str),
}

pub enum Connection {
    Postgres(PgConnection, Backend),
    Sqlite(SqliteConnection, Timer),
}

async fn gather<R: Into<QueryResult>>(
    rows: impl Stream<Item = sqlx::Result<R>>,
    count: &AtomicUsize,
) -> sqlx::Result<Vec<QueryResult>> {
    let keep = |mut rows: Vec<_>, row: R| {
        rows.push(row.into());
        count.store(rows.len(), Ordering::Relaxed);
        ready(Ok(rows))
    };
    rows.try_fold(Vec::new(), keep).await
}

fn values(statement: &Statement) -> SqlxValues {
    SqlxValues(statement.values.clone().unwrap_or(Values(Vec::new())))
}

impl Connection {
    pub fn backend(&self) -> Option<Backend> {
        match self {
            Self::Postgres(_, backend) => Some(*backend),
            Self::Sqlite(..) => None,
        }
    }

    /// `count` follows the rows as they arrive.
    pub async fn run(&mut self, work: Work<'_>, count: &AtomicUsize) -> sqlx::Result<Vec<QueryResult>> {
        match self {
            Self::Postgres(connection, _) => {
                let rows = match work {
                    Work::Statement(it) => {
                        connection.fetch(sqlx::query_with(AssertSqlSafe(&*it.sql), values(it)))
                    }
                    Work::Script(sql) => connection.fetch(AssertSqlSafe(sql)),
                };
                gather(rows, count).await
            }
            Self::Sqlite(connection, timer) => {
                timer.restart();
                let rows = match work {
                    Work::Statement(it) => {
                        connection.fetch(sqlx::query_with(AssertSqlSafe(&*it.sql), values(it)))
                    }
                    Work::Script(sql) => connection.fetch(AssertSqlSafe(sql)),
                };
                gather(rows, count).await
            }
        }
    }

    /// Waits for all that was sent to end, and throws its answers away.
    pub async fn drain(&mut self) -> sqlx::Result<()> {
        match self {
            Self::Postgres(connection, _) => loop {
                match connection.ping().await {
                    Err(error @ sqlx::Error::Database(_)) if !failure::is_connection_lost(&error) => {}
                    outcome => return outcome,
                }
            },
            Self::Sqlite(connection, _) => connection.ping().await,
        }
    }

    pub async fn close(self) {
        let _ = match self {
            Self::Postgres(connection, _) => connection.close().await,
            Self::Sqlite(connection, _) => connection.close().await,
        };
    }
}
