//! From a proof to a caller, and the ways of getting one.

pub(super) mod attempts;
pub(super) mod hashing;
pub mod identity;
pub mod passwords;
pub mod sign_in;
pub mod tokens;

use std::{net::IpAddr, sync::Arc};

use uuid::Uuid;

use super::{App, View};
use crate::{
    domain::{Error, Result, caller::Proof, standing::Standing},
    store::{callers::Identified, profiles::holdings},
};

pub fn bad_secret() -> Error {
    Error::unauthenticated("The secret is wrong, expired or revoked. Sign in again.")
}

pub fn bad_named_profile() -> Error {
    Error::forbidden(
        "The `Tenure-Profile` header must name an active profile of yours. Change it or leave it out.",
    )
}

impl App {
    /// Nothing is remembered between calls, so a revocation holds at once on every server.
    /// The project and the standing in it come with the same statement.
    pub async fn view_for(
        &self,
        proof: Proof,
        named: Option<Uuid>,
        project_id: Option<Uuid>,
        address: Option<IpAddr>,
    ) -> Result<View> {
        let found = self.shared.callers.identify(&self.db, proof, project_id).await?;
        let now = self.clock.now();
        let found = found.filter(|found| found.caller.expires_at.is_none_or(|end| now < end));
        let Identified { mut caller, project, holdings: held } = found.ok_or_else(bad_secret)?;
        if let Some(named) = named {
            let holding = match held.iter().flatten().find(|holding| holding.id == named) {
                Some(holding) => Some(*holding),
                None => holdings::one(&self.db, caller.user_id, named).await?,
            };
            if !holding.is_some_and(|holding| holding.is_active(now) && caller.holds(caller.user_id, named)) {
                return Err(bad_named_profile());
            }
            caller.named = Some(named);
        }
        let standing = project_id
            .zip(held)
            .map(|(id, held)| (id, Arc::new(Standing::of_caller(held, &caller, now)) as _));
        let view = View::new(self, address, Some(caller), now);
        view.remember(
            standing.into_iter().chain(project.map(|project| (project.id, Arc::new(project) as _))),
        );
        Ok(view)
    }
}

impl View {
    /// The same caller, as things stand now.
    pub(super) async fn renewed(&self, project_id: Option<Uuid>) -> Result<Self> {
        let caller = self.caller()?;
        self.app().view_for(caller.proof, caller.named, project_id, self.address()).await
    }
}
