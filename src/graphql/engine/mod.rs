//! From a request to a response: limits and validation first, with no database work, then execution.

mod cache;
mod document;
pub mod measure;
mod plan;
mod prepared;
mod prices;
mod rejection;
mod values;

use std::{panic::AssertUnwindSafe, sync::LazyLock};

use apollo_compiler::{executable, validation::Valid};
use async_graphql::{Request, Response, ValidationMode, parser::types::OperationType};
use futures_util::{FutureExt, StreamExt, stream::BoxStream};

use self::{cache::Documents, plan::Plan, rejection::with_code, values::Checker};
pub use self::{prepared::Prepared, rejection::Rejection};
use super::{Schema, server_error};
use crate::{
    app::View,
    domain::{Code, Error},
    limits::Limits,
};

/// The executor's schema, as the validator knows it.
static SCHEMA: LazyLock<Valid<apollo_compiler::Schema>> = LazyLock::new(|| {
    let sdl = super::sdl() + "extend type __Type { isOneOf: Boolean }";
    Valid::assume_valid(apollo_compiler::Schema::parse(sdl, "").expect("async-graphql writes a schema"))
});

pub fn unpriced_fields() -> Vec<String> {
    prices::mismatches(&SCHEMA)
}

pub struct Engine {
    /// Trusts what [`Engine::prepare`] has validated.
    executor: Schema,
    documents: Documents,
    limits: Limits,
}

impl Engine {
    pub fn new(limits: &Limits) -> Self {
        let executor =
            super::builder().validation_mode(ValidationMode::Fast).limit_recursive_depth(usize::MAX);
        Self {
            documents: Documents::new(&SCHEMA, limits.clone()),
            executor: executor.data(limits.clone()).finish(),
            limits: limits.clone(),
        }
    }

    pub async fn prepare(&self, mut request: Request) -> Result<Prepared, Rejection> {
        let document = self.documents.get(&mut request).await?;
        let name = request.operation_name.take().filter(|name| !name.is_empty());
        let operation = document.parsed.operations.get(name.as_deref()).map_err(|_| {
            Rejection::invalid(match name {
                None => "The document has several operations, or none. Name one in `operationName`.",
                Some(_) => "The document has no operation of this name. Check `operationName`.",
            })
        })?;
        let checker = Checker { schema: &SCHEMA, limits: &self.limits };
        let variables = checker.variables(&document, operation, std::mem::take(&mut request.variables))?;
        let plan = Plan::of(&checker, &document, operation, &variables)?;
        let kind = match operation.operation_type {
            executable::OperationType::Query => OperationType::Query,
            executable::OperationType::Mutation => OperationType::Mutation,
            executable::OperationType::Subscription => OperationType::Subscription,
        };
        Ok(Prepared { kind, request, document, variables, plan })
    }

    pub async fn execute(&self, operation: Prepared, view: View) -> Response {
        let execution =
            AssertUnwindSafe(self.executor.execute(operation.into_request().data(view))).catch_unwind();
        let panicked = |_| Response::from_errors(vec![server_error(Error::internal("a resolver panicked"))]);
        finish(execution.await.unwrap_or_else(panicked))
    }

    pub fn subscribe(&self, operation: Prepared, view: View) -> BoxStream<'static, Response> {
        self.executor.execute_stream(operation.into_request().data(view)).map(finish).boxed()
    }
}

/// What the library refuses while it executes is always an argument's value.
fn finish(mut response: Response) -> Response {
    response.errors = response.errors.into_iter().map(|error| with_code(error, Code::BadUserInput)).collect();
    response
}
