//! What a request asks to change, as steps that each have one target. A whole resource is steps too.

use scim_v2::filter::PatchPath;
use serde_json::Value;

use super::{
    failure::{Failure, Outcome},
    filter::Filter,
    schema::{Attribute, Form, Kind, Meaning, Target, field},
};

const MOST_OPERATIONS: usize = 1000;
const LONGEST_PATH: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Add,
    Replace,
    Remove,
}

pub struct Step {
    pub verb: Verb,
    pub attribute: Attribute,
    /// Which of its items.
    pub filter: Option<Filter>,
    pub part: Option<Attribute>,
    /// Of the target's form. For a removal, null or the items to remove.
    pub value: Value,
}

/// None for an attribute that is accepted and ignored.
fn step(kind: &Kind, verb: Verb, path: &str, value: &Value) -> Outcome<Option<Step>> {
    let unknown = || Failure::bad("invalidPath", format!("A {} has no `{path:.200}`.", kind.name));
    let parsed = Some(path).filter(|path| path.len() <= LONGEST_PATH).and_then(|path| path.parse().ok());
    let (attribute, filter) = match parsed.ok_or_else(unknown)? {
        PatchPath::Attr(attribute) => (attribute, None),
        PatchPath::Value(path) if path.attr.sub_attr.is_none() => {
            (scim_v2::filter::AttrPath { sub_attr: path.sub_attr, ..path.attr }, Some(path.filter))
        }
        PatchPath::Value(_) => return Err(unknown()),
    };
    let Target(attribute, part) = match kind.meaning(&attribute) {
        Meaning::Kept(target) => target,
        Meaning::Ignored => return Ok(None),
        Meaning::Unknown => return Err(unknown()),
    };
    let shape = match (part, attribute.1, &filter) {
        _ if attribute.is_read_only() => {
            return Err(Failure::bad("mutability", format!("`{}` cannot be changed.", attribute.0)));
        }
        (None, Form::List(parts), Some(_)) => Attribute(attribute.0, Form::Record(parts)),
        (_, Form::List(_), _) | (.., None) => part.unwrap_or(attribute),
        _ => return Err(unknown()),
    };
    let filter = filter.map(|filter| Filter::on_items(attribute, filter)?.within_limits()).transpose()?;
    let is_moot = verb == Verb::Remove && !matches!(shape.1, Form::List(_));
    let value = if is_moot { Value::Null } else { shape.tidy(value)? };
    Ok(Some(Step { verb, attribute, filter, part, value }))
}

/// For an object whose keys are paths. A whole resource may hold anything else as well.
fn steps_of_object(kind: &Kind, verb: Verb, object: &Value, is_whole: bool) -> Outcome<Vec<Step>> {
    let object = object.as_object().filter(|object| (1..=MOST_OPERATIONS).contains(&object.len()));
    let scim_type = if is_whole { "invalidSyntax" } else { "invalidValue" };
    let object =
        object.ok_or_else(|| Failure::bad(scim_type, "Send an object of attributes, at most 1,000."))?;
    let mut steps = Vec::new();
    for (path, value) in object {
        if path.eq_ignore_ascii_case(&kind.urn()) {
            steps.extend(steps_of_object(kind, verb, value, is_whole)?);
        } else if !["id", "meta", "schemas"].iter().any(|name| path.eq_ignore_ascii_case(name)) {
            match step(kind, verb, path, value) {
                Err(failure) if is_whole && failure.is("invalidPath") => {}
                step => steps.extend(step?),
            }
        }
    }
    Ok(steps)
}

/// For POST and PUT.
pub fn of_resource(kind: &Kind, body: &Value) -> Outcome<Vec<Step>> {
    let has_schema = |schemas: &Vec<Value>| {
        schemas.iter().flat_map(Value::as_str).any(|urn| urn.eq_ignore_ascii_case(&kind.urn()))
    };
    if !field(body, "schemas").and_then(Value::as_array).is_some_and(has_schema) {
        return Err(Failure::bad(
            "invalidSyntax",
            format!("Send an object whose `schemas` has {}.", kind.urn()),
        ));
    }
    steps_of_object(kind, Verb::Replace, body, true)
}

pub fn of_patch(kind: &Kind, id: &str, body: &Value) -> Outcome<Vec<Step>> {
    let operations =
        field(body, "Operations").and_then(Value::as_array).filter(|operations| !operations.is_empty());
    let operations = operations
        .ok_or_else(|| Failure::bad("invalidSyntax", "`Operations` must be a list of operations."))?;
    let mut steps = Vec::new();
    for (index, operation) in operations.iter().enumerate() {
        let verb = match field(operation, "op").and_then(Value::as_str).map(str::to_lowercase).as_deref() {
            Some("add") => Verb::Add,
            Some("replace") => Verb::Replace,
            Some("remove") => Verb::Remove,
            _ => return Err(Failure::bad("invalidSyntax", "Each `op` must be add, replace or remove.")),
        };
        let value = field(operation, "value").or(Some(&Value::Null).filter(|_| verb == Verb::Remove));
        let value =
            value.ok_or_else(|| Failure::bad("invalidValue", "To add or replace, give a `value`."))?;
        match field(operation, "path").filter(|path| !path.is_null() && *path != "") {
            Some(Value::String(path)) if path.eq_ignore_ascii_case("groups") => {
                return Err(Failure::bad(
                    "mutability",
                    "`groups` cannot be changed. Patch the group's `members`.",
                ));
            }
            Some(Value::String(path)) => steps.extend(step(kind, verb, path, value)?),
            Some(_) => return Err(Failure::bad("invalidPath", "`path` must be a string.")),
            None if verb == Verb::Remove => {
                return Err(Failure::bad("noTarget", "To remove, give a `path`."));
            }
            None if field(value, "id").is_some_and(|given| given != id) => {
                return Err(Failure::bad("mutability", "`id` cannot be changed."));
            }
            None => steps.extend(steps_of_object(kind, verb, value, false)?),
        }
        if steps.len().max(index + 1) > MOST_OPERATIONS {
            return Err(Failure::bad("tooMany", format!("A patch makes at most {MOST_OPERATIONS} changes.")));
        }
    }
    Ok(steps)
}
