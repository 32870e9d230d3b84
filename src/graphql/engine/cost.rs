//! An operation's cost: one for each field that it may resolve, with page sizes multiplied through.

use async_graphql::{
    Value as Constant, Variables,
    parser::types::{ExecutableDocument, Field, OperationDefinition, Selection, SelectionSet},
    registry::{MetaTypeName, Registry},
};
use async_graphql_value::Value;
use uuid::Uuid;

use super::{merge, values};
use crate::{
    domain::{Error, Kind, Result},
    limits::Limits,
    store::page::page_size,
};

/// A connection, or a field of the root, takes statements of its own.
const STATEMENT: usize = 50;
/// What a list that is not paged is taken to hold.
const PLAIN_LIST: usize = 10;

struct Walk<'a> {
    registry: &'a Registry,
    document: &'a ExecutableDocument,
    variables: &'a Variables,
    left: usize,
    project_id: Option<Uuid>,
    bad_size: Option<Error>,
}

/// The library copies an argument for every time that it resolves the field.
fn weight(value: &Constant) -> usize {
    match value {
        Constant::List(items) => items.iter().map(|item| 1 + weight(item)).sum(),
        Constant::Object(fields) => fields.values().map(|field| 1 + weight(field)).sum(),
        Constant::String(text) => text.len() / 256,
        _ => 0,
    }
}

fn introspection_list(field: &str) -> usize {
    match field {
        "types" => 100,
        "fields" | "possibleTypes" => PLAIN_LIST,
        "args" | "inputFields" | "enumValues" | "interfaces" | "directives" => 2,
        _ => 1,
    }
}

impl Walk<'_> {
    fn spend(&mut self, cost: usize, times: usize) -> Option<()> {
        self.left = self.left.checked_sub(cost.checked_mul(times)?)?;
        Some(())
    }

    fn constant(&self, value: &Value) -> Constant {
        let variable = |name| Ok::<_, ()>(self.variables.get(&name).cloned().unwrap_or_default());
        value.clone().into_const_with(variable).unwrap_or_default()
    }

    /// `page` is the size of the page that these selections are on. `None` once the limit is passed.
    fn set(&mut self, ty: &str, set: &SelectionSet, times: usize, page: usize) -> Option<()> {
        set.items.iter().try_for_each(|selection| match &selection.node {
            Selection::Field(field) => self.field(ty, &field.node, times, page),
            other => {
                let (condition, set) = merge::fragment_of(self.document, other)?;
                self.set(condition.unwrap_or(ty), set, times, page)
            }
        })
    }

    fn field(&mut self, parent: &str, field: &Field, times: usize, page: usize) -> Option<()> {
        self.spend(1, times)?;
        let (mut own_page, mut bad_size) = (None, None);
        for (name, value) in &field.arguments {
            let value = self.constant(&value.node);
            self.spend(weight(&value), times)?;
            match (name.node.as_str(), value) {
                ("first" | "last", Constant::Number(size)) => {
                    match page_size(size.as_i64().and_then(|size| size.try_into().ok()), "first") {
                        Ok(size) => own_page = own_page.max(Some(size)),
                        Err(error) => bad_size = Some(error),
                    }
                }
                (_, Constant::String(id)) if self.project_id.is_none() => {
                    self.project_id = Kind::Project.read(&id)
                }
                _ => {}
            }
        }
        if field.selection_set.node.items.is_empty() {
            return Some(());
        }
        let (name, own_page) = (field.name.node.as_str(), own_page.or(page_size(None, "").ok())?.max(1));
        let meta = self.registry.types.get(parent).and_then(|parent| parent.field_by_name(name));
        let ty = meta.map_or("", |meta| MetaTypeName::concrete_typename(&meta.ty));
        if ty.ends_with("Connection") || matches!(parent, "Query" | "Mutation") {
            self.spend(STATEMENT, times)?;
        }
        let items = match meta {
            None => introspection_list(name),
            Some(meta) if !meta.ty.starts_with('[') => 1,
            Some(_) if parent.ends_with("Connection") => page,
            Some(meta) if meta.args.contains_key("first") => {
                // A connection refuses a wrong size by itself. This list would null a payload that is committed.
                self.bad_size = self.bad_size.take().or(bad_size);
                own_page
            }
            Some(_) => PLAIN_LIST,
        };
        self.set(ty, &field.selection_set.node, times.checked_mul(items)?, own_page)
    }
}

/// Also returns the first project id that it meets among the arguments.
pub fn check(
    registry: &Registry,
    limits: &Limits,
    document: &ExecutableDocument,
    operation: &OperationDefinition,
    variables: &Variables,
) -> Result<Option<Uuid>> {
    let mut walk =
        Walk { registry, document, variables, left: limits.max_cost, project_id: None, bad_size: None };
    let too_costly = || {
        Error::over_limit(
            "The operation costs too much, with its page sizes multiplied",
            "max-cost",
            limits.max_cost,
        )
    };
    walk.set(values::root_type(operation.ty), &operation.selection_set.node, 1, 1).ok_or_else(too_costly)?;
    walk.bad_size.map_or(Ok(walk.project_id), Err)
}
