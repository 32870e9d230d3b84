//! A directory creates, changes, switches off and deletes users.

use super::{Directory, Person};
use crate::{
    app::{
        external_ids,
        users::{
            self, edit,
            follow::{self, Wishes},
            retire,
        },
        write::Write,
    },
    domain::{
        Code, Error, Kind, Result,
        directory::{Clue, Entry},
        email,
        enums::LifecycleState,
        id, text,
    },
    store::{
        self,
        directory::Stretch,
        entities::{DirectoryEntry, Project, ServiceAccount, User},
        row,
    },
};

const NAMED_PROJECTS: usize = 20;

/// The user as the entry has them. What it leaves as it was is not checked again.
async fn revised(write: &Write, before: &Person, entry: &Entry) -> Result<User> {
    entry.check()?;
    let mut user = before.user.clone();
    let (address, field) = entry.address();
    if address != before.entry.address().0 {
        user.email = email::check(address, field)?;
        user.email_key = email::key(&user.email);
    }
    user.first_name = text::NAME.optional(entry.name.given_name.clone(), "name.givenName")?;
    user.last_name = text::NAME.optional(entry.name.family_name.clone(), "name.familyName")?;
    let external_id = text::filled(entry.external_id.clone());
    if external_id != user.external_id {
        user.external_id = external_id.map(|text| id::external(text, "externalId")).transpose()?;
        external_ids::require_free(write, &user, user.external_id.as_deref()).await?;
    }
    Ok(User { is_placeholder: false, ..user }.indexed())
}

/// The account's successor or, if they cannot serve, the longest-standing other admin.
async fn wishes(write: &Write, leaver: &User) -> Result<Wishes> {
    let named = write.view.follow::<ServiceAccount>(write.caller()?.user_id).await?.successor_id;
    let named = write.view.follow_optional::<User>(named).await?;
    let successor_id = match named.filter(|user| user.is_active() && user.id != leaver.id) {
        Some(user) => Some(user.id),
        None => (store::directory::senior_admins(write.tx(), leaver.organization_id).await?)
            .into_iter()
            .find(|id| *id != leaver.id),
    };
    Ok(Wishes { successor_id, withdraws_invitations: false })
}

impl Directory {
    async fn require_free_user_name(&self, user: &User, user_name: &str) -> Result<()> {
        let ids = self.candidates::<Person>(&[Clue::Name(user_name.to_owned())]).await?;
        let has_it = |other: &Person| {
            other.user.id != user.id && text::key(&other.entry.user_name) == text::key(user_name)
        };
        if self.among(Stretch::Among(&ids)).await?.iter().any(has_it) {
            return Err(Error::conflict("Another user has this `userName`."));
        }
        Ok(())
    }

    async fn name_orphans(&self, error: Error) -> Error {
        if error.code != Code::LastAdmin {
            return error;
        }
        let some = &error.project_ids[..error.project_ids.len().min(NAMED_PROJECTS)];
        let projects = row::by_ids::<Project>(self.view.db(), some).await.unwrap_or_default();
        let named = Vec::from_iter(
            projects.iter().map(|it| format!("{:?} ({})", it.name, Kind::Project.format(it.id))),
        );
        let message = format!(
            "This user is the last permanent admin of {} project(s), and nobody can take over: {}. Give the service account a successor.",
            error.project_ids.len(),
            named.join(", "),
        );
        Error { message, ..error }
    }

