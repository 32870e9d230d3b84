//! The handle that every query goes through: to the pool of readers, or into a transaction.

use std::sync::Arc;

use futures_util::future::BoxFuture;
use prometheus_client::metrics::counter::Counter;
use sea_orm::{
    ColumnTrait, ConnectionTrait, DatabaseConnection, DatabaseTransaction, DbBackend, EntityTrait,
    FromQueryResult, QueryResult, QuerySelect, QueryTrait, Select, Statement, TryGetable, Value,
    sea_query::{ArrayType, Expr, SelectStatement},
};
use tokio::sync::{Mutex, Notify};
use uuid::Uuid;

use super::{Location, callers, readers::Readers, shared_trips::SharedTrips};
use crate::domain::{Error, Result};

pub(super) struct Shared {
    pub location: Location,
    pub readers: Readers,
    pub writers: DatabaseConnection,
    pub callers: SharedTrips<callers::Question, Vec<QueryResult>>,
    pub statements: Counter,
    /// Rung when some server may have committed profile changes.
    pub news: Notify,
}

#[derive(Clone)]
pub struct Db {
    pub(super) shared: Arc<Shared>,
    /// Empty inside once the transaction has ended.
    pub(super) transaction: Option<Arc<Mutex<Option<DatabaseTransaction>>>>,
}

/// A list of ids as one bound value, for `= ANY($n)` in [`Db::sql`].
pub(super) fn id_list(ids: &[Uuid]) -> Value {
    Value::Array(ArrayType::Uuid, Some(Box::new(ids.iter().map(|id| Value::from(*id)).collect())))
}

fn as_json(ids: impl Iterator<Item = Uuid>) -> Value {
    let quoted: Vec<_> = ids.map(|id| format!("\"{}\"", id.simple())).collect();
    format!("[{}]", quoted.join(",")).into()
}

pub(super) fn cell<T: TryGetable>(row: &QueryResult, index: usize) -> Result<T> {
    Ok(row.try_get_by_index(index)?)
}

/// The first two columns of every row.
pub(super) fn pairs<A: TryGetable, B: TryGetable>(rows: Vec<QueryResult>) -> Result<Vec<(A, B)>> {
    rows.iter().map(|row| Ok((cell(row, 0)?, cell(row, 1)?))).collect()
}

pub(super) fn transaction_is_over() -> Error {
    Error::internal("a statement was sent to a transaction that had ended")
}

impl Db {
    pub fn is_postgres(&self) -> bool {
        matches!(self.shared.location, Location::Postgres(_))
    }

    pub(super) fn backend(&self) -> DbBackend {
        if self.is_postgres() { DbBackend::Postgres } else { DbBackend::Sqlite }
    }

    pub fn statement_counter(&self) -> Counter {
        self.shared.statements.clone()
    }

    pub async fn close(&self) {
        self.shared.readers.close().await;
        let _ = self.shared.writers.close_by_ref().await;
    }

    /// `column IN ids` with one bound value, so that no length meets a limit or needs a new plan.
    pub(super) fn any_of(&self, column: impl ColumnTrait, ids: &[Uuid]) -> Expr {
        let (sql, list) = if self.is_postgres() {
            ("$1 = ANY($2)", id_list(ids))
        } else {
            ("? IN (SELECT unhex(value) FROM json_each(?))", as_json(ids.iter().copied()))
        };
        Expr::cust_with_exprs(sql, [Expr::col(column.as_column_ref()), Expr::val(list)])
    }

    /// A statement written for PostgreSQL. Only `= ANY($n)` needs translating for SQLite.
    pub(super) fn sql(&self, sql: &str, values: impl IntoIterator<Item = Value>) -> Statement {
        let (mut sql, mut values) = (sql.to_owned(), Vec::from_iter(values));
        for (value, n) in values.iter_mut().zip(1..).filter(|_| !self.is_postgres()) {
            if let Value::Array(_, Some(ids)) = value {
                let members = format!("IN (SELECT unhex(value) FROM json_each(${n}))");
                sql = sql.replace(&format!("= ANY(${n})"), &members);
                *value = as_json(ids.drain(..).map(Value::unwrap));
            }
        }
        Statement::from_sql_and_values(self.backend(), sql, values)
    }

    /// Boxed, which keeps the future of every resolver above it small.
    pub(super) fn run(&self, statement: Statement) -> BoxFuture<'_, Result<Vec<QueryResult>>> {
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

    pub(super) async fn query<const N: usize>(
        &self,
        sql: &str,
        values: [Value; N],
    ) -> Result<Vec<QueryResult>> {
        self.run(self.sql(sql, values)).await
    }

    /// The first column of every row.
    pub(super) async fn scalars<T: TryGetable, const N: usize>(
        &self,
        sql: &str,
        values: [Value; N],
    ) -> Result<Vec<T>> {
        self.query(sql, values).await?.iter().map(|row| cell(row, 0)).collect()
    }

    pub(super) async fn select(&self, query: &SelectStatement) -> Result<Vec<QueryResult>> {
        self.run(self.backend().build(query)).await
    }

    pub(super) async fn models<M: FromQueryResult>(&self, query: &SelectStatement) -> Result<Vec<M>> {
        self.select(query).await?.iter().map(|row| Ok(M::from_query_result(row, "")?)).collect()
    }

    pub(super) async fn all<E: EntityTrait>(&self, select: Select<E>) -> Result<Vec<E::Model>> {
        self.models(&select.into_query()).await
    }

    pub(super) async fn first<E: EntityTrait>(&self, select: Select<E>) -> Result<Option<E::Model>> {
        Ok(self.all(select.limit(1)).await?.pop())
    }

    pub(super) async fn ids<E: EntityTrait>(
        &self,
        select: Select<E>,
        column: E::Column,
    ) -> Result<Vec<Uuid>> {
        let query = select.select_only().column(column).into_query();
        self.select(&query).await?.iter().map(|row| cell(row, 0)).collect()
    }
}
