//! The handle that every query goes through: to the pool of readers, or into a transaction.

use std::sync::Arc;

use futures_util::future::BoxFuture;
use prometheus_client::metrics::counter::Counter;
use sea_orm::{
    ColumnTrait, ConnectionTrait, DatabaseConnection, DatabaseTransaction, EntityTrait, QueryResult,
    QuerySelect, QueryTrait, Select, Statement, Value,
    sea_query::{Expr, SelectStatement},
};
use tokio::sync::{Mutex, Notify};
use uuid::Uuid;

use super::{
    connect::Location,
    decode::{Cells, Decode},
    readers::Readers,
    sql::Engine,
};
use crate::domain::{Error, Result};

pub(in crate::store) struct Shared {
    pub location: Location,
    pub readers: Readers,
    pub writers: DatabaseConnection,
    pub statements: Counter,
    /// Rung when some server may have committed something that subscribers follow.
    pub news: Notify,
}

#[derive(Clone)]
pub struct Db {
    pub(in crate::store) shared: Arc<Shared>,
    /// Empty inside once the transaction has ended.
    pub(super) transaction: Option<Arc<Mutex<Option<DatabaseTransaction>>>>,
}

pub(super) fn transaction_is_over() -> Error {
    Error::internal("a statement was sent to a transaction that had ended")
}

impl Db {
    pub(in crate::store) fn engine(&self) -> Engine {
        match self.shared.location {
            Location::Postgres(_) => Engine::Postgres,
            Location::Sqlite(_) => Engine::Sqlite,
        }
    }

    pub fn location(&self) -> &Location {
        &self.shared.location
    }

    pub(in crate::store) fn is_in_transaction(&self) -> bool {
        self.transaction.is_some()
    }

    pub fn statement_counter(&self) -> Counter {
        self.shared.statements.clone()
    }

    pub async fn close(&self) {
        self.shared.readers.close().await;
        let _ = self.shared.writers.close_by_ref().await;
    }

    pub(in crate::store) fn any_of(&self, column: impl ColumnTrait, ids: &[Uuid]) -> Expr {
        self.engine().any_of(column, ids)
    }

    /// Boxed, which keeps the future of every resolver above it small.
    pub(in crate::store) fn run(&self, statement: Statement) -> BoxFuture<'_, Result<Vec<QueryResult>>> {
        Box::pin(async move {
            self.shared.statements.inc();
            tracing::trace!(sql = statement.sql, "statement");
            let Some(transaction) = &self.transaction else {
                return self.shared.readers.fetch(statement).await;
            };
            let transaction = transaction.lock().await;
            Ok(transaction.as_ref().ok_or_else(transaction_is_over)?.query_all_raw(statement).await?)
        })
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
