//! Registration: what an organization sees of open projects, and who sees periods and requests.

pub mod periods;
pub mod requests;

use std::sync::Arc;

use uuid::Uuid;

use super::{
    Guarded, Seen, Unpaged, View,
    loaders::{Batched, Source, grouped},
    view::Sight,
};
use crate::{
    domain::{
        Result,
        caller::Caller,
        enums::{Action, RequestStatus, Resource},
        search::Search,
    },
    store::{
        entities::{Participant, Project, RegistrationPeriod, RegistrationRequest, User},
        registration as store,
    },
};

struct OpenPeriods(Vec<Arc<RegistrationPeriod>>);

impl Batched for OpenPeriods {
    async fn fetch(source: &Source, project_ids: &[Uuid]) -> Result<Vec<(Uuid, Self)>> {
        let periods = store::open_periods(&source.db, project_ids, source.now).await?;
        Ok(grouped(periods.into_iter().map(|period| (period.project_id, Arc::new(period))), Self))
    }
}

/// The periods of a project that the caller has sent a request to.
struct Asked(Vec<Uuid>);

impl Batched for Asked {
    async fn fetch(source: &Source, project_ids: &[Uuid]) -> Result<Vec<(Uuid, Self)>> {
        Ok(grouped(store::asked_periods(&source.db, source.caller()?.user_id, project_ids).await?, Self))
    }
}

fn may_browse(caller: &Caller, organization_id: Uuid) -> bool {
    caller.person().is_ok() && caller.sees_organization(organization_id)
}

pub(super) async fn shows_card(view: &View, caller: &Caller, project: &Project) -> Result<bool> {
    Ok(project.has_registration
        && may_browse(caller, project.organization_id)
        && (view.load::<OpenPeriods>(project.id).await?.is_some()
            || view.load::<Asked>(project.id).await?.is_some()))
}

/// The project's admins see all of its registration, and anyone else what concerns them.
async fn sight(view: &View, project_id: Uuid, concerns_caller: bool) -> Result<Sight> {
    if !concerns_caller && !view.reads(project_id, Resource::Registration).await? {
        return Ok(Sight::Hidden);
    }
    Ok(if view.has_registration(project_id).await? { Sight::Visible } else { Sight::SwitchedOff })
}

pub(super) async fn period_sight(view: &View, caller: &Caller, period: &RegistrationPeriod) -> Result<Sight> {
    let concerns_caller = may_browse(caller, period.organization_id)
        && (period.is_open_at(view.now())
            || view
                .load::<Asked>(period.project_id)
                .await?
                .is_some_and(|asked| asked.0.contains(&period.id)));
    sight(view, period.project_id, concerns_caller).await
}

impl Guarded for RegistrationRequest {
    async fn sight(&self, view: &View, caller: &Caller) -> Result<Sight> {
        sight(view, self.project_id, caller.pinned.is_none() && caller.user_id == self.requester_id).await
    }
}

pub fn open_projects(view: &View, search: Option<String>) -> Result<Unpaged<Project>> {
    let caller = view.caller()?.person()?;
    Ok(view.list(store::open_projects(caller, &Search::parse(search.as_deref())?, view.now())))
}

pub async fn open_periods(project: &Seen<Project>) -> Result<Vec<Seen<RegistrationPeriod>>> {
    let view = project.detail(&project.view)?;
    let is_shown = project.has_registration
        && (may_browse(view.caller()?, project.organization_id)
            || view.reads(project.id, Resource::Registration).await?);
    let periods = view.follow_optional::<OpenPeriods>(is_shown.then_some(project.id)).await?;
    Ok(periods.iter().flat_map(|periods| &periods.0).map(|period| view.show(period.clone())).collect())
}

pub fn own_requests(
    view: &View,
    statuses: Option<Vec<RequestStatus>>,
) -> Result<Unpaged<RegistrationRequest>> {
    Ok(view.list(store::own_requests(view.caller()?.person()?, &statuses.unwrap_or_default())))
}

pub async fn requests_to(
    project: &Seen<Project>,
    search: Option<String>,
    statuses: Option<Vec<RequestStatus>>,
) -> Result<Unpaged<RegistrationRequest>> {
    let permit = project.view.permit(project.id, Resource::Registration, Action::Read).await?;
    let words = Search::parse(search.as_deref())?;
    Ok(project.view.list(store::requests_to_project(&permit, &words, &statuses.unwrap_or_default())))
}

pub async fn project(request: &Seen<RegistrationRequest>) -> Result<Seen<Project>> {
    request.view.follow(request.project_id).await
}

pub async fn period(request: &Seen<RegistrationRequest>) -> Result<Seen<RegistrationPeriod>> {
    request.view.follow(request.period_id).await
}

pub async fn requester(request: &Seen<RegistrationRequest>) -> Result<Option<Seen<User>>> {
    request.view.follow_optional(Some(request.requester_id)).await
}

pub async fn participant(request: &Seen<RegistrationRequest>) -> Result<Option<Seen<Participant>>> {
    request.view.find_id(request.participant_id).await
}
