//! From a request to a response: limits and validation first, with no database work, then execution.

mod cost;
mod documents;
pub mod measure;
mod merge;
mod values;

use std::{panic::AssertUnwindSafe, sync::Arc};

use async_graphql::{
    Request, Response, ServerError, ValidationMode, Variables,
    parser::types::{DocumentOperations, ExecutableDocument, OperationDefinition, OperationType},
};
use futures_util::{FutureExt, StreamExt, stream::BoxStream};
use uuid::Uuid;

use self::{documents::Documents, merge::Merger};
use super::{Schema, server_error};
use crate::{
    app::View,
    domain::{Code, Error},
    limits::Limits,
};

/// Why a request never ran.
pub struct Rejection {
    pub code: Code,
    pub errors: Vec<ServerError>,
}

impl From<Error> for Rejection {
    fn from(error: Error) -> Self {
        Self { code: error.code, errors: vec![server_error(error)] }
    }
}

impl Rejection {
    fn of(code: Code, errors: impl IntoIterator<Item = ServerError>) -> Self {
        Self { code, errors: errors.into_iter().take(20).map(|error| with_code(error, code)).collect() }
    }

    fn invalid(message: impl Into<String>) -> Self {
        Error::new(Code::ValidationFailed, message).into()
    }
}

/// For an error that the library made.
fn with_code(mut error: ServerError, code: Code) -> ServerError {
    let extensions = error.extensions.get_or_insert_default();
    if extensions.get("code").is_none() {
        extensions.set("code", code.as_str());
    }
    error
}

/// An operation that has passed validation and the limits.
pub struct Prepared {
    request: Request,
    pub kind: OperationType,
    /// The project that it is most likely about, whose profiles can come with the authentication.
    pub project_id: Option<Uuid>,
}

pub struct Engine {
    /// Trusts what [`Engine::prepare`] has validated.
    executor: Schema,
    documents: Arc<Documents>,
}

fn select<'a>(
    document: &'a ExecutableDocument,
    name: Option<&str>,
) -> Result<&'a OperationDefinition, Rejection> {
    let mut operations =
        document.operations.iter().filter(|(own, _)| name.is_none() || own.map(|own| own.as_str()) == name);
    match (operations.next(), operations.next()) {
        (Some((_, operation)), None) => Ok(&operation.node),
        (Some(_), Some(_)) => {
            Err(Rejection::invalid("The document has several operations. Name one in `operationName`."))
        }
        (None, _) => {
            Err(Rejection::invalid("The document has no operation of this name. Check `operationName`."))
        }
    }
}

impl Engine {
    pub fn new(limits: &Limits) -> Self {
        let executor =
            super::builder().validation_mode(ValidationMode::Fast).limit_recursive_depth(usize::MAX);
        Self {
            executor: executor.data(limits.clone()).finish(),
            documents: Arc::new(Documents::new(limits.clone())),
        }
    }

    pub async fn prepare(&self, mut request: Request) -> Result<Prepared, Rejection> {
        let document = self.documents.get(&mut request).await?;
        let name = request.operation_name.take();
        let operation = select(&document, name.as_deref().filter(|name| !name.is_empty()))?;
        let (registry, limits) = (&self.documents.registry, &self.documents.limits);
        let given = std::mem::take(&mut request.variables);
        let variables: Variables = values::coerce_variables(registry, limits, operation, given)?;
        values::check_nulls(registry, limits, &document, operation, &variables)?;
        let project_id = cost::check(registry, limits, &document, operation, &variables)?;
        let merged = Merger { registry, document: &document, variables: &variables }.operation(operation)?;
        let (kind, operations) = (operation.ty, DocumentOperations::Single(merge::unplaced(merged)));
        request.set_parsed_query(ExecutableDocument { operations, fragments: Default::default() });
        Ok(Prepared { request: request.variables(variables), kind, project_id })
    }

    pub async fn execute(&self, operation: Prepared, view: View) -> Response {
        let execution = AssertUnwindSafe(self.executor.execute(operation.request.data(view))).catch_unwind();
        let panicked = |_| Response::from_errors(vec![server_error(Error::internal("a resolver panicked"))]);
        finish(execution.await.unwrap_or_else(panicked))
    }

    pub fn subscribe(&self, operation: Prepared, view: View) -> BoxStream<'static, Response> {
        self.executor.execute_stream(operation.request.data(view)).map(finish).boxed()
    }
}

/// What the library refuses while it executes is always an argument's value.
fn finish(mut response: Response) -> Response {
    response.errors = response.errors.into_iter().map(|error| with_code(error, Code::BadUserInput)).collect();
    response
}
