//! Sees in an operation what can be fetched with its authentication. A wrong guess costs only a statement.

use apollo_compiler::executable::Field;
use async_graphql::{InputType, Value};

use super::{
    plan::{Plan, Step},
    values::Variables,
};
use crate::app::{
    auth::Focus,
    checks::{Check, PermissionCheck},
};

fn check(field: &Field, variables: &Variables) -> Option<Check> {
    let value = |name| variables.fill_in(field.specified_argument_by_name(name)?);
    let text = |name| if let Value::String(text) = value(name)? { Some(text) } else { None };
    match field.name.as_str() {
        "checkPermission" => Some(
            PermissionCheck {
                permission: text("permission")?,
                project: text("project")?,
                user: text("user"),
            }
            .within(text("organization")),
        ),
        "checkAccess" => {
            let user_id = text("userId")?;
            let right = (InputType::parse(value("resource")).ok()?, InputType::parse(value("action")).ok()?);
            Some(Check::of_matrix(&text("projectId")?, right, Some(&user_id)))
        }
        _ => None,
    }
}

pub fn of(plan: &Plan, variables: &Variables) -> Focus {
    let first_check = plan
        .steps
        .iter()
        .find_map(|step| if let Step::Field(field, _) = step { check(field, variables) } else { None });
    first_check
        .map(|check| Focus::Check(Box::new(check)))
        .or(plan.project_id.map(Focus::Project))
        .unwrap_or_default()
}
