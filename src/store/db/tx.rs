//! Write transactions and their locks.

use std::{ops::Deref, sync::Arc};

use sea_orm::{SqliteTransactionMode, StatementBuilder, TransactionOptions, TransactionTrait, Value};
use tokio::sync::Mutex;
use uuid::Uuid;

use super::{
    handle::{Db, transaction_is_over},
    sql::Engine,
};
use crate::domain::Result;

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
        if self.engine() == Engine::Postgres {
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

    pub(in crate::store) async fn execute(
        &self,
        sql: &str,
        values: impl IntoIterator<Item = Value>,
    ) -> Result<()> {
        self.run(self.engine().sql(sql, values)).await.map(drop)
    }

    pub(in crate::store) async fn apply(&self, statement: &impl StatementBuilder) -> Result<()> {
        self.run(self.engine().build(statement)).await.map(drop)
    }
}
