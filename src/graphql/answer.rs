//! How a refusal reaches the client: with its code, and at the cost of one field.

use std::borrow::Cow;

use async_graphql::{
    ContextSelectionSet, ErrorExtensionValues, ID, OutputType, Positioned, ServerError, ServerResult,
    SimpleObject, Value, parser::types::Field, registry::Registry,
};

use crate::domain::{Error, Kind, Result};

impl From<Error> for async_graphql::Error {
    fn from(error: Error) -> Self {
        let mut extensions = ErrorExtensionValues::default();
        extensions.set("code", error.code.as_str());
        if let Some(field) = error.field {
            extensions.set("field", field);
        }
        if !error.project_ids.is_empty() {
            extensions.set(
                "projectIds",
                error.project_ids.iter().map(|id| Kind::Project.format(*id)).collect::<Vec<_>>(),
            );
        }
        if let Some(seconds) = error.retry_after_seconds {
            extensions.set("retryAfter", seconds);
        }
        Self { message: error.message, source: None, extensions: Some(extensions) }
    }
}

/// An error about a whole request, at no place in its document.
pub fn server_error(error: Error) -> ServerError {
    let async_graphql::Error { message, extensions, .. } = error.into();
    ServerError { extensions, ..ServerError::new(message, None) }
}

/// A nullable field that can be refused. Returning `Result<Option<T>>` would null the parent instead.
pub struct Answer<T>(Result<Option<T>>);

impl<T> From<Result<T>> for Answer<T> {
    fn from(result: Result<T>) -> Self {
        Self(result.map(Some))
    }
}

impl<T> From<Result<Option<T>>> for Answer<T> {
    fn from(result: Result<Option<T>>) -> Self {
        Self(result)
    }
}

impl<T: OutputType> OutputType for Answer<T> {
    fn type_name() -> Cow<'static, str> {
        T::type_name()
    }

    fn qualified_type_name() -> String {
        Option::<T>::qualified_type_name()
    }

    fn create_type_info(registry: &mut Registry) -> String {
        Option::<T>::create_type_info(registry)
    }

    async fn resolve(
        &self,
        context: &ContextSelectionSet<'_>,
        field: &Positioned<Field>,
    ) -> ServerResult<Value> {
        match &self.0 {
            Ok(None) => Ok(Value::Null),
            // Boxed, so that an object's cheap fields do not pay for the size of its costly ones.
            Ok(value) => Box::pin(value.resolve(context, field)).await,
            Err(error) => {
                let error = async_graphql::Error::from(error.clone()).into_server_error(field.pos);
                context.add_error(context.set_error_path(error));
                Ok(Value::Null)
            }
        }
    }
}

/// What was removed.
#[derive(SimpleObject)]
pub struct DeletePayload {
    /// Its id, for taking it out of a cache.
    deleted_id: ID,
}

pub fn deleted(id: Result<String>) -> Answer<DeletePayload> {
    id.map(|id| DeletePayload { deleted_id: ID(id) }).into()
}
