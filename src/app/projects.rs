//! Projects: their cards, their options, and their beginning and end.

use async_graphql::{ID, InputObject, MaybeUndefined};

use super::{
    Guarded, Seen, Unpaged, View,
    input::{IdInput, optional_id},
    registration,
    users::placeholders,
    view::Sight,
    write::{BATCH, Cause, ProfileEdit, Write},
};
use crate::{
    domain::{
        Error, Kind, Result,
        caller::Caller,
        enums::{Action, ProjectOption, ProjectRole, Resource},
        search::{self, Search},
        text,
    },
    store::{
        self,
        entities::{Profile, Project, User},
    },
};

impl Guarded for Project {
    async fn sight(&self, view: &View, caller: &Caller) -> Result<Sight> {
        let sees_card = caller.is_admin_of(self.organization_id)
            || !view.standing(self.id).await?.holdings().is_empty()
            || registration::shows_card(view, caller, self).await?;
        Ok(sees_card.into())
    }
}

/// Which projects to list.
#[derive(InputObject, Default)]
pub struct ProjectFilter {
    /// Words that must each occur in the name.
    search: Option<String>,
    /// Left out: every organization that the caller administers.
    organization_id: Option<ID>,
}

pub fn list(view: &View, filter: ProjectFilter) -> Result<Unpaged<Project>> {
    let permit = view.caller()?.admin()?;
    let organization_id = optional_id(Kind::Organization, filter.organization_id.as_ref(), "organizationId")?;
    Ok(view.list(store::projects::list(permit, organization_id, &Search::parse(filter.search.as_deref())?)))
}

pub async fn options(project: &Seen<Project>) -> Result<Vec<ProjectOption>> {
    project.view.permit(project.id, Resource::Project, Action::Update).await?;
    Ok(project.has_registration.then_some(ProjectOption::Registration).into_iter().collect())
}

/// No more of each user may be shown than their id, email and names.
pub async fn invitable_users(project: &Seen<Project>, search: &str) -> Result<Vec<User>> {
    let permit = project.view.permit(project.id, Resource::Profile, Action::Create).await?;
    let words = Search::parse(Some(search))?;
    if words.is_vague() {
        return Err(Error::bad_input(
            "search",
            "must have at least three characters of a name or an email, or two Chinese, Japanese or Korean ones",
        ));
    }
    let (view, key) = (&project.view, format!("{} {words:?}", permit.organization_id()));
    Ok(view.once(key, store::users::invitable(view.db(), &permit, &words)).await?.to_vec())
}

/// A new project, in the caller's organization.
#[derive(InputObject)]
pub struct CreateProjectInput {
    /// It need not be unique.
    name: String,
    /// Shown to everyone who sees the project's card.
    description: Option<String>,
    /// The features to turn on.
    options: Option<Vec<ProjectOption>>,
}

pub async fn create(view: &View, input: CreateProjectInput) -> Result<Seen<Project>> {
    let mut write = Write::on_own_account(view, "createProject").await?;
    let Caller { user_id, organization_id, .. } = *write.caller()?.unpinned()?;
    let mut project = Project::new(organization_id, text::NAME.check(&input.name, "name")?, write.now);
    project.description = text::FREE_TEXT.optional(input.description, "description")?;
    project.has_registration = input.options.unwrap_or_default().contains(&ProjectOption::Registration);
    write.insert(&project).await?;
    let admin = Profile::new(organization_id, (user_id, project.id), ProjectRole::ProjectAdmin, write.now);
    write.save_profiles(vec![ProfileEdit::create(admin)], Cause::Consequence).await?;
    write.commit_and_show(project).await
}

/// A change to a project. A field left out stays as it is.
#[derive(InputObject)]
pub struct UpdateProjectInput {
    /// The project.
    id: ID,
    /// It need not be unique.
    name: MaybeUndefined<String>,
    /// Null clears it.
    description: MaybeUndefined<String>,
    /// Exactly the features that are to be on.
    options: Option<Vec<ProjectOption>>,
}

pub async fn update(view: &View, input: UpdateProjectInput) -> Result<Seen<Project>> {
    let (mut write, before) = Write::on::<Project>(view, "updateProject", &input.id, "id").await?;
    write.permit(before.id, Resource::Project, Action::Update).await?;
    let mut after = Project::clone(&before);
    text::NAME.replace(&mut after.name, input.name, "name")?;
    text::FREE_TEXT.patch(&mut after.description, input.description, "description")?;
    if let Some(options) = input.options {
        after.has_registration = options.contains(&ProjectOption::Registration);
    }
    after.search = search::searchable([&after.name]);
    write.update(&*before, &after).await?;
    write.commit_save(&before, after).await
}

pub async fn delete(view: &View, input: IdInput) -> Result<String> {
    let (mut write, project, sweeper) =
        placeholders::begin_deleting::<Project>(view, "deleteProject", &input.id).await?;
    write.permit(project.id, Resource::Project, Action::Delete).await?;
    loop {
        let profiles = store::profiles::some_of_project(write.tx(), project.id, BATCH as u64).await?;
        if profiles.is_empty() {
            break;
        }
        write.save_profiles(profiles.iter().map(ProfileEdit::delete).collect(), Cause::Consequence).await?;
        if let Some(sweeper) = sweeper {
            sweeper
                .sweep(&mut write, &Vec::from_iter(profiles.iter().map(|profile| profile.user_id)))
                .await?;
        }
    }
    write.delete(&*project).await?;
    write.commit().await?;
    Ok(Kind::Project.format(project.id))
}
