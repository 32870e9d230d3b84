//! What a directory finds: users with what it has said of them, and access profiles as groups.

use sea_orm::{
    ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait, Select, sea_query::Expr,
};
use uuid::Uuid;

use super::{
    Db, Tx,
    db::id_list,
    entities::{AccessProfile, DirectoryEntry, User, directory_entry, user},
    row::Row,
};
use crate::domain::{Kind, Result, directory::Clue, email, id, text};

/// Some of an organization's rows, oldest first.
#[derive(Clone, Copy)]
pub enum Stretch<'a> {
    Page { skipped: u64, size: u64 },
    After { id: Uuid, size: u64 },
    Among(&'a [Uuid]),
}

/// A placeholder is nobody yet, so a directory creates them as it would any new user.
fn within<M: Row>(organization_id: Uuid) -> Select<M::Entity> {
    let select = M::select().filter(M::column("organization_id").eq(organization_id));
    if M::KIND == Kind::User { select.filter(Expr::cust("NOT is_placeholder")) } else { select }
}

pub async fn rows<M: Row>(db: &Db, organization_id: Uuid, stretch: Stretch<'_>) -> Result<Vec<M>> {
    let (key, select) = (M::column("id"), within::<M>(organization_id));
    match stretch {
        Stretch::Page { skipped, size } => db.all(select.order_by_asc(key).offset(skipped).limit(size)).await,
        Stretch::After { id, size } => db.all(select.filter(key.gt(id)).order_by_asc(key).limit(size)).await,
        Stretch::Among(ids) => {
            // By id alone, or a planner might walk the organization.
            let mut rows = super::row::by_ids::<M>(db, ids).await?;
            rows.retain(|row| {
                row.organization_id() == organization_id
                    && !(M::KIND == Kind::User && row.read("is_placeholder"))
            });
            rows.sort_by_key(Row::key);
            Ok(rows)
        }
    }
}

pub async fn count<M: Row>(db: &Db, organization_id: Uuid) -> Result<usize> {
    let query = within::<M>(organization_id).select_only().expr(Expr::cust("count(*)")).into_query();
    Ok(db.select::<i64>(&query).await?.pop().unwrap_or(0) as usize)
}

/// Every user or access profile that the clue fits, and perhaps others.
pub async fn candidates<M: Row>(db: &Db, organization_id: Uuid, clue: &Clue) -> Result<Vec<Uuid>> {
    let by = |column, value: String| {
        let select = M::select().filter(M::column("organization_id").eq(organization_id));
        db.ids(select.filter(M::column(column).eq(value)), M::column("id"))
    };
    match clue {
        Clue::Id(id) => Ok(Vec::from_iter(M::KIND.read(id))),
        Clue::ExternalId(id) if id::could_be_external(id) => by("external_id", id.clone()).await,
        Clue::ExternalId(_) => Ok(Vec::new()),
        Clue::Name(name) if name.contains(char::is_control) => Ok(Vec::new()),
        Clue::Name(name) if M::KIND == AccessProfile::KIND => by("name_key", text::key(name)).await,
        Clue::Name(name) => {
            let sql = "SELECT user_id FROM directory_keys WHERE organization_id = $1 AND key = $2
                       UNION ALL SELECT id FROM users WHERE organization_id = $1 AND email_key = $2
                       UNION ALL SELECT id FROM users WHERE organization_id = $1 AND email_key = $3";
            db.query(sql, [organization_id.into(), text::key(name).into(), email::key(name).into()]).await
        }
    }
}

pub async fn entries(db: &Db, user_ids: &[Uuid]) -> Result<Vec<DirectoryEntry>> {
    if user_ids.is_empty() {
        return Ok(Vec::new());
    }
    db.all(directory_entry::Entity::find().filter(db.any_of(directory_entry::Column::Id, user_ids))).await
}

pub async fn set_keys(tx: &Tx, user: &User, keys: impl IntoIterator<Item = String>) -> Result<()> {
    tx.execute("DELETE FROM directory_keys WHERE user_id = $1", [user.id.into()]).await?;
    for key in keys {
        let sql = "INSERT INTO directory_keys (organization_id, key, user_id) VALUES ($1, $2, $3)";
        tx.execute(sql, [user.organization_id.into(), key.into(), user.id.into()]).await?;
    }
    Ok(())
}

/// Takes the user's block from the directory. Returns whether it had one.
pub async fn disown_block(tx: &Tx, user_id: Uuid) -> Result<bool> {
    let sql = "UPDATE directory_entries SET has_blocked = false WHERE id = $1 AND has_blocked RETURNING 1";
    tx.finds(sql, [user_id.into()]).await
}

/// The organization's two longest-standing active admins.
pub async fn senior_admins(db: &Db, organization_id: Uuid) -> Result<Vec<Uuid>> {
    let select = user::Entity::find()
        .filter(user::Column::OrganizationId.eq(organization_id))
        .filter(Expr::cust("role <> 'USER' AND state = 'ACTIVE' AND NOT is_placeholder"));
    db.ids(select.order_by_asc(user::Column::Id).limit(2), user::Column::Id).await
}

/// Up to `most` of a group's members, in order.
pub async fn members(db: &Db, group_id: Uuid, most: usize) -> Result<Vec<Uuid>> {
    let sql = "SELECT user_id FROM access_profile_users l WHERE access_profile_id = $1
               AND NOT (SELECT is_placeholder FROM users WHERE id = l.user_id) ORDER BY user_id LIMIT $2";
    db.query(sql, [group_id.into(), (most as i64).into()]).await
}

/// Pairs of a group and one of these users.
pub async fn memberships_of(db: &Db, user_ids: &[Uuid]) -> Result<Vec<(Uuid, Uuid)>> {
    db.query(
        "SELECT access_profile_id, user_id FROM access_profile_users WHERE user_id = ANY($1)",
        [id_list(user_ids)],
    )
    .await
}
