//! Opening a database and bringing it up to date.

use std::{
    fmt, fs, io,
    path::{Path, PathBuf},
    str::FromStr,
    sync::Arc,
    time::Duration,
};

use sea_orm::{
    DatabaseConnection,
    sqlx::{
        self, AssertSqlSafe, ConnectOptions, Connection, Executor, PgConnection,
        postgres::{PgConnectOptions, PgPoolOptions},
        sqlite::{SqliteConnectOptions, SqlitePoolOptions, SqliteSynchronous},
    },
};
use sea_orm_migration::MigratorTrait;
use tenure_migration::Migrator;

use super::{
    handle::{Db, Shared, transaction_is_over},
    readers::Readers,
    sql::Engine,
    tx::Scope,
};
use crate::domain::{Error, Result};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// How long a write waits for a connection or, on SQLite, for another process's write.
const WRITE_WAIT: Duration = Duration::from_secs(30);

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
            Some(("postgres" | "postgresql", _)) => (url.parse::<PgConnectOptions>().ok())
                .map(|options| Self::Postgres(Box::new(options.disable_statement_logging()))),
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
    /// The most that SQLite's writer caches. A bulk write that outgrows it slows down.
    pub write_cache_mib: u32,
}

pub fn sqlite_options(path: &Path) -> SqliteConnectOptions {
    SqliteConnectOptions::new()
        .filename(path)
        .foreign_keys(true)
        .busy_timeout(WRITE_WAIT)
        .synchronous(SqliteSynchronous::Full)
        // macOS ignores a plain fsync.
        .pragma("fullfsync", "on")
        .pragma("journal_size_limit", "67108864")
        .disable_statement_logging()
}

async fn set_up_postgres(connection: &mut PgConnection, timeout: Option<Duration>) -> sqlx::Result<()> {
    let milliseconds = timeout.map_or(0, |timeout| timeout.as_millis());
    // Writes read after they lock, which needs READ COMMITTED. A server that vanishes in the middle
    // of a write must not keep its locks for longer than a statement may run. With a bound LIMIT,
    // PostgreSQL would plan a page anew every time.
    let settings = format!(
        "SET statement_timeout = {milliseconds}; SET idle_in_transaction_session_timeout = {idle}; \
         SET jit = off; SET plan_cache_mode = force_generic_plan; \
         SET default_transaction_isolation = 'read committed'",
        idle = timeout.map_or(0, |timeout| timeout.max(WRITE_WAIT).as_millis()),
    );
    connection.execute(AssertSqlSafe(settings)).await.map(drop)
}

pub async fn to_postgres(
    options: &PgConnectOptions,
    timeout: Option<Duration>,
) -> sqlx::Result<PgConnection> {
    let attempt = tokio::time::timeout(CONNECT_TIMEOUT, options.connect()).await;
    let mut connection = attempt.map_err(|_| io::Error::from(io::ErrorKind::TimedOut))??;
    set_up_postgres(&mut connection, timeout).await?;
    Ok(connection)
}

/// Readable by its owner alone. SQLite gives its journal files the same mode.
pub fn create_private_file(path: &Path) -> io::Result<()> {
    let mut options = fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path).map(drop)
}

async fn sqlite_writer(path: &Path, cache_mib: u32) -> sqlx::Result<DatabaseConnection> {
    match create_private_file(path) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error.into()),
        _ => {}
    }
    let options = sqlite_options(path).pragma("cache_size", format!("-{}", cache_mib * 1024));
    let pool =
        SqlitePoolOptions::new().max_connections(1).acquire_timeout(WRITE_WAIT).connect_with(options).await?;
    // Opening reads nothing, so a file of another kind would only fail later.
    pool.execute("SELECT 1 FROM sqlite_master LIMIT 1").await?;
    Ok(pool.into())
}

async fn postgres_writers(target: &PgConnectOptions, options: Options) -> sqlx::Result<DatabaseConnection> {
    // The pool would retry a refused connection in silence.
    to_postgres(target, None).await?.close().await?;
    let pool = PgPoolOptions::new()
        .max_connections(options.connections)
        .acquire_timeout(WRITE_WAIT)
        .after_connect(move |connection, _| Box::pin(set_up_postgres(connection, options.statement_timeout)));
    Ok(pool.connect_lazy_with(target.clone()).into())
}

impl Db {
    pub async fn connect(location: Location, options: Options) -> Result<Self> {
        let writers = match &location {
            Location::Sqlite(path) => sqlite_writer(path, options.write_cache_mib).await,
            Location::Postgres(target) => postgres_writers(target, options).await,
        };
        let writers = writers.map_err(|error| {
            Error::unavailable(format!(
                "Cannot open {location} ({error}). Check that it is there, and --database-url."
            ))
        })?;
        let readers = Readers::new(location.clone(), options);
        let (statements, news) = Default::default();
        let shared = Shared { location, readers, writers, statements, news };
        Ok(Self { shared: Arc::new(shared), transaction: None })
    }

    /// How many migrations the database lacks. One from a later version is refused.
    pub async fn pending_migrations(&self) -> Result<usize> {
        let find_table = if self.engine() == Engine::Postgres {
            "SELECT 1 WHERE to_regclass('seaql_migrations') IS NOT NULL"
        } else {
            "SELECT 1 FROM sqlite_master WHERE name = 'seaql_migrations'"
        };
        let known = Migrator::migrations();
        if !self.finds(find_table, []).await? {
            return Ok(known.len());
        }
        let applied: Vec<String> = self.query("SELECT version FROM seaql_migrations", []).await?;
        match applied.iter().find(|name| known.iter().all(|migration| migration.name() != *name)) {
            None => Ok(known.len() - applied.len()),
            Some(name) => Err(Error::invalid_state(format!(
                "A newer version of Tenure wrote this database (it has the migration {name:?}). Upgrade Tenure to open it."
            ))),
        }
    }

    /// Stored in the file. A new database lacks it, and so does a backup.
    async fn use_write_ahead_log(&self) -> Result<()> {
        let pool = self.shared.writers.get_sqlite_connection_pool();
        // The switch ignores the busy timeout, and another process may be doing the same.
        let mut attempts = 0;
        while let Err(error) = pool.execute("PRAGMA journal_mode = WAL").await {
            attempts += 1;
            if attempts == 50
                || error.as_database_error().and_then(|error| error.code()).as_deref() != Some("5")
            {
                return Err(error.into());
            }
            tokio::time::sleep(Duration::from_millis(100)).await;
        }
        Ok(())
    }

    /// All or nothing, and once however many servers start together. Returns how many it applied.
    pub async fn migrate(&self) -> Result<usize> {
        let is_current = self.pending_migrations().await? == 0;
        if self.engine() == Engine::Sqlite {
            self.use_write_ahead_log().await?;
        }
        if is_current {
            return Ok(0);
        }
        let tx = self.begin(Scope::Migration).await?;
        let pending = tx.pending_migrations().await?;
        if let Some(transaction) = &tx.transaction {
            let transaction = transaction.lock().await;
            Migrator::up(transaction.as_ref().ok_or_else(transaction_is_over)?, None).await.map_err(|error| {
                Error::unavailable(format!(
                    "Cannot migrate {} ({error}). Nothing was changed. Give Tenure a database of its own, in which it may create tables.",
                    self.shared.location
                ))
            })?;
        }
        tx.commit().await?;
        Ok(pending)
    }
}
