//! Slows the guessing of passwords. The count is for one account from one address, so a stranger
//! elsewhere cannot lock its user out, and it is in the database, so all servers share it.

use std::net::IpAddr;

use chrono::TimeDelta;
use uuid::Uuid;

use super::hashing;
use crate::{
    app::View,
    domain::{Error, Result, secret},
    store::{Db, Scope, authentication},
};

const MOST_FAILURES: usize = 10;
pub const REMEMBERED: TimeDelta = TimeDelta::minutes(5);

/// One IPv6 customer has a whole /64.
fn network(address: IpAddr) -> String {
    match address.to_canonical() {
        IpAddr::V4(address) => address.to_string(),
        IpAddr::V6(address) => format!("{:x}", address.to_bits() >> 64),
    }
}

async fn refuse_if_spent(view: &View, db: &Db, source: &[u8]) -> Result<()> {
    let attempts = authentication::attempts(db, source, view.now().plus(-REMEMBERED)).await?;
    let Some(oldest_counted) = attempts.iter().rev().nth(MOST_FAILURES - 1) else { return Ok(()) };
    let wait = (oldest_counted.plus(REMEMBERED).0 - view.now().0).unsigned_abs().div_ceil(1_000_000);
    let cause = "The limit of ten wrong passwords in five minutes is reached for this account";
    Err(Error::rate_limited(cause, u32::try_from(wait).unwrap_or(u32::MAX)))
}

/// The verdict is given only under the source's lock, so parallel guesses gain nothing.
pub async fn verify(view: &View, account: &str, password: &str, stored: Option<String>) -> Result<bool> {
    let source = secret::hash(&format!("{} {account}", view.address().map(network).unwrap_or_default()));
    refuse_if_spent(view, view.db(), &source).await?;
    let is_right = hashing::verify(view.app(), password, stored).await?;
    let lock = Uuid::from_slice(&source[..16]).map_err(Error::internal)?;
    let tx = view.db().begin(Scope::Within(Uuid::nil(), lock)).await?;
    refuse_if_spent(view, &tx, &source).await?;
    if !is_right {
        authentication::add_attempt(&tx, &source, view.now()).await?;
    }
    tx.commit().await?;
    Ok(is_right)
}