    /// Stores the entry of a user who is saved, switches them on or off, and commits.
    async fn finish(
        &self,
        mut write: Write,
        before: &Person,
        mut user: User,
        mut entry: Entry,
    ) -> Result<Person> {
        let mut has_blocked = before.stored.as_ref().is_some_and(|stored| stored.has_blocked);
        let switch = match (entry.active, user.state) {
            (Some(false), LifecycleState::Active) => Some(("blockUser", LifecycleState::Disabled)),
            (Some(true), LifecycleState::Disabled) if has_blocked => {
                Some(("unblockUser", LifecycleState::Active))
            }
            _ => None,
        };
        if let Some((action, state)) = switch {
            write.turn_to(action);
            user = retire::set_state(&mut write, &user, state).await?;
            has_blocked = !user.is_active();
        }
        if !write.has_changes() {
            return Person::new(user, before.stored.clone());
        }
        if before.stored.is_none() || entry.keys() != before.entry.keys() {
            store::directory::set_keys(write.tx(), &user, entry.keys()).await?;
        }
        let is_applications =
            !before.has_directorys_external_id && user.external_id == before.user.external_id;
        entry.external_id = user.external_id.clone().filter(|_| !is_applications);
        let stored = DirectoryEntry {
            id: user.id,
            organization_id: user.organization_id,
            user_name_key: text::key(&entry.user_name),
            entry: serde_json::to_string(&entry).map_err(Error::internal)?,
            has_blocked,
            updated_at: write.now,
        };
        write.tx().upsert(&[&stored]).await?;
        let committed = match switch {
            None => write.commit().await,
            Some(_) => {
                let wishes = wishes(&write, &user).await?;
                follow::commit(write, &user, wishes, false).await
            }
        };
        match committed {
            Ok(_) => Person::new(user, Some(stored)),
            Err(error) => Err(self.name_orphans(error).await),
        }
    }

    pub async fn create_person(&self, entry: Entry) -> Result<Person> {
        entry.check()?;
        let address = match entry.address() {
            (name, "userName") if email::check(name, "").is_err() => {
                return Err(Error::bad_input("emails", "is required, since `userName` is no email address"));
            }
            (address, field) => email::check(address, field)?,
        };
        let (mut write, inside) = self.begin("createUser").await?;
        let known = store::users::by_email(write.tx(), self.organization_id, &address).await?;
        let base =
            known.clone().unwrap_or_else(|| User::placeholder(self.organization_id, address, write.now));
        if !base.is_placeholder || base.state == LifecycleState::Archived {
            return Err(edit::email_is_taken());
        }
        write.caller()?.outranks(base.role)?;
        inside.require_free_user_name(&base, &entry.user_name).await?;
        let before = Person::new(base, None)?;
        let user = revised(&write, &before, &entry).await?;
        match &known {
            Some(placeholder) => write.update(placeholder, &user).await?,
            None => write.insert(&user).await?,
        }
        .withheld("userName");
        drop(inside);
        self.finish(write, &before, user, entry).await
    }

    /// `edit` is given the user as they are under the lock.
    pub async fn change_person<E: From<Error>>(
        &self,
        id: &str,
        edit: impl FnOnce(&Person) -> Result<Entry, E>,
    ) -> Result<Person, E> {
        let (mut write, inside) = self.begin("updateUser").await?;
        let before = inside.person(id).await?;
        write.caller()?.outranks(before.user.role)?;
        let entry = edit(&before)?;
        let user = revised(&write, &before, &entry).await?;
        if text::key(&entry.user_name) != text::key(&before.entry.user_name) || before.stored.is_none() {
            inside.require_free_user_name(&user, &entry.user_name).await?;
        }
        if (&user.first_name, &user.last_name) != (&before.user.first_name, &before.user.last_name) {
            users::require_unarchived(&user)?;
        }
        if user.email != before.user.email {
            edit::take_address(&mut write, &user).await?;
        }
        let (old, event) = (&before.entry, write.update(&before.user, &user).await?);
        let attributes = [
            ("userName", entry.user_name != old.user_name),
            ("displayName", entry.display_name != old.display_name),
            ("name", entry.name != old.name),
            ("emails", entry.emails != old.emails),
            ("active", entry.active.is_some() != old.active.is_some()),
        ];
        for (attribute, _) in attributes.into_iter().filter(|(_, differs)| *differs) {
            event.withheld(attribute);
        }
        edit::draw_consequences(&mut write, &before.user, &user).await?;
        drop(inside);
        Ok(self.finish(write, &before, user, entry).await?)
    }

    pub async fn delete_person(&self, id: &str) -> Result<()> {
        let (write, inside) = self.begin("deleteUser").await?;
        let user = inside.person(id).await?.user;
        drop(inside);
        write.caller()?.outranks(user.role)?;
        let wishes = wishes(&write, &user).await?;
        match retire::erase(write, &user, wishes).await {
            Err(error) => Err(self.name_orphans(error).await),
            done => done,
        }
    }
}
