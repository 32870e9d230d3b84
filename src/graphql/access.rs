//! What a caller may do.

use async_graphql::{Context, ID, Object, SimpleObject};

use super::{answer::Answer, view};
use crate::{
    app::{
        Seen,
        access::{self, Access},
    },
    domain::{
        Timestamp,
        enums::{AccessReason, Action, ProjectRole, Resource},
        standing::Decision,
    },
    store::entities::Profile,
};

/// What the caller may do in a project, for showing and hiding controls.
#[Object(name = "Access")]
impl Seen<Access> {
    /// The one profile that this request works through. Null when none is active.
    async fn profile(&self) -> Answer<Seen<Profile>> {
        access::acting_profile(self).await.into()
    }

    /// That profile's role.
    fn role(&self) -> Option<ProjectRole> {
        self.role
    }

    /// Each resource on which something is allowed.
    fn permissions(&self) -> Vec<Permission> {
        self.permissions.iter().cloned().map(|(resource, actions)| Permission { resource, actions }).collect()
    }
}

/// The actions that are allowed on one resource.
#[derive(SimpleObject)]
pub struct Permission {
    /// The resource.
    resource: Resource,
    /// What may be done to it.
    actions: Vec<Action>,
}

/// Whether something may be done now, and why.
#[Object(name = "AccessDecision")]
impl Seen<Decision> {
    /// The answer.
    fn allowed(&self) -> bool {
        self.reason == AccessReason::Granted
    }

    /// Why.
    fn reason(&self) -> AccessReason {
        self.reason
    }

    /// The profile that the reason is about.
    async fn profile(&self) -> Answer<Seen<Profile>> {
        access::decided_profile(self).await.into()
    }

    /// The first instant at which time alone may change this answer. Null: never.
    fn valid_until(&self) -> Option<Timestamp> {
        self.valid_until
    }
}

#[derive(Default)]
pub struct AccessQuery;

#[Object]
impl AccessQuery {
    /// May the caller do this now? With `userId`, may that user: a question for an admin or the project's admin.
    async fn check_access(
        &self,
        context: &Context<'_>,
        project_id: ID,
        resource: Resource,
        action: Action,
        user_id: Option<ID>,
    ) -> Answer<Seen<Decision>> {
        access::check(view(context), &project_id, (resource, action), user_id.as_ref().map(|id| id.as_str()))
            .await
            .into()
    }
}
