//! Write transactions and their locks.

use std::{ops::Deref, sync::Arc};

use sea_orm::{
    ColumnTrait, EntityName, EntityTrait, IdenStatic, Iterable, ModelTrait, SqliteTransactionMode,
    StatementBuilder, TransactionOptions, TransactionTrait, Value,
    sea_query::{DynIden, Expr, IntoIden, OnConflict, Query, TableRef},
};
use tokio::sync::Mutex;
use uuid::Uuid;

use super::{
    Db,
    db::transaction_is_over,
    row::{Column, Row},
};
use crate::domain::Result;

/// Rows for each INSERT. A few fixed sizes keep the prepared statements few, and the largest stays
/// far below either engine's limit on bound values.
const BATCH_SIZES: [usize; 4] = [256, 32, 4, 1];

/// What a write locks. Locks nest (everything, an organization, one thing in it) and are always
/// taken from the outside in, so two writes never wait for each other in a circle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// One project or one user, by its organization and its own id.
    Within(Uuid, Uuid),
    Organization(Uuid),
    Everything,
    /// As `Everything`, with no limit on time.
    Migration,
    /// Rows that nothing else depends on.
    Nothing,
}

pub struct Tx {
    db: Db,
    is_outermost: bool,
}

impl Deref for Tx {
    type Target = Db;

    fn deref(&self) -> &Db {
        &self.db
    }
}

impl Db {
    /// Inside a transaction this joins it, and the outermost one decides whether all is committed.
    pub async fn begin(&self, scope: Scope) -> Result<Tx> {
        if self.transaction.is_some() {
            return Ok(Tx { db: self.clone(), is_outermost: false });
        }
        // SQLite has one writer, so its IMMEDIATE is every lock at once.
        let sqlite_transaction_mode = Some(SqliteTransactionMode::Immediate);
        let options = TransactionOptions { sqlite_transaction_mode, ..Default::default() };
        let transaction = self.shared.writers.begin_with_options(options).await?;
        let db =
            Db { shared: self.shared.clone(), transaction: Some(Arc::new(Mutex::new(Some(transaction)))) };
        let tx = Tx { db, is_outermost: true };
        if self.is_postgres() {
            tx.lock(scope).await?;
        }
        Ok(tx)
    }
}

fn lock_key(id: Uuid) -> Value {
    let (high, low) = id.as_u64_pair();
    (high ^ low).cast_signed().into()
}

impl Tx {
    /// Advisory locks queue fairly, where shared row locks could starve an exclusive one.
    async fn lock(&self, scope: Scope) -> Result<()> {
        // A bulk write outgrows the statistics, and a plan made while a table was small would scan it
        // once for every row. Every statement of a write has an index.
        const SELECT: &str = "SELECT set_config('enable_seqscan', 'off', true)";
        const SHARE_ALL: &str = "pg_advisory_xact_lock_shared(7465, 0)";
        const TAKE_ALL: &str = "pg_advisory_xact_lock(7465, 0)";
        match scope {
            Scope::Within(organization_id, id) => {
                let sql = format!(
                    "{SELECT}, {SHARE_ALL}, pg_advisory_xact_lock_shared($1), pg_advisory_xact_lock($2)"
                );
                self.execute(&sql, [lock_key(organization_id), lock_key(id)]).await
            }
            Scope::Organization(id) => {
                self.execute(&format!("{SELECT}, {SHARE_ALL}, pg_advisory_xact_lock($1)"), [lock_key(id)])
                    .await
            }
            Scope::Everything => self.execute(&format!("{SELECT}, {TAKE_ALL}"), []).await,
            Scope::Migration => {
                self.execute("SET LOCAL statement_timeout = 0", []).await?;
                self.execute(&format!("SELECT {TAKE_ALL}"), []).await
            }
            Scope::Nothing => Ok(()),
        }
    }

    /// Dropping a transaction instead rolls it back.
    pub async fn commit(self) -> Result<()> {
        if let Some(transaction) = self.db.transaction.as_ref().filter(|_| self.is_outermost) {
            transaction.lock().await.take().ok_or_else(transaction_is_over)?.commit().await?;
        }
        Ok(())
    }

    pub(super) async fn execute<const N: usize>(&self, sql: &str, values: [Value; N]) -> Result<()> {
        self.query(sql, values).await.map(drop)
    }

    pub(super) async fn apply(&self, statement: &impl StatementBuilder) -> Result<()> {
        self.run(self.backend().build(statement)).await.map(drop)
    }

    pub async fn insert<M: ModelTrait + Sync>(&self, rows: &[&M]) -> Result<()> {
        self.insert_models(rows, None).await
    }

    /// Inserts the rows, or replaces those whose `id` is there already.
    pub async fn upsert<M: ModelTrait + Sync>(&self, rows: &[&M]) -> Result<()> {
        let rest = Column::<M>::iter().filter(|column| column.as_str() != "id");
        let on_conflict = OnConflict::column("id").update_columns(rest).to_owned();
        self.insert_models(rows, Some(on_conflict)).await
    }

    pub(super) async fn insert_models<M: ModelTrait + Sync>(
        &self,
        rows: &[&M],
        on_conflict: Option<OnConflict>,
    ) -> Result<()> {
        let table = <M::Entity as Default>::default().table_ref();
        let columns: Vec<_> = <M::Entity as EntityTrait>::Column::iter().collect();
        let names = columns.iter().map(|column| column.into_iden()).collect();
        let values =
            |index: usize| columns.iter().map(|column| Expr::val(rows[index].get(*column))).collect();
        self.insert_in_batches(table, names, rows.len(), &values, on_conflict).await
    }

    async fn insert_in_batches(
        &self,
        table: TableRef,
        columns: Vec<DynIden>,
        count: usize,
        values: &(dyn Fn(usize) -> Vec<Expr> + Sync),
        on_conflict: Option<OnConflict>,
    ) -> Result<()> {
        let mut done = 0;
        while let Some(size) = BATCH_SIZES.into_iter().find(|size| *size <= count - done) {
            let mut insert = Query::insert();
            insert.into_table(table.clone()).columns(columns.clone());
            insert.values_from_panic((done..done + size).map(values));
            if let Some(on_conflict) = &on_conflict {
                insert.on_conflict(on_conflict.clone());
            }
            self.apply(&insert).await?;
            done += size;
        }
        Ok(())
    }

    pub async fn update<M: Row>(&self, before: &M, after: &M) -> Result<()> {
        let changed: Vec<_> = (Column::<M>::iter())
            .filter(|column| before.get(*column) != after.get(*column))
            .map(|column| (column, Expr::val(after.get(column))))
            .collect();
        if changed.is_empty() {
            return Ok(());
        }
        let mut update = Query::update();
        update.table(M::Entity::default()).values(changed).and_where(M::column("id").eq(before.key()));
        self.apply(&update).await
    }

    pub async fn delete<M: Row>(&self, ids: &[Uuid]) -> Result<()> {
        if ids.is_empty() {
            return Ok(());
        }
        let mut delete = Query::delete();
        delete.from_table(M::Entity::default()).and_where(self.any_of(M::column("id"), ids));
        self.apply(&delete).await
    }
}
