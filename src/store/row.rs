//! What every stored thing with an id shares, so that loading, saving and auditing are written once.

use sea_orm::{
    ColumnTrait, EntityTrait, FromQueryResult, ModelTrait, QueryFilter, QueryResult, QueryTrait, Select,
    sea_query::ValueType,
};
use uuid::Uuid;

use super::{
    Db,
    page::{Listed, Position},
};
use crate::domain::{Kind, Result};

pub type Column<M> = <<M as ModelTrait>::Entity as EntityTrait>::Column;

pub trait Row: ModelTrait<Entity: EntityTrait<Model = Self>> + FromQueryResult + Sync + 'static {
    const KIND: Kind;

    /// What the audit trail compares. A column that is not listed never reaches it.
    fn facts(&self) -> Vec<Fact>;

    /// From a row that begins with the entity's columns.
    fn decode(row: &QueryResult) -> Result<Self> {
        Ok(Self::from_query_result(row, "")?)
    }

    /// The column must exist: callers name only those that the trait or a subtrait requires.
    fn column(name: &str) -> Column<Self> {
        name.parse().unwrap_or_else(|_| panic!("a {} has no column {name}", Self::KIND.noun()))
    }

    fn read<T: ValueType>(&self, column: &str) -> T {
        self.get(Self::column(column)).unwrap()
    }

    fn key(&self) -> Uuid {
        self.read("id")
    }

    fn organization_id(&self) -> Uuid {
        self.read("organization_id")
    }

    fn project_id(&self) -> Option<Uuid> {
        "project_id".parse().ok().map(|column| self.get(column).unwrap())
    }

    fn select() -> Select<Self::Entity> {
        Self::Entity::find()
    }
}

impl<M: Row> Listed for M {
    const CURSOR: Kind = M::KIND;

    fn from_row(row: &QueryResult) -> Result<Self> {
        M::decode(row)
    }

    fn position(&self) -> Position {
        Position { at: None, id: self.key() }
    }
}

/// One field of a row, as the audit trail shows it.
#[derive(Clone, Debug)]
pub struct Fact {
    pub field: &'static str,
    pub value: Option<String>,
    /// The trail says that it changed, but not from or to what.
    pub is_private: bool,
}

impl Fact {
    pub fn optional(field: &'static str, value: &Option<impl ToString>) -> Self {
        Self { field, value: value.as_ref().map(ToString::to_string), is_private: false }
    }

    pub fn text(field: &'static str, value: &impl ToString) -> Self {
        Self { field, value: Some(value.to_string()), is_private: false }
    }

    pub fn id(field: &'static str, kind: Kind, id: Option<Uuid>) -> Self {
        Self { field, value: id.map(|id| kind.format(id)), is_private: false }
    }

    pub fn private(self) -> Self {
        Self { is_private: true, ..self }
    }
}

pub async fn by_ids<M: Row>(db: &Db, ids: &[Uuid]) -> Result<Vec<M>> {
    let key = M::column("id");
    let wanted = match ids {
        [] => return Ok(Vec::new()),
        [id] => key.eq(*id),
        _ => db.any_of(key, ids),
    };
    db.select(&M::select().filter(wanted).into_query()).await?.iter().map(M::decode).collect()
}
