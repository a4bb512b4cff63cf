//! Argon2id with its library's defaults: 19 MiB and two passes. Never call this on the desk.

use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use foldback_protocol::{Code, Refusal};

/// An empty password has no hash, and so lets nobody in.
pub fn hash(password: &str) -> Result<Option<String>, Refusal> {
    let hashed =
        (!password.is_empty()).then(|| Argon2::default().hash_password(password.as_bytes())).transpose();
    let hashed =
        hashed.map_err(|error| Code::Failed.because(format!("the password cannot be hashed: {error}")))?;
    Ok(hashed.map(|hashed| hashed.to_string()))
}

/// It takes as long with no hash, so that the time does not tell which users there are.
pub fn matches(password: &str, known: Option<&str>) -> bool {
    match known.and_then(|known| PasswordHash::new(known).ok()) {
        Some(known) => Argon2::default().verify_password(password.as_bytes(), &known).is_ok(),
        None => {
            drop(std::hint::black_box(Argon2::default().hash_password(password.as_bytes())));
            false
        }
    }
}
