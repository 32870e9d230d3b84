//! From what a request presents to the view that it gets. Every route that serves data comes this way.

use std::net::IpAddr;

use axum::http::{header, request::Parts};

use super::{PROFILE_HEADER, Server, address::ClientAddress, rate::Source};
use crate::{
    app::{
        App, View,
        auth::{Focus, bad_named_profile, bad_secret},
    },
    domain::{Error, Kind, Result, caller::Proof, network, secret},
    graphql::engine::Sender,
};

/// Clients that always set the header leave it empty, or at the scheme, until someone signs in.
pub fn presents_a_secret(authorization: &str) -> bool {
    !authorization.trim().is_empty() && !authorization.trim().eq_ignore_ascii_case("bearer")
}

fn no_secret() -> Error {
    Error::unauthenticated("Send the secret as `Authorization: Bearer SECRET`.")
}

/// As given, with nothing checked yet.
#[derive(Clone)]
pub struct Credentials {
    pub authorization: Option<String>,
    pub profile: Option<String>,
    pub address: IpAddr,
}

impl Credentials {
    pub fn of(request: &Parts) -> Result<Self> {
        // A header sent twice is joined, and so refused: a proxy may have read the other one.
        let text = |name| {
            let values = request.headers.get_all(name).iter();
            let values = values.map(|value| String::from_utf8_lossy(value.as_bytes()).into_owned());
            values.reduce(|first, second| format!("{first}, {second}"))
        };
        let address = request.extensions.get::<ClientAddress>();
        Ok(Self {
            authorization: text(header::AUTHORIZATION),
            profile: text(PROFILE_HEADER),
            address: address.ok_or_else(|| Error::internal("a request has no address"))?.0,
        })
    }

    pub fn sender(&self) -> Sender {
        Sender { network: network::of(self.address), secret: self.secret().ok().flatten().map(secret::hash) }
    }

    fn secret(&self) -> Result<Option<&str>> {
        match self
            .authorization
            .as_deref()
            .filter(|value| presents_a_secret(value))
            .map(|value| value.trim().split_once(' '))
        {
            None => Ok(None),
            Some(Some((scheme, secret))) if scheme.eq_ignore_ascii_case("bearer") => Ok(Some(secret.trim())),
            Some(_) => Err(no_secret()),
        }
    }
}

/// Credentials that are within their rate.
#[derive(Clone, Copy)]
pub struct Ticket<'a> {
    credentials: &'a Credentials,
    secret: Option<(&'a str, [u8; 32])>,
}

impl Ticket<'_> {
    /// For a route that serves no stranger.
    pub fn with_secret(self) -> Result<Self> {
        self.secret.map(|_| self).ok_or_else(no_secret)
    }

    pub fn sender(&self) -> Sender {
        Sender { network: network::of(self.credentials.address), secret: self.secret.map(|(_, hash)| hash) }
    }
}

impl Server {
    /// Counts one operation, before any work is spent on it.
    pub(super) fn ticket<'a>(&self, credentials: &'a Credentials) -> Result<Ticket<'a>> {
        let secret = credentials.secret()?.map(|secret| (secret, secret::hash(secret)));
        let source = secret
            .map_or(Source::Address(network::of(credentials.address)), |(_, hash)| Source::Secret(hash));
        self.rate.count(source, self.app.clock().now())?;
        Ok(Ticket { credentials, secret })
    }

    pub(super) async fn view(&self, app: &App, ticket: Ticket<'_>, focus: Focus) -> Result<View> {
        let address = Some(ticket.credentials.address);
        let proof = match (ticket.secret, &self.provider) {
            (None, _) => return Ok(View::anonymous(app, address)),
            // Tenure's own secrets have no dots.
            (Some((jwt, _)), Some(provider)) if jwt.contains('.') => {
                Box::pin(provider.prove(&self.app, jwt)).await?
            }
            (Some((secret, _)), None) if secret.contains('.') => return Err(bad_secret()),
            (Some((_, hash)), _) => Proof::SecretHash(hash),
        };
        let named = ticket.credentials.profile.as_deref().map(|id| Kind::Profile.read(id.trim()));
        let view = app.view_on(proof, named.flatten(), focus, address).await?;
        if named == Some(None) { Err(bad_named_profile()) } else { Ok(view) }
    }

    pub(super) async fn admit(&self, credentials: &Credentials) -> Result<View> {
        self.view(&self.app, self.ticket(credentials)?, Focus::Nothing).await
    }
}
