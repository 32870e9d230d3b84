//! The guard on everything inside a project, and the questions that it answers for clients.

use std::sync::Arc;

use sea_orm::Iterable;
use uuid::Uuid;

use super::{
    Seen, View, application_roles, checks,
    loaders::{Batched, Source, grouped},
};
use crate::{
    domain::{
        Error, Kind, Result,
        enums::{Action, Origin, ProjectRole, Resource},
        matrix,
        standing::{Decision, Holding, Need, Permit, Standing},
    },
    store::{
        entities::{Profile, Project},
        profiles::holdings,
    },
};

/// The caller's standing in each project that these profiles of theirs are in.
pub(super) fn standings(source: &Source, held: Vec<Holding>) -> Result<Vec<(Uuid, Standing)>> {
    let (caller, by_project) =
        (source.caller()?, held.into_iter().map(|holding| (holding.project_id, holding)));
    Ok(grouped(by_project, |held| Standing::of_caller(held, caller, source.now)))
}

impl Batched for Standing {
    async fn fetch(source: &Source, project_ids: &[Uuid]) -> Result<Vec<(Uuid, Self)>> {
        standings(source, holdings::in_projects(&source.db, source.caller()?.user_id, project_ids).await?)
    }
}

impl View {
    pub(super) async fn standing(&self, project_id: Uuid) -> Result<Arc<Standing>> {
        Ok(self.load(project_id).await?.unwrap_or_default())
    }

    pub(super) async fn has_registration(&self, project_id: Uuid) -> Result<bool> {
        Ok(self.load::<Project>(project_id).await?.is_some_and(|project| project.has_registration))
    }

    async fn need(&self, project_id: Uuid, resource: Resource, action: Action) -> Result<Need> {
        let has_registration =
            matrix::needs_registration(resource) && self.has_registration(project_id).await?;
        Ok(Need { resource, action, has_registration })
    }

    pub(super) async fn permit(
        &self,
        project_id: Uuid,
        resource: Resource,
        action: Action,
    ) -> Result<Permit> {
        self.caller()?.user()?;
        let need = self.need(project_id, resource, action).await?;
        let standing = self.standing(project_id).await?;
        if standing.lacks_role_for(need)
            && !standing
                .holdings()
                .iter()
                .any(|held| held.terms.origin == Origin::Support && held.is_active(self.now()))
            && self.caller()?.admin().is_ok()
        {
            return Err(Error::forbidden(
                "A global role opens no project. Open a support profile with `createSupportProfile`, which lasts an hour.",
            ));
        }
        standing.permit(need)
    }

    /// As [`Self::permit`], for what a service with the scope may do too.
    pub(super) async fn permit_or_service(
        &self,
        project_id: Uuid,
        resource: Resource,
        action: Action,
    ) -> Result<Permit> {
        if !self.caller()?.is_service() {
            return self.permit(project_id, resource, action).await;
        }
        let organization_id = Box::pin(self.follow::<Project>(project_id)).await?.organization_id;
        Permit::for_service(self.caller()?, (organization_id, project_id), action)
    }

    /// Whether the caller's role reads the resource, whatever the project's options.
    pub(super) async fn reads(&self, project_id: Uuid, resource: Resource) -> Result<bool> {
        Ok(self.standing(project_id).await?.reads(resource))
    }
}

pub async fn check(
    view: &View,
    project_id: &str,
    (resource, action): (Resource, Action),
    user_id: Option<&str>,
) -> Result<Seen<Decision>> {
    let caller = view.caller()?;
    if caller.is_service() || (user_id.is_some() && caller.admin().is_ok()) {
        return Box::pin(checks::of_matrix(view, project_id, (resource, action), user_id)).await;
    }
    let project_id = Kind::Project.read(project_id).unwrap_or_default();
    let standing = match user_id.map(|id| Kind::User.read(id).unwrap_or_default()) {
        Some(user_id) if user_id != caller.user_id => {
            Box::pin(standing_of(view, user_id, project_id)).await?
        }
        _ => view.standing(project_id).await?,
    };
    Ok(view.show(standing.decide(view.need(project_id, resource, action).await?)))
}

async fn standing_of(view: &View, user_id: Uuid, project_id: Uuid) -> Result<Arc<Standing>> {
    let Some(project) = view.find_id::<Project>(Some(project_id)).await? else { return Ok(Arc::default()) };
    if !view.caller()?.is_admin_of(project.organization_id)
        && !view.reads(project_id, Resource::Profile).await?
    {
        return Err(Error::forbidden(
            "Only an admin or this project's admin may ask about others. Leave out `userId`.",
        ));
    }
    Ok(Arc::new(Standing::of_user(
        holdings::in_projects(view.db(), user_id, &[project_id]).await?,
        view.now(),
    )))
}

pub async fn decided_profile(decision: &Seen<Decision>) -> Result<Option<Seen<Profile>>> {
    decision.view.follow_optional(decision.profile_id).await
}

/// What the caller may do in a project.
pub struct Access {
    project_id: Uuid,
    profile_id: Option<Uuid>,
    pub role: Option<ProjectRole>,
    pub permissions: Vec<(Resource, Vec<Action>)>,
}

pub async fn in_project(project: &Seen<Project>) -> Result<Seen<Access>> {
    let standing = project.view.standing(project.detail(project.id)?).await?;
    let allowed = |resource| {
        let need = |action| Need { resource, action, has_registration: project.has_registration };
        let actions: Vec<_> = Action::iter().filter(|action| standing.allows(need(*action))).collect();
        (!actions.is_empty()).then_some((resource, actions))
    };
    let acting = standing.acting();
    Ok(project.view.show(Access {
        project_id: project.id,
        profile_id: acting.map(|holding| holding.id),
        role: acting.map(|holding| holding.terms.role),
        permissions: Resource::iter().filter_map(allowed).collect(),
    }))
}

pub async fn acting_profile(access: &Seen<Access>) -> Result<Option<Seen<Profile>>> {
    access.view.follow_optional(access.profile_id).await
}

pub async fn application_permissions(access: &Seen<Access>) -> Result<Vec<String>> {
    application_roles::permitted_by(&access.view, &*access.view.standing(access.project_id).await?).await
}
