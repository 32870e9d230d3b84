//! Entities and queries. All SQL lives here, and runs on both engines.

pub mod access_profiles;
pub mod authentication;
pub mod callers;
mod cells;
mod connect;
mod db;
pub mod entities;
mod failure;
pub mod feed;
pub mod history;
pub mod links;
pub mod maintenance;
pub mod organizations;
pub mod page;
pub mod profiles;
pub mod projects;
mod readers;
pub mod records;
pub mod registration;
pub mod row;
mod search;
mod shared_trips;
mod tx;
pub mod users;

pub use connect::{Location, Options, create_private_file};
pub use db::Db;
pub use tx::{Scope, Tx};
