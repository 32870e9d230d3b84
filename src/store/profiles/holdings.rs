//! Loads what the access decision needs of a profile and, for a deputy, of its original.

use sea_orm::QueryResult;
use uuid::Uuid;

use crate::{
    domain::{Result, Window, standing::Holding, terms::Terms},
    store::{
        Db,
        db::{cell, id_list},
    },
};

/// For a query that names the profile `p` and its original `o`.
pub const COLUMNS: &str = "p.id, p.organization_id, p.project_id, p.is_default, \
    p.origin, p.role, p.invitation_status, p.own_state, p.is_user_blocked, p.access_start, p.access_end, p.is_ended, \
    o.id, o.origin, o.role, o.invitation_status, o.own_state, o.is_user_blocked, o.access_start, o.access_end, o.is_ended";
pub const JOIN_ORIGINAL: &str = "LEFT JOIN profiles o ON o.id = p.deputy_for_id";

fn terms(row: &QueryResult, at: usize) -> Result<Terms> {
    Ok(Terms {
        origin: cell(row, at)?,
        role: cell(row, at + 1)?,
        invitation: cell(row, at + 2)?,
        own_state: cell(row, at + 3)?,
        is_user_blocked: cell(row, at + 4)?,
        window: Window { start: cell(row, at + 5)?, end: cell(row, at + 6)? },
        is_ended: cell(row, at + 7)?,
    })
}

/// Reads [`COLUMNS`] from position `at`. An outer join may have found no profile.
pub fn read(row: &QueryResult, at: usize) -> Result<Option<Holding>> {
    let Some(id) = cell(row, at)? else { return Ok(None) };
    let original = match cell(row, at + 12)? {
        Some(id) => Some((id, terms(row, at + 13)?)),
        None => None,
    };
    Ok(Some(Holding {
        id,
        organization_id: cell(row, at + 1)?,
        project_id: cell(row, at + 2)?,
        is_default: cell(row, at + 3)?,
        terms: terms(row, at + 4)?,
        original,
    }))
}

async fn select<const N: usize>(
    db: &Db,
    condition: &str,
    values: [sea_orm::Value; N],
) -> Result<Vec<Holding>> {
    let rows = db
        .query(&format!("SELECT {COLUMNS} FROM profiles p {JOIN_ORIGINAL} WHERE {condition}"), values)
        .await?;
    rows.iter().filter_map(|row| read(row, 0).transpose()).collect()
}

pub async fn in_projects(db: &Db, user_id: Uuid, project_ids: &[Uuid]) -> Result<Vec<Holding>> {
    select(db, "p.user_id = $1 AND p.project_id = ANY($2)", [user_id.into(), id_list(project_ids)]).await
}

pub async fn everywhere(db: &Db, user_id: Uuid) -> Result<Vec<Holding>> {
    select(db, "p.user_id = $1", [user_id.into()]).await
}

pub async fn one(db: &Db, user_id: Uuid, profile_id: Uuid) -> Result<Option<Holding>> {
    Ok(select(db, "p.user_id = $1 AND p.id = $2", [user_id.into(), profile_id.into()]).await?.pop())
}
