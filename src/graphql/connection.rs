//! Relay connections, for every list.

use std::borrow::Cow;

use async_graphql::{Context, Object, OutputType, SimpleObject, TypeName};

use super::answer::Answer;
use crate::{
    app::{Listing, Seen, Unpaged},
    domain::Result,
    store::{
        order::OrderOf,
        page::{Listed, Paging},
    },
};

pub struct Connection<M>(Listing<M>);
pub type Page<M> = Answer<Connection<M>>;

/// The four Relay arguments: `first`, `after`, `last` and `before`.
pub type Arguments = (Option<i32>, Option<String>, Option<i32>, Option<String>);

pub fn page<M: Listed>(list: Result<Unpaged<M>>, (first, after, last, before): Arguments) -> Page<M> {
    list.and_then(|list| list.page(Paging { first, after, last, before })).map(Connection).into()
}

pub fn sorted_page<M: Listed>(
    list: Result<Unpaged<M>>,
    order: Option<impl OrderOf<M>>,
    arguments: Arguments,
) -> Page<M> {
    page(list.map(|list| list.sorted(order)), arguments)
}

impl<M: Listed> TypeName for Connection<M>
where
    Seen<M>: OutputType,
{
    fn type_name() -> Cow<'static, str> {
        format!("{}Connection", Seen::<M>::type_name()).into()
    }
}

/// A page of a list, newest first unless `orderBy` says otherwise. It holds 20 items unless `first` or `last` asks for up to 100.
#[Object(name_type)]
impl<M: Listed> Connection<M>
where
    Seen<M>: OutputType,
{
    /// The items, each with its cursor.
    async fn edges(&self) -> Result<Vec<Edge<M>>> {
        let mut edges = Vec::new();
        for (index, row) in self.0.rows().await?.iter().enumerate() {
            edges.push(Edge(row.clone(), self.0.cursor(index).await?.unwrap_or_default()));
        }
        Ok(edges)
    }

    /// The items alone.
    async fn nodes(&self) -> Result<&[Seen<M>]> {
        self.0.rows().await
    }

    /// Where this page lies in the list.
    async fn page_info(&self, context: &Context<'_>) -> Result<PageInfo> {
        let is_asked = |field| context.look_ahead().field(field).exists();
        let rows = self.0.rows().await?;
        Ok(PageInfo {
            has_next_page: is_asked("hasNextPage") && self.0.continues(false).await?,
            has_previous_page: is_asked("hasPreviousPage") && self.0.continues(true).await?,
            start_cursor: self.0.cursor(0).await?,
            end_cursor: self.0.cursor(rows.len().saturating_sub(1)).await?,
        })
    }

    /// How many items the whole list holds, after its filter.
    async fn total_count(&self) -> Result<i64> {
        self.0.total().await
    }
}

pub struct Edge<M>(Seen<M>, String);

impl<M: Listed> TypeName for Edge<M>
where
    Seen<M>: OutputType,
{
    fn type_name() -> Cow<'static, str> {
        format!("{}Edge", Seen::<M>::type_name()).into()
    }
}

/// An item with its place in a list.
#[Object(name_type)]
impl<M: Listed> Edge<M>
where
    Seen<M>: OutputType,
{
    /// For `after` and `before`. It stays good when items come and go, this one included.
    fn cursor(&self) -> &str {
        &self.1
    }

    /// The item.
    fn node(&self) -> &Seen<M> {
        &self.0
    }
}

/// Where a page lies in its list.
#[derive(SimpleObject)]
pub struct PageInfo {
    /// Whether more items follow.
    has_next_page: bool,
    /// Whether other items precede.
    has_previous_page: bool,
    /// The first item's cursor. Null on an empty page.
    start_cursor: Option<String>,
    /// The last item's cursor. Null on an empty page.
    end_cursor: Option<String>,
}
