//! Merges fields that share a response key, as the specification asks. The library would resolve
//! each by itself: a mutation would run twice, and two readings of one list would be zipped together.

use std::collections::HashMap;

use async_graphql::{
    Name, Positioned, Variables,
    parser::types::{
        Directive, ExecutableDocument, Field, InlineFragment, OperationDefinition, OperationType, Selection,
        SelectionSet, TypeCondition,
    },
    registry::{MetaTypeName, Registry},
};
use async_graphql_value::Value;

use super::{Rejection, values};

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

fn is_same_call(one: &Field, other: &Field) -> bool {
    one.name == other.name
        && one.arguments.len() == other.arguments.len()
        && one.arguments.iter().all(|(name, value)| other.get_argument(&name.node) == Some(value))
}

type Fields<'a> = Vec<&'a Positioned<Field>>;

pub struct Merger<'a> {
    pub registry: &'a Registry,
    pub document: &'a ExecutableDocument,
    pub variables: &'a Variables,
}

impl<'a> Merger<'a> {
    /// The operation with each response key once, and no directives or named fragments.
    pub fn operation(&self, operation: &'a OperationDefinition) -> Result<OperationDefinition, Rejection> {
        let set = self.set(values::root_type(operation.ty), &[&operation.selection_set.node])?;
        if operation.ty == OperationType::Subscription && set.items.len() != 1 {
            return Err(Rejection::invalid(
                "A subscription has exactly one root field. Subscribe once for each.",
            ));
        }
        Ok(OperationDefinition {
            ty: operation.ty,
            variable_definitions: operation.variable_definitions.clone(),
            directives: Vec::new(),
            selection_set: operation.selection_set.position_node(set),
        })
    }

    fn collect(&self, object: &str, set: &'a SelectionSet, fields: &mut Fields<'a>) {
        // The registry lacks only the introspection types, which have no interfaces.
        let applies =
            |condition: &str| self.registry.types.get(condition).is_none_or(|ty| ty.is_possible_type(object));
        for Positioned { node: selection, .. } in &set.items {
            if selection.directives().iter().any(|directive| excludes(&directive.node, self.variables)) {
                continue;
            }
            match (selection, fragment_of(self.document, selection)) {
                (Selection::Field(field), _) => fields.push(field),
                (_, Some((condition, set))) if condition.is_none_or(applies) => {
                    self.collect(object, set, fields)
                }
                _ => {}
            }
        }
    }

    fn set(&self, ty: &str, sets: &[&'a SelectionSet]) -> Result<SelectionSet, Rejection> {
        if let Some(objects) = self.registry.types.get(ty).and_then(|ty| ty.possible_types()) {
            let items = objects.iter().map(|object| Ok(fragment_on(object, self.set(object, sets)?)));
            return Ok(SelectionSet { items: items.collect::<Result<_, Rejection>>()? });
        }
        let (mut fields, mut groups, mut places) = (Vec::new(), Vec::<Fields>::new(), HashMap::new());
        sets.iter().for_each(|set| self.collect(ty, set, &mut fields));
        for field in fields {
            let place = *places.entry(&field.node.response_key().node).or_insert(groups.len());
            match groups.get_mut(place) {
                Some(group) => group.push(field),
                None => groups.push(vec![field]),
            }
        }
        Ok(SelectionSet {
            items: groups.iter().map(|group| self.field(ty, group)).collect::<Result<_, _>>()?,
        })
    }

    fn field(&self, parent: &str, group: &Fields<'a>) -> Result<Positioned<Selection>, Rejection> {
        let Positioned { node: first, pos } = group[0];
        if !group[1..].iter().all(|other| is_same_call(first, &other.node)) {
            let key = first.response_key();
            return Err(Rejection::invalid(format!(
                "Two different fields are both called {key}. Give one an alias."
            )));
        }
        let mut set = SelectionSet::default();
        if !first.selection_set.node.items.is_empty() {
            let meta =
                self.registry.types.get(parent).and_then(|parent| parent.field_by_name(&first.name.node));
            let sets: Vec<_> = group.iter().map(|field| &field.node.selection_set.node).collect();
            set = self.set(meta.map_or("", |meta| MetaTypeName::concrete_typename(&meta.ty)), &sets)?;
        }
        // A variable that was left out leaves its argument out.
        let is_given =
            |value: &Value| !matches!(value, Value::Variable(name) if !self.variables.contains_key(name));
        let field = Field {
            alias: first.alias.clone(),
            name: first.name.clone(),
            arguments: first.arguments.iter().filter(|(_, value)| is_given(&value.node)).cloned().collect(),
            directives: Vec::new(),
            selection_set: first.selection_set.position_node(set),
        };
        Ok(Positioned::new(Selection::Field(Positioned::new(field, *pos)), *pos))
    }
}

pub fn unplaced<T>(node: T) -> Positioned<T> {
    Positioned::new(node, Default::default())
}

fn fragment_on(object: &str, set: SelectionSet) -> Positioned<Selection> {
    unplaced(Selection::InlineFragment(unplaced(InlineFragment {
        type_condition: Some(unplaced(TypeCondition { on: unplaced(Name::new(object)) })),
        directives: Vec::new(),
        selection_set: unplaced(set),
    })))
}
