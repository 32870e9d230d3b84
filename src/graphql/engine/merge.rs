//! Merges root fields that share a response key, as the specification asks. The library would run
//! a mutation once for each time that it is written.

use async_graphql::{
    Positioned, Variables,
    parser::types::{
        Directive, ExecutableDocument, Field, OperationDefinition, OperationType, Selection, SelectionSet,
    },
};
use async_graphql_value::Value;

use super::Rejection;

/// A fragment's type condition and selections, whether it is inline or spread.
pub fn fragment_of<'a>(
    document: &'a ExecutableDocument,
    selection: &'a Selection,
) -> Option<(Option<&'a str>, &'a SelectionSet)> {
    let (condition, set) = match selection {
        Selection::Field(_) => return None,
        Selection::InlineFragment(fragment) => {
            (fragment.node.type_condition.as_ref(), &fragment.node.selection_set)
        }
        Selection::FragmentSpread(spread) => {
            let fragment = &document.fragments.get(&spread.node.fragment_name.node)?.node;
            (Some(&fragment.type_condition), &fragment.selection_set)
        }
    };
    Some((condition.map(|condition| condition.node.on.node.as_str()), &set.node))
}

fn excludes(directive: &Directive, variables: &Variables) -> bool {
    let is_true = match directive.get_argument("if").map(|value| &value.node) {
        Some(Value::Variable(name)) => variables.get(name) == Some(&true.into()),
        value => value == Some(&Value::Boolean(true)),
    };
    is_true == (directive.name.node == "skip")
}

fn collect(
    set: &SelectionSet,
    document: &ExecutableDocument,
    variables: &Variables,
    fields: &mut Vec<Positioned<Field>>,
) -> Result<(), Rejection> {
    let is_excluded = |selection: &Selection| {
        selection.directives().iter().any(|directive| excludes(&directive.node, variables))
    };
    for selection in
        set.items.iter().map(|selection| &selection.node).filter(|selection| !is_excluded(selection))
    {
        let Selection::Field(field) = selection else {
            fragment_of(document, selection)
                .map_or(Ok(()), |(_, set)| collect(set, document, variables, fields))?;
            continue;
        };
        let key = field.node.response_key();
        match fields.iter_mut().find(|known| known.node.response_key() == key) {
            Some(known) if is_same_call(&known.node, &field.node) => {
                known
                    .node
                    .selection_set
                    .node
                    .items
                    .extend(field.node.selection_set.node.items.iter().cloned());
            }
            Some(_) => {
                return Err(Rejection::invalid(format!(
                    "Two different fields are both called {key}. Give one an alias."
                )));
            }
            None => fields.push(field.clone()),
        }
    }
    Ok(())
}

fn is_same_call(one: &Field, other: &Field) -> bool {
    one.name == other.name
        && one.arguments.len() == other.arguments.len()
        && one.arguments.iter().all(|(name, value)| other.get_argument(&name.node) == Some(value))
}

pub fn root_fields(
    operation: &mut OperationDefinition,
    document: &ExecutableDocument,
    variables: &Variables,
) -> Result<(), Rejection> {
    let mut fields = Vec::new();
    collect(&operation.selection_set.node, document, variables, &mut fields)?;
    if operation.ty == OperationType::Subscription && fields.len() != 1 {
        return Err(Rejection::invalid(
            "A subscription has exactly one root field. Subscribe once for each.",
        ));
    }
    let selection = |field: Positioned<Field>| Positioned { pos: field.pos, node: Selection::Field(field) };
    operation.selection_set.node.items = fields.into_iter().map(selection).collect();
    Ok(())
}
