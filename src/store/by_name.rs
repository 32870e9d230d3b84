//! No index orders profiles by their users' names, so such a list is sorted whole. A long one is first
//! looked for among the next few users by name, where a page of it is likely to lie.

use sea_orm::{
    ColumnTrait, EntityTrait, Order, QueryFilter, QueryOrder, QuerySelect, QueryTrait, Value,
    sea_query::{Expr, ExprTrait},
};
use uuid::Uuid;

use super::{
    db::Db,
    entities::{profile, user},
};
use crate::domain::Result;

/// Up to this many rows, sorting costs less than looking would.
pub const LONG_LIST: usize = 1000;
/// For each row of the page, in the first attempt and in the last.
pub const USERS_FOR_A_ROW: [u64; 2] = [4, 64];

/// A run of users in the order of names.
pub struct Stretch {
    /// For profiles that are joined to their users as `sorted`.
    pub holds: Expr,
    pub is_last: bool,
}

/// Up to `most` users, from this name on. It has all of a name's bearers, or none.
pub async fn stretch(db: &Db, from: Option<Value>, ascends: bool, most: u64) -> Result<Stretch> {
    let name = user::Column::SortName;
    let next = (user::Entity::find().select_only().columns([user::Column::Id, name]))
        .apply_if(from, |next, from| {
            next.filter(if ascends { ColumnTrait::gte(&name, from) } else { ColumnTrait::lte(&name, from) })
        })
        .order_by(name, if ascends { Order::Asc } else { Order::Desc })
        .limit(most + 1);
    let users: Vec<(Uuid, String)> = db.select(&next.into_query()).await?;
    let mut holds = db.any_of(profile::Column::UserId, &Vec::from_iter(users.iter().map(|(id, _)| *id)));
    let beyond = users.get(most as usize);
    if let Some((_, beyond)) = beyond {
        let own = Expr::col(("sorted", name));
        holds = holds.and(if ascends { own.lt(beyond) } else { own.gt(beyond) });
    }
    Ok(Stretch { holds, is_last: beyond.is_none() })
}
