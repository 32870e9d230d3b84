//! The connections that serve reads.
//!
//! sqlx's pool pings a connection each time that it comes back, which doubles the round trips of a
//! one-statement request. Reads can be repeated, so these connections are trusted until they fail.

use std::{
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use sea_orm::{
    QueryResult, Statement, Values,
    sqlx::{self, AssertSqlSafe, ConnectOptions, Connection, PgConnection, SqliteConnection},
};
use sea_query_sqlx::SqlxValues;
use tokio::sync::Semaphore;

use super::{
    connect::{self, Location, Options},
    failure,
};
use crate::domain::{Error, Result};

enum Reader {
    Postgres(PgConnection),
    /// With the start of its current statement, since SQLite has no timeout of its own.
    Sqlite(SqliteConnection, Arc<Mutex<Instant>>),
}

pub struct Readers {
    location: Location,
    statement_timeout: Option<Duration>,
    slots: Semaphore,
    idle: Mutex<Vec<Reader>>,
}

impl Readers {
    pub fn new(location: Location, options: Options) -> Self {
        let Options { statement_timeout, connections, .. } = options;
        Self {
            location,
            statement_timeout,
            slots: Semaphore::new(connections as usize),
            idle: Mutex::default(),
        }
    }

    fn idle(&self) -> std::sync::MutexGuard<'_, Vec<Reader>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A cancelled call drops its connection, so no half-read result is ever inherited.
    pub async fn fetch(&self, statement: Statement) -> Result<Vec<QueryResult>> {
        let _slot = self.slots.acquire().await.map_err(Error::internal)?;
        let idle = self.idle().pop();
        if let Some(reader) = idle {
            match self.fetch_on(reader, &statement).await {
                // What ended this connection has most likely ended the others too.
                Err(error) if failure::is_connection_lost(&error) => self.idle().clear(),
                result => return Ok(result?),
            }
        }
        let reader = Box::pin(self.connect()).await.map_err(failure::unreachable)?;
        Ok(self.fetch_on(reader, &statement).await?)
    }

    async fn fetch_on(&self, mut reader: Reader, statement: &Statement) -> sqlx::Result<Vec<QueryResult>> {
        let sql = AssertSqlSafe(statement.sql.as_str());
        let values = SqlxValues(statement.values.clone().unwrap_or(Values(Vec::new())));
        let rows = match &mut reader {
            Reader::Postgres(connection) => {
                let rows = sqlx::query_with(sql, values).fetch_all(connection).await?;
                rows.into_iter().map(Into::into).collect()
            }
            Reader::Sqlite(connection, started) => {
                *started.lock().unwrap_or_else(PoisonError::into_inner) = Instant::now();
                let rows = sqlx::query_with(sql, values).fetch_all(connection).await?;
                rows.into_iter().map(Into::into).collect()
            }
        };
        self.idle().push(reader);
        Ok(rows)
    }

    async fn connect(&self) -> sqlx::Result<Reader> {
        match &self.location {
            Location::Postgres(options) => {
                Ok(Reader::Postgres(connect::to_postgres(options, self.statement_timeout).await?))
            }
            Location::Sqlite(path) => {
                let mut connection =
                    connect::sqlite_options(path).pragma("query_only", "on").connect().await?;
                let started = Arc::new(Mutex::new(Instant::now()));
                if let Some(limit) = self.statement_timeout {
                    let started = started.clone();
                    let has_time = move || started.lock().is_ok_and(|started| started.elapsed() < limit);
                    connection.lock_handle().await?.set_progress_handler(10_000, has_time);
                }
                Ok(Reader::Sqlite(connection, started))
            }
        }
    }

    pub async fn close(&self) {
        let readers = std::mem::take(&mut *self.idle());
        for reader in readers {
            let _ = match reader {
                Reader::Postgres(connection) => connection.close().await,
                Reader::Sqlite(connection, _) => connection.close().await,
            };
        }
    }
}
