//! The handle that every query goes through: to the pool of readers, or into a transaction.

use std::{
    sync::{Arc, Weak},
    time::Duration,
};

use futures_util::future::BoxFuture;
use prometheus_client::metrics::counter::Counter;
use sea_orm::{
    ColumnTrait, EntityTrait, QueryResult, QuerySelect, QueryTrait, Select, Statement, Value,
    sea_query::{Expr, SelectStatement},
    sqlx,
};
use tokio::sync::Notify;
use uuid::Uuid;

use super::{
    connection::Work,
    decode::{Cells, Decode},
    failure,
    lifecycle::{Lifecycle, Purpose},
    location::Location,
    locks::Lines,
    options::Options,
    pool::Pool,
    postgres,
    sql::Engine,
    sqlite,
    transaction::Transaction,
};
use crate::domain::{Error, Result};

pub(super) struct Shared {
    pub lifecycle: Arc<Lifecycle>,
    readers: Arc<Pool>,
    pub writers: Arc<Pool>,
    pub lines: Lines,
    pub statements: Counter,
    /// Rung when some server may have committed something that subscribers follow.
    pub news: Notify,
}

#[derive(Clone)]
pub struct Db {
    pub(super) shared: Arc<Shared>,
    pub(super) transaction: Option<Arc<Transaction>>,
}

/// So that connections also grow old and go while nobody asks for one.
async fn weed(shared: Weak<Shared>) {
    while let Some(shared) = shared.upgrade() {
        shared.readers.weed();
        shared.writers.weed();
        shared.lifecycle.retire_lookout(false).await;
        drop(shared);
        tokio::time::sleep(Duration::from_secs(1)).await;
    }
}

impl Db {
    pub async fn connect(mut location: Location, options: Options) -> Result<Self> {
        if let Location::Postgres(target) = &mut location {
            target.settle_tls().await;
        }
        let cannot_open = |error: sqlx::Error| {
            let remedy = if failure::is_read_only(&error) {
                "Give --database-url the address of the primary"
            } else {
                "Check that it is there, and --database-url"
            };
            Error::unavailable(format!("Cannot open {location} ({}). {remedy}.", failure::describe(&error)))
        };
        let writers = match &location {
            Location::Sqlite(path) => {
                sqlite::create_if_missing(path).map_err(|error| cannot_open(error.into()))?;
                1
            }
            Location::Postgres(target) => {
                if options.decides_access && postgres::shares_sessions(target).await.map_err(cannot_open)? {
                    return Err(Error::unavailable(failure::SHARED_SESSIONS));
                }
                options.connections
            }
        };
        let lifecycle = Arc::new(Lifecycle::new(location.clone(), options));
        let shared = Arc::new(Shared {
            readers: Pool::new(&lifecycle, Purpose::Reading, options.connections),
            writers: Pool::new(&lifecycle, Purpose::Writing, writers),
            lifecycle,
            lines: Lines::new(options),
            statements: Counter::default(),
            news: Notify::new(),
        });
        shared.writers.lease().await.map_err(cannot_open)?;
        tokio::spawn(weed(Arc::downgrade(&shared)));
        Ok(Self { shared, transaction: None })
    }

    /// The writers go last, so that SQLite's journal is folded back into its file.
    pub async fn close(&self) {
        self.shared.readers.close().await;
        self.shared.writers.close().await;
        self.shared.lifecycle.retire_lookout(true).await;
    }

    pub fn location(&self) -> &Location {
        &self.shared.lifecycle.location
    }

    pub(in crate::store) fn engine(&self) -> Engine {
        match self.location() {
            Location::Postgres(_) => Engine::Postgres,
            Location::Sqlite(_) => Engine::Sqlite,
        }
    }

    pub(in crate::store) fn is_in_transaction(&self) -> bool {
        self.transaction.is_some()
    }

    pub fn statement_counter(&self) -> Counter {
        self.shared.statements.clone()
    }

    pub(in crate::store) fn any_of(&self, column: impl ColumnTrait, ids: &[Uuid]) -> Expr {
        self.engine().any_of(column, ids)
    }

    /// Boxed, which keeps the future of every resolver above it small.
    pub(in crate::store) fn run(&self, mut statement: Statement) -> BoxFuture<'_, Result<Vec<QueryResult>>> {
        Box::pin(async move {
            if self.transaction.is_none()
                && self.engine() == Engine::Postgres
                && self.shared.lifecycle.options.decides_access
            {
                statement.sql = postgres::only_on_primary(&statement.sql);
            }
            self.shared.statements.inc();
            tracing::trace!(sql = statement.sql, "statement");
            match &self.transaction {
                Some(transaction) => transaction.run(Work::Statement(&statement)).await,
                None => Ok(self.shared.readers.start(Work::Statement(&statement), false).await?.1),
            }
        })
    }

    /// For what SQLite does only outside a transaction.
    pub(in crate::store) async fn run_on_writer(&self, statement: &Statement) -> sqlx::Result<()> {
        self.shared.writers.lease().await?.run(Work::Statement(statement)).await.map(drop)
    }

    pub(in crate::store) async fn fetch<T: Decode>(&self, statement: Statement) -> Result<Vec<T>> {
        self.run(statement).await?.iter().map(|row| Cells::of(row).take()).collect()
    }

    pub(in crate::store) async fn query<T: Decode>(
        &self,
        sql: &str,
        values: impl IntoIterator<Item = Value>,
    ) -> Result<Vec<T>> {
        self.fetch(self.engine().sql(sql, values)).await
    }

    pub(in crate::store) async fn finds(
        &self,
        sql: &str,
        values: impl IntoIterator<Item = Value>,
    ) -> Result<bool> {
        Ok(!self.run(self.engine().sql(sql, values)).await?.is_empty())
    }

    pub(in crate::store) async fn select<T: Decode>(&self, query: &SelectStatement) -> Result<Vec<T>> {
        self.fetch(self.engine().build(query)).await
    }

    pub(in crate::store) async fn all<E: EntityTrait<Model: Decode>>(
        &self,
        select: Select<E>,
    ) -> Result<Vec<E::Model>> {
        self.select(&select.into_query()).await
    }

    pub(in crate::store) async fn first<E: EntityTrait<Model: Decode>>(
        &self,
        select: Select<E>,
    ) -> Result<Option<E::Model>> {
        Ok(self.all(select.limit(1)).await?.pop())
    }

    pub(in crate::store) async fn ids<E: EntityTrait>(
        &self,
        select: Select<E>,
        column: E::Column,
    ) -> Result<Vec<Uuid>> {
        self.select(&select.select_only().column(column).into_query()).await
    }
}
