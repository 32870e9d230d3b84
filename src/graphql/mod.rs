//! The schema: types and resolvers, one file for each noun. It holds no SQL and no rules.

mod access;
mod access_profiles;
mod answer;
mod auth;
mod connection;
pub mod engine;
mod errors;
mod history;
mod many;
mod node;
mod organizations;
mod profiles;
mod projects;
mod records;
mod registration;
mod rosters;
mod scalars;
mod units;
mod users;

use async_graphql::{Context, MergedObject, SDLExportOptions};

pub use self::errors::server_error;
use crate::app::View;

/// What can be read. What the caller may not see is null, exactly as if it did not exist.
#[derive(MergedObject, Default)]
pub struct Query(
    history::HistoryQuery,
    registration::RegistrationQuery,
    access_profiles::AccessProfileQuery,
    organizations::OrganizationQuery,
    users::UserQuery,
    profiles::ProfileQuery,
    node::NodeQuery,
    auth::AuthQuery,
    projects::ProjectQuery,
    access::AccessQuery,
);

/// What can be changed. A mutation that is refused is null and changes nothing.
#[derive(MergedObject, Default)]
pub struct Mutation(
    rosters::RosterMutation,
    registration::RegistrationMutation,
    records::RecordMutations,
    access_profiles::AccessProfileMutation,
    units::UnitMutation,
    profiles::ProfileMutation,
    projects::ProjectMutation,
    users::UserMutation,
    organizations::OrganizationMutation,
    auth::AuthMutation,
);

type Schema = async_graphql::Schema<Query, Mutation, history::Subscription>;
type SchemaBuilder = async_graphql::SchemaBuilder<Query, Mutation, history::Subscription>;

fn builder() -> SchemaBuilder {
    Schema::build(Query::default(), Mutation::default(), history::Subscription)
        .register_output_type::<records::ProjectRecord>()
}

pub fn sdl() -> String {
    let options = SDLExportOptions::new().sorted_fields().prefer_single_line_descriptions().use_space_ident();
    builder().finish().sdl_with_options(options)
}

/// Where a root field starts from. Deeper fields use the view of the row that they are on.
fn view<'a>(context: &Context<'a>) -> &'a View {
    context.data_unchecked()
}
