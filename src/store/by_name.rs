//! No index orders profiles by their users' names, so a short list is sorted whole. For a long one the
//! users are gone through by name until enough of its rows have turned up, as long as that is cheaper.

use sea_orm::{
    ColumnTrait, EntityTrait, Order, QueryFilter, QueryOrder, QueryResult, QuerySelect, QueryTrait, Value,
    sea_query::{Expr, ExprTrait, SelectStatement},
};
use uuid::Uuid;

use super::{db::Db, dialect, entities::user};
use crate::domain::Result;

/// Up to this many rows, sorting costs less than looking would.
const LONG_LIST: usize = 1000;
/// Passing this many users costs about as much as sorting one row.
const USERS_FOR_A_ROW: usize = 2;
const FIRST_STRETCH: usize = 500;
const GROWTH: usize = 4;

/// Where the profiles of a list with many users lie.
#[derive(Clone, Copy)]
pub struct Holders {
    pub project_id: Option<Uuid>,
}

pub struct Walk<'a> {
    pub list: &'a SelectStatement,
    pub holders: Holders,
    /// The least name and the greatest that the rows may have.
    pub names: [Option<&'a Value>; 2],
    pub ascends: bool,
}

impl Walk<'_> {
    /// `finish` gets the list with its users as `sorted`, and asks for the first `wanted` rows between
    /// the names. None if the list is better sorted whole.
    pub async fn find(
        &self,
        db: &Db,
        wanted: usize,
        finish: impl Fn(SelectStatement) -> SelectStatement,
    ) -> Result<Option<Vec<QueryResult>>> {
        let mut users = FIRST_STRETCH;
        while db.gives_more_than(self.list.clone(), LONG_LIST.max(users / USERS_FOR_A_ROW)).await? {
            let (mut source, beyond) = (self.list.clone(), self.name_beyond(db, users).await?);
            source.from_clear().from_as("users", "sorted");
            dialect::of(db).join_profiles_of_sorted(&mut source, self.holders.project_id);
            // A name's bearers go by their profiles' ids, so a stretch has all of them or none.
            source.and_where_option(beyond.as_ref().map(|beyond| {
                let name = Expr::col(("sorted", user::Column::SortName));
                if self.ascends { name.lt(beyond) } else { name.gt(beyond) }
            }));
            let rows = db.run(db.engine().build(&finish(source))).await?;
            if beyond.is_none() || rows.len() == wanted {
                return Ok(Some(rows));
            }
            users *= GROWTH;
        }
        Ok(None)
    }

    /// The name of the user who comes after this many.
    async fn name_beyond(&self, db: &Db, users: usize) -> Result<Option<String>> {
        let (name, [least, greatest]) = (user::Column::SortName, self.names);
        let next = (user::Entity::find().select_only().column(name))
            .apply_if(least, |next, least| next.filter(ColumnTrait::gte(&name, least.clone())))
            .apply_if(greatest, |next, greatest| next.filter(ColumnTrait::lte(&name, greatest.clone())))
            .order_by(name, if self.ascends { Order::Asc } else { Order::Desc })
            .offset(users as u64)
            .limit(1);
        Ok(db.select(&next.into_query()).await?.pop())
    }
}
