#![recursion_limit = "256"]
mod app;
mod domain;
mod graphql;
mod limits;
mod store;
