//! The feed of profile changes that subscriptions read, on whichever server they were made.
//!
//! The table is the truth. NOTIFY only says "look now", so a lost one delays a change and loses none.

use uuid::Uuid;

use super::{Db, Tx, db::id_list, dialect, entities::ProfileChange};
use crate::domain::{Error, Result};

const KEPT_SECONDS: i64 = 3600;
const BATCH: usize = 1000;

/// Everything committed so far: a snapshot on PostgreSQL, the last position on SQLite.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark(String);

pub async fn mark(db: &Db) -> Result<Mark> {
    db.query(dialect::of(db).feed_mark(), [])
        .await?
        .pop()
        .map(Mark)
        .ok_or_else(|| Error::internal("the feed has no mark"))
}

/// The next batch after `position` of the changes between two marks to these projects or users.
pub async fn between(
    db: &Db,
    (from, to): (&Mark, &Mark),
    topics: &[Uuid],
    position: i64,
) -> Result<Vec<(i64, ProfileChange)>> {
    let news = dialect::of(db).feed_news(
        "position, organization_id, project_id, user_id, profile_id, at, kind",
        "(project_id = ANY($3) OR user_id = ANY($3))",
    );
    let sql = format!("{news} SELECT * FROM news ORDER BY position LIMIT {BATCH}");
    db.query(&sql, [from.0.as_str().into(), to.0.as_str().into(), id_list(topics), position.into()]).await
}

/// They hear of it when the transaction commits, and not otherwise.
pub async fn tell_other_servers(tx: &Tx) -> Result<()> {
    match dialect::of(tx).announce() {
        Some(sql) => tx.execute(&sql, []).await,
        None => Ok(()),
    }
}

/// Forgets a bounded number of old changes, by the database's own clock.
pub async fn prune(tx: &Tx) -> Result<()> {
    let leftovers = dialect::of(tx).feed_leftovers(KEPT_SECONDS, 100_000);
    tx.execute(&format!("DELETE FROM profile_changes WHERE position IN ({leftovers})"), []).await
}
