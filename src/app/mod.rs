//! One function for each use case, shared by the API and the command line.
//!
//! A read starts from a [`View`] and returns [`Seen`] rows, which only this module can make.
//! A write goes through [`write::Write`], the one path to a transaction.

pub mod access;
pub mod access_profiles;
pub mod application_roles;
pub mod auth;
pub mod checks;
pub mod directory;
pub mod events;
mod external_ids;
pub mod feed;
pub mod history;
mod machinery;
pub mod mail;
pub mod operator;
pub mod organizations;
pub mod outbox;
pub mod personal_data;
pub mod profiles;
pub mod projects;
pub mod records;
pub mod registration;
pub mod roster;
pub mod seed;
pub mod services;
pub mod units;
pub mod upkeep;
pub mod users;
pub mod webhooks;

use std::sync::Arc;

use prometheus_client::metrics::counter::Counter;
use tokio::sync::Semaphore;
use uuid::Uuid;

pub use self::machinery::{
    input,
    listing::{Listing, Unpaged},
    view::{Guarded, Seen, View},
};
use self::machinery::{loaders, quota, view, write};
use crate::{
    budget::Budget,
    domain::{Result, site::Site, time::Clock},
    limits::Limits,
    outbound::Outbound,
    store::{Db, callers::Callers, checks::Checks, maintenance},
    turns::Turns,
};

#[derive(Clone)]
pub struct App {
    db: Db,
    clock: Clock,
    shared: Arc<Shared>,
}

struct Shared {
    callers: Callers,
    checks: Checks,
    limits: Limits,
    hash_slots: Arc<Semaphore>,
    /// One caller never has all of those.
    hash_turns: Turns<Uuid>,
    feed: feed::Hub,
    site: Site,
    outbound: Outbound,
    attempts: outbox::Attempts,
}

impl App {
    pub fn new(db: Db, clock: Clock, limits: &Limits, site: Site, outbound: Outbound) -> Self {
        let shared = Shared {
            callers: Callers::new(&db),
            checks: Checks::new(&db),
            hash_slots: Arc::new(Semaphore::new(limits.max_password_hashes)),
            hash_turns: Turns::new(limits.max_password_hashes - 1),
            limits: limits.clone(),
            feed: Default::default(),
            site,
            outbound,
            attempts: Default::default(),
        };
        Self { db, clock, shared: Arc::new(shared) }
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    pub fn site(&self) -> &Site {
        &self.shared.site
    }

    fn sends_mail(&self) -> bool {
        self.shared.outbound.mailer.is_some()
    }

    fn limits(&self) -> &Limits {
        &self.shared.limits
    }

    pub fn with_clock(&self, clock: Clock) -> Self {
        Self { clock, ..self.clone() }
    }

    /// Its reads count against the budget, so they must run inside [`Budget::enforce`].
    pub fn spending(&self, budget: &Arc<Budget>) -> Self {
        self.on(self.db.spending(Some(budget.clone())))
    }

    pub async fn ping(&self) -> Result<()> {
        maintenance::ping(&self.db).await
    }

    pub fn statement_counter(&self) -> Counter {
        self.db.statement_counter()
    }

    /// The same application, with every read and write going through this handle or transaction.
    fn within(&self, db: &Db) -> Self {
        self.on(db.clone())
    }

    fn on(&self, db: Db) -> Self {
        Self { db, clock: self.clock.clone(), shared: self.shared.clone() }
    }
}
