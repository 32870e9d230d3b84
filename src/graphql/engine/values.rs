//! Checks arguments and variables against their types. The library skips an argument that holds an
//! omitted variable, and finds a missing variable only once earlier mutations have run.

use async_graphql::{
    Pos, Positioned, ServerError, Variables,
    parser::types::{
        ExecutableDocument, OperationDefinition, OperationType, Selection, SelectionSet, VariableDefinition,
    },
    registry::{MetaType, MetaTypeName, Registry},
};
use async_graphql_value::Value;

use super::{Rejection, measure};
use crate::{
    domain::{Code, Error},
    limits::Limits,
};

pub fn root_type(kind: OperationType) -> &'static str {
    match kind {
        OperationType::Query => "Query",
        OperationType::Mutation => "Mutation",
        OperationType::Subscription => "Subscription",
    }
}

enum Fault {
    OverLimit(Error),
    /// The innermost field, and what is wrong with it.
    Wrong(String, String),
}

impl Fault {
    fn reject(self, code: Code, at: Pos) -> Rejection {
        match self {
            Self::OverLimit(error) => error.into(),
            Self::Wrong(field, problem) => {
                let mut error = ServerError::new(format!("`{field}` {problem}."), Some(at));
                error.extensions.get_or_insert_default().set("field", field);
                Rejection::of(code, [error])
            }
        }
    }
}

struct Checker<'a> {
    registry: &'a Registry,
    limits: &'a Limits,
    definitions: &'a [Positioned<VariableDefinition>],
    /// Whether values come from JSON, where an enum value is a string.
    is_json: bool,
}

