//! Loads what the access decision needs of a profile and, for a deputy, of its original.

use uuid::Uuid;

use crate::{
    domain::{Result, Window, standing::Holding, terms::Terms},
    store::{Db, cells::Cells, db::id_list},
};

/// For a query that names the profile `p` and its original `o`.
pub const COLUMNS: &str = "p.id, p.organization_id, p.project_id, p.is_default, \
    p.origin, p.role, p.invitation_status, p.own_state, p.is_user_blocked, p.access_start, p.access_end, p.is_ended, \
    o.id, o.origin, o.role, o.invitation_status, o.own_state, o.is_user_blocked, o.access_start, o.access_end, o.is_ended";
pub const JOIN_ORIGINAL: &str = "LEFT JOIN profiles o ON o.id = p.deputy_for_id";

fn terms(cells: &mut Cells<'_>) -> Result<Terms> {
    Ok(Terms {
        origin: cells.choice()?,
        role: cells.choice()?,
        invitation: cells.choice()?,
        own_state: cells.choice()?,
        is_user_blocked: cells.take()?,
        window: Window { start: cells.optional_time()?, end: cells.optional_time()? },
        is_ended: cells.take()?,
    })
}

/// Reads [`COLUMNS`]. An outer join may have found no profile.
pub(in crate::store) fn read(mut cells: Cells<'_>) -> Result<Option<Holding>> {
    let Some(id) = cells.take()? else { return Ok(None) };
    Ok(Some(Holding {
        id,
        organization_id: cells.take()?,
        project_id: cells.take()?,
        is_default: cells.take()?,
        terms: terms(&mut cells)?,
        original: cells
            .take::<Option<_>>()?
            .map(|id| terms(&mut cells).map(|terms| (id, terms)))
            .transpose()?,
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
    rows.iter().filter_map(|row| read(Cells::of(row)).transpose()).collect()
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
