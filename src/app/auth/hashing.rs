//! Argon2id, off the request threads and only a few at a time.

use std::time::Duration;

use argon2::{
    Argon2, Params,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use unicode_normalization::UnicodeNormalization;

use crate::{
    app::App,
    domain::{Error, Result, text},
};

/// One of OWASP's recommended settings. Allocators return a block this large to the system at once.
const MEMORY_KIB: u32 = 47_104;
const LONGEST_WAIT: Duration = Duration::from_secs(5);

fn compute(password: &[u8]) -> Result<String> {
    let argon2 = Argon2::from(Params::new(MEMORY_KIB, 1, 1, None).map_err(Error::internal)?);
    Ok(argon2.hash_password(password).map_err(Error::internal)?.to_string())
}

async fn in_a_slot<T: Send + 'static>(
    app: &App,
    password: &str,
    work: impl FnOnce(&[u8]) -> Result<T> + Send + 'static,
) -> Result<T> {
    let busy =
        |_| Error::rate_limited("Too many passwords are being checked (the limit `max-password-hashes`)", 1);
    let slot = tokio::time::timeout(LONGEST_WAIT, app.shared.hash_slots.clone().acquire_owned())
        .await
        .map_err(busy)?;
    // Keyboards differ in how they spell an accented letter.
    let password: String = password.nfc().collect();
    let work = move || {
        let _slot = slot;
        work(password.as_bytes())
    };
    tokio::task::spawn_blocking(work).await.map_err(Error::internal)?
}

pub async fn hash(app: &App, password: &str, field: &'static str) -> Result<String> {
    text::password(password, field)?;
    in_a_slot(app, password, compute).await
}

/// Takes as long without a stored hash, so that the time does not tell which accounts exist.
pub async fn verify(app: &App, password: &str, stored: Option<String>) -> Result<bool> {
    let check = move |password: &[u8]| match stored {
        Some(stored) => {
            let stored = PasswordHash::new(&stored).map_err(Error::internal)?;
            Ok(Argon2::default().verify_password(password, &stored).is_ok())
        }
        None => compute(password).map(|_| false),
    };
    in_a_slot(app, password, check).await
}