impl Checker<'_> {
    fn value(&self, field: &str, ty: &str, value: &Value) -> Result<(), Fault> {
        let wrong = |problem: String| Err(Fault::Wrong(field.chars().take(100).collect(), problem));
        match (MetaTypeName::create(ty), value) {
            (expected, Value::Variable(name)) => {
                let Some(definition) = self.definitions.iter().find(|known| known.node.name.node == *name)
                else {
                    return Ok(());
                };
                let mut declared = definition.node.var_type.node.clone();
                declared.nullable &= definition
                    .node
                    .default_value
                    .as_ref()
                    .is_none_or(|value| value.node == async_graphql::Value::Null);
                if fits(expected, MetaTypeName::create(&declared.to_string())) {
                    Ok(())
                } else {
                    wrong(format!("takes {ty}, which ${name} is not. Declare it as {ty}"))
                }
            }
            (MetaTypeName::NonNull(ty), Value::Null) => {
                wrong(format!("is required. Give a value of type {ty}"))
            }
            (MetaTypeName::NonNull(ty), _) => self.value(field, ty, value),
            (_, Value::Null) => Ok(()),
            (MetaTypeName::List(_), Value::List(items)) if items.len() > self.limits.max_list_items => {
                let what = format!("`{field}` has too many items");
                Err(Fault::OverLimit(Error::over_limit(&what, "max-list-items", self.limits.max_list_items)))
            }
            (MetaTypeName::List(ty), Value::List(items)) => {
                items.iter().try_for_each(|item| self.value(field, ty, item))
            }
            (MetaTypeName::List(ty), _) => self.value(field, ty, value),
            (MetaTypeName::Named(ty), _) => match (self.registry.types.get(ty), value) {
                (Some(MetaType::InputObject { input_fields, .. }), Value::Object(given)) => {
                    if let Some(unknown) = given.keys().find(|name| !input_fields.contains_key(name.as_str()))
                    {
                        return Err(Fault::Wrong(
                            unknown.chars().take(100).collect(),
                            format!("is not a field of {ty}. Remove it"),
                        ));
                    }
                    input_fields.values().try_for_each(|input| {
                        self.value(
                            &input.name,
                            &input.ty,
                            given.get(input.name.as_str()).unwrap_or(&Value::Null),
                        )
                    })
                }
                (Some(MetaType::Enum { enum_values, .. }), value) => match value {
                    Value::Enum(name) if enum_values.contains_key(name.as_str()) => Ok(()),
                    Value::String(name) if self.is_json && enum_values.contains_key(name) => Ok(()),
                    _ => wrong(format!(
                        "must be one of {}",
                        enum_values.keys().cloned().collect::<Vec<_>>().join(", ")
                    )),
                },
                (Some(MetaType::InputObject { .. }), _) => wrong(format!("must be an object of type {ty}")),
                _ if is_scalar_of(ty, value) => Ok(()),
                _ => wrong(format!("must be of type {ty}")),
            },
        }
    }

    /// Unknown types, fields and arguments are left to the library's validation.
    fn selections(
        &self,
        document: &ExecutableDocument,
        ty: &str,
        set: &SelectionSet,
    ) -> Result<(), Rejection> {
        let reject = |at| move |fault: Fault| fault.reject(Code::ValidationFailed, at);
        for selection in &set.items {
            for (name, value) in
                selection.node.directives().iter().flat_map(|directive| &directive.node.arguments)
            {
                self.value(&name.node, "Boolean!", &value.node).map_err(reject(value.pos))?;
            }
            match &selection.node {
                Selection::Field(field) => {
                    let meta =
                        self.registry.types.get(ty).and_then(|ty| ty.field_by_name(&field.node.name.node));
                    let Some(meta) = meta else { continue };
                    for (name, value) in &field.node.arguments {
                        if let Some(argument) = meta.args.get(name.node.as_str()) {
                            self.value(&name.node, &argument.ty, &value.node).map_err(reject(value.pos))?;
                        }
                    }
                    self.selections(
                        document,
                        MetaTypeName::concrete_typename(&meta.ty),
                        &field.node.selection_set.node,
                    )?;
                }
                other => {
                    if let Some((condition, set)) = super::merge::fragment_of(document, other) {
                        self.selections(document, condition.unwrap_or(ty), set)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Whether a variable of the type `declared` may stand where `expected` is wanted.
fn fits(expected: MetaTypeName<'_>, declared: MetaTypeName<'_>) -> bool {
    use MetaTypeName::{List, Named, NonNull};
    match (expected, declared) {
        (NonNull(a), NonNull(b)) | (List(a), List(b)) => {
            fits(MetaTypeName::create(a), MetaTypeName::create(b))
        }
        (_, NonNull(b)) => fits(expected, MetaTypeName::create(b)),
        (Named(a), Named(b)) => a == b,
        _ => false,
    }
}

/// Times, days and files are checked by the use case, which can say more.
fn is_scalar_of(ty: &str, value: &Value) -> bool {
    match (ty, value) {
        ("Int", Value::Number(number)) => number.as_i64().is_some_and(|number| i32::try_from(number).is_ok()),
        ("ID", Value::Number(number)) => number.is_i64(),
        ("String" | "ID", Value::String(_)) | ("Boolean", Value::Boolean(_)) => true,
        ("Int" | "ID" | "String" | "Boolean", _) => false,
        _ => true,
    }
}

pub fn check_arguments(
    registry: &Registry,
    limits: &Limits,
    document: &ExecutableDocument,
) -> Result<(), Rejection> {
    document.operations.iter().try_for_each(|(_, operation)| {
        let OperationDefinition { ty, variable_definitions: definitions, selection_set, .. } =
            &operation.node;
        // The library panics on a default value whose type it does not know.
        for definition in definitions {
            let declared = definition.node.var_type.node.to_string();
            if !registry.types.contains_key(MetaTypeName::concrete_typename(&declared)) {
                return Err(Fault::Wrong(definition.node.name.to_string(), "has an unknown type".into())
                    .reject(Code::ValidationFailed, definition.pos));
            }
        }
        Checker { registry, limits, definitions, is_json: false }.selections(
            document,
            root_type(*ty),
            &selection_set.node,
        )
    })
}

/// A default lets a nullable variable stand where a value is required, but then it must not be null.
pub fn check_nulls(
    registry: &Registry,
    limits: &Limits,
    document: &ExecutableDocument,
    operation: &OperationDefinition,
    variables: &Variables,
) -> Result<(), Rejection> {
    let is_nulled = |definition: &VariableDefinition| {
        definition.default_value.is_some()
            && variables.get(&definition.name.node) == Some(&async_graphql::Value::Null)
    };
    let nulled = operation.variable_definitions.iter().filter(|definition| is_nulled(&definition.node));
    let without_default = |definition: &Positioned<VariableDefinition>| {
        definition.clone().map(|rest| VariableDefinition { default_value: None, ..rest })
    };
    let definitions: &[_] = &nulled.map(without_default).collect::<Vec<_>>();
    if definitions.is_empty() {
        return Ok(());
    }
    let checker = Checker { registry, limits, definitions, is_json: false };
    let problem =
        "holds a null where a value is required. Give a value, or leave the variable out for its default";
    (checker.selections(document, root_type(operation.ty), &operation.selection_set.node))
        .map_err(|_| Error::bad_input("variables", problem).into())
}

fn depth(value: &async_graphql::Value) -> usize {
    match value {
        async_graphql::Value::List(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
        async_graphql::Value::Object(fields) => 1 + fields.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}

/// The declared variables, with their defaults filled in.
pub fn coerce_variables(
    registry: &Registry,
    limits: &Limits,
    operation: &OperationDefinition,
    mut given: Variables,
) -> Result<Variables, Rejection> {
    if given.values().any(|value| depth(value) > limits.max_depth) {
        return Err(measure::too_deep(limits.max_depth).into());
    }
    let checker = Checker { registry, limits, definitions: &[], is_json: true };
    let mut variables = Variables::default();
    for Positioned { node: definition, pos } in &operation.variable_definitions {
        let name = &definition.name.node;
        let value =
            given.remove(name).or_else(|| definition.default_value.as_ref().map(|value| value.node.clone()));
        let checked = value.clone().unwrap_or_default().into_value();
        checker
            .value(name, &definition.var_type.node.to_string(), &checked)
            .map_err(|fault| fault.reject(Code::BadUserInput, *pos))?;
        variables.extend(value.map(|value| (name.clone(), value)));
    }
    Ok(variables)
}
