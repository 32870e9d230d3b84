//! A user as JSON, and what a step does to that.

use serde_json::{Value, json};

use super::{
    failure::{Failure, Outcome},
    patch::{Step, Verb},
    resource::{Resource, without_empties},
    schema::{Form, USER},
};
use crate::{
    app::directory::Person,
    domain::{Error, Kind, directory::Entry, text},
};

/// While a patch is applied. What may be stored is less.
const MOST_ITEMS: usize = 100;

pub fn show(base: &str, person: &Person) -> Resource {
    let id = Kind::User.format(person.user.id);
    Resource::new(base, (&USER, id), (person.user.created_at, person.updated_at), json!(person.entry))
}

fn merge(target: &mut Value, parts: &Value) {
    for (name, value) in parts.as_object().into_iter().flatten() {
        target[name] = value.clone();
    }
}

fn is_same(one: &Value, other: &Value, part: &str) -> bool {
    one[part].as_str().map(text::key) == other[part].as_str().map(text::key)
}

/// Returns the indexes of the items that it wrote.
fn apply_to_list(
    items: &mut Vec<Value>,
    Step { verb, filter, part, value, .. }: &Step,
) -> Outcome<Vec<usize>> {
    let given = value.as_array().map_or(&[][..], Vec::as_slice);
    if filter.is_none() && part.is_none() {
        match verb {
            Verb::Add => items.retain(|item| {
                !given.iter().any(|new| is_same(item, new, "value") && is_same(item, new, "type"))
            }),
            Verb::Remove if !value.is_null() => {
                items.retain(|item| !given.iter().any(|old| is_same(item, old, "value")))
            }
            _ => items.clear(),
        }
        let first = items.len();
        items.extend(given.iter().filter(|_| *verb != Verb::Remove).cloned());
        return Ok((first..items.len()).collect());
    }
    let is_meant = |item: &Value| filter.as_ref().is_none_or(|filter| filter.passes(item));
    if value.is_null() && part.is_none() {
        items.retain(|item| !is_meant(item));
        return Ok(Vec::new());
    } else if !value.is_null() && !items.iter().any(is_meant) {
        // Entra ID sets `emails[type eq "work"].value` whether or not there is such an item.
        let terms = filter.iter().flat_map(|filter| filter.terms());
        let item = Value::from_iter(terms.filter_map(|(name, _, value)| Some((name, value?.clone()))));
        if !is_meant(&item) {
            return Err(Failure::bad("noTarget", "No item fits the path's filter."));
        }
        items.push(item);
    }
    let meant = Vec::from_iter((0..items.len()).filter(|index| is_meant(&items[*index])));
    for index in &meant {
        merge(&mut items[*index], &part.map_or_else(|| value.clone(), |part| json!({part.0: value})));
    }
    Ok(meant)
}

fn apply(user: &mut Value, step: &Step) -> Outcome<()> {
    let target = &mut user[step.attribute.0];
    match (step.attribute.1, step.part) {
        (Form::List(_), _) => {
            let mut items = if let Value::Array(items) = target.take() { items } else { Vec::new() };
            let written = apply_to_list(&mut items, step)?;
            if items.len() > MOST_ITEMS {
                return Err(Failure::bad(
                    "invalidValue",
                    format!("`{}` has too many items.", step.attribute.0),
                ));
            } else if written.iter().any(|index| items[*index]["primary"] == true) {
                let others = items
                    .iter_mut()
                    .enumerate()
                    .filter(|(index, item)| !written.contains(index) && item["primary"] == true);
                others.for_each(|(_, item)| item["primary"] = json!(false));
            }
            *target = Value::Array(items);
        }
        (_, Some(part)) => target[part.0] = step.value.clone(),
        (Form::Record(_), _) if !step.value.is_null() => merge(target, &step.value),
        _ if step.verb == Verb::Remove && step.attribute.0 == "userName" => {
            return Err(Failure::bad("mutability", "`userName` cannot be removed."));
        }
        _ => *target = step.value.clone(),
    }
    Ok(())
}

pub fn patched(entry: &Entry, steps: &[Step]) -> Outcome<Entry> {
    let mut user = json!(entry);
    steps.iter().try_for_each(|step| apply(&mut user, step))?;
    let mut entry: Entry = serde_json::from_value(without_empties(user)).map_err(Error::internal)?;
    entry.emails.retain(|email| !text::is_blank(&email.value));
    if entry.emails.is_empty()
        && !entry.user_name.contains('@')
        && steps.iter().any(|step| step.verb == Verb::Remove)
    {
        return Err(Failure::bad(
            "mutability",
            "`emails` cannot be removed, since `userName` is no email address.",
        ));
    }
    Ok(entry)
}

/// Left out, the state stays as it is, and so does an external id that an application set.
pub fn replaced(before: Option<&Person>, steps: &[Step]) -> Outcome<Entry> {
    let kept = before.filter(|person| !person.has_directorys_external_id);
    let start = Entry {
        active: Some(before.is_none_or(|person| person.user.is_active())),
        external_id: kept.and_then(|person| person.entry.external_id.clone()),
        ..Entry::default()
    };
    patched(&start, steps)
}
