//! Argon2id, off the request threads and only a few at a time.

use std::time::Duration;

use argon2::{
    Argon2, Params,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use unicode_normalization::UnicodeNormalization;

use crate::{
    app::View,
    domain::{Error, Result, text},
    turns::Turn,
};

/// One of OWASP's recommended settings. Allocators return a block this large to the system at once.
const MEMORY_KIB: u32 = 47_104;
const LONGEST_WAIT: Duration = Duration::from_secs(5);

fn compute(password: &[u8]) -> Result<String> {
    let argon2 = Argon2::from(Params::new(MEMORY_KIB, 1, 1, None).map_err(Error::internal)?);
    Ok(argon2.hash_password(password).map_err(Error::internal)?.to_string())
}

async fn soon<T>(wait: impl Future<Output = T>) -> Result<T> {
    let busy =
        |_| Error::rate_limited("Too many passwords are being checked (the limit `max-password-hashes`)", 1);
    tokio::time::timeout(LONGEST_WAIT, wait).await.map_err(busy)
}

/// A caller waits behind their own passwords first.
pub async fn turn(view: &View) -> Result<Turn> {
    soon(view.app().shared.hash_turns.take(view.party())).await
}

async fn in_a_slot<T: Send + 'static>(
    view: &View,
    turn: Turn,
    password: &str,
    work: impl FnOnce(&[u8]) -> Result<T> + Send + 'static,
) -> Result<T> {
    let slot = soon(view.app().shared.hash_slots.clone().acquire_owned()).await?;
    // Keyboards differ in how they spell an accented letter.
    let password: String = password.nfc().collect();
    let work = move || {
        let _held = (turn, slot);
        work(password.as_bytes())
    };
    tokio::task::spawn_blocking(work).await.map_err(Error::internal)?
}

pub async fn hash(view: &View, password: &str, field: &'static str) -> Result<String> {
    text::password(password, field)?;
    in_a_slot(view, turn(view).await?, password, compute).await
}

/// Takes as long without a stored hash, so that the time does not tell which accounts exist.
pub async fn verify(view: &View, turn: Turn, password: &str, stored: Option<String>) -> Result<bool> {
    let check = move |password: &[u8]| match stored {
        Some(stored) => {
            let stored = PasswordHash::new(&stored).map_err(Error::internal)?;
            Ok(Argon2::default().verify_password(password, &stored).is_ok())
        }
        None => compute(password).map(|_| false),
    };
    in_a_slot(view, turn, password, check).await
}
