//! Parses, measures and validates a document once, and keeps it under its hash. The same bounded
//! cache serves Apollo's automatic persisted queries.

use std::sync::Arc;

use async_graphql::{
    OutputType, Request, Response, SubscriptionType, Value,
    extensions::{Extension, ExtensionContext, ExtensionFactory, NextExecute},
    parser::{self, types::ExecutableDocument},
    registry::Registry,
};
use futures_util::FutureExt;
use quick_cache::{Weighter, sync::Cache};
use tokio::sync::Semaphore;

use super::{Rejection, measure, values};
use crate::{
    domain::{Code, Error, secret},
    graphql::{self, Mutation, Query, Schema, history::Subscription},
    limits::Limits,
};

/// In bytes of source text. A parsed document takes some tens of times that.
const CACHED_BYTES: u64 = 1 << 20;
const CACHED_DOCUMENTS: usize = 256;
/// A longer document is analysed off the request threads, one at a time.
const SHORT_BYTES: usize = 8192;

type Hash = [u8; 32];
type Entry = (Arc<ExecutableDocument>, usize);

#[derive(Clone)]
struct ByLength;

impl Weighter<Hash, Entry> for ByLength {
    fn weight(&self, _: &Hash, (_, length): &Entry) -> u64 {
        *length.max(&256) as u64
    }
}

struct SkipExecution;

impl ExtensionFactory for SkipExecution {
    fn create(&self) -> Arc<dyn Extension> {
        Arc::new(Self)
    }
}

#[async_graphql::async_trait::async_trait]
impl Extension for SkipExecution {
    async fn execute(&self, _: &ExtensionContext<'_>, _: Option<&str>, _: NextExecute<'_>) -> Response {
        Response::default()
    }
}

pub struct Documents {
    pub registry: Registry,
    pub limits: Limits,
    validator: Schema,
    cache: Cache<Hash, Entry, ByLength>,
    long_ones: Arc<Semaphore>,
}

fn persisted_hash(request: &Request) -> Result<Option<Hash>, Error> {
    let Some(persisted) = request.extensions.0.get("persistedQuery") else { return Ok(None) };
    let read = || {
        let Value::Object(fields) = persisted else { return None };
        let Value::String(hex) =
            fields.get("sha256Hash").filter(|_| fields.get("version") == Some(&1.into()))?
        else {
            return None;
        };
        let bytes = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok());
        bytes.collect::<Option<Vec<_>>>()?.try_into().ok()
    };
    read()
        .map(Some)
        .ok_or_else(|| Error::bad_input("persistedQuery", "must have `version` 1 and a `sha256Hash` in hex"))
}

impl Documents {
    pub fn new(limits: Limits) -> Self {
        let mut registry = Registry::default();
        Query::create_type_info(&mut registry);
        Mutation::create_type_info(&mut registry);
        Subscription::create_type_info(&mut registry);
        Self {
            registry,
            limits,
            validator: graphql::builder().extension(SkipExecution).limit_recursive_depth(usize::MAX).finish(),
            cache: Cache::with_weighter(CACHED_DOCUMENTS, CACHED_BYTES, ByLength),
            long_ones: Arc::new(Semaphore::new(1)),
        }
    }

    pub async fn get(self: &Arc<Self>, request: &mut Request) -> Result<Arc<ExecutableDocument>, Rejection> {
        let (persisted, text) = (persisted_hash(request)?, std::mem::take(&mut request.query));
        if let Some(hash) = persisted.filter(|_| text.is_empty()) {
            // Apollo's clients look for exactly this message.
            let unknown = || Error::new(Code::PersistedQueryNotFound, "PersistedQueryNotFound").into();
            return self.cache.get(&hash).map(|(document, _)| document).ok_or_else(unknown);
        }
        let (hash, length) = (secret::hash(&text), text.len());
        if persisted.is_some_and(|claimed| claimed != hash) {
            return Err(Error::bad_input("persistedQuery", "has a hash that is not the query's").into());
        } else if let Some((document, _)) = self.cache.get(&hash) {
            return Ok(document);
        }
        measure::check_nesting(&text, self.limits.max_depth)?;
        let document = Arc::new(if length <= SHORT_BYTES {
            self.analyse(&text)?
        } else {
            let (documents, turn) = (self.clone(), self.long_ones.clone().acquire_owned().await);
            let analysis = tokio::task::spawn_blocking(move || (documents.analyse(&text), turn).0);
            analysis.await.map_err(Error::internal)??
        });
        self.cache.insert(hash, (document.clone(), length));
        Ok(document)
    }

    fn analyse(&self, text: &str) -> Result<ExecutableDocument, Rejection> {
        let document = parser::parse_query(text).map_err(|error| {
            let code = if matches!(error, parser::Error::Syntax { .. }) {
                Code::ParseFailed
            } else {
                Code::ValidationFailed
            };
            let mut error = async_graphql::ServerError::from(error);
            // The parser quotes the whole line, however long it is.
            if error.message.len() > 1000 {
                error.message =
                    format!("Syntax error: {}", error.message.lines().last().unwrap_or_default().trim());
                error.message.truncate(error.message.floor_char_boundary(1000));
            }
            Rejection::of(code, [error])
        })?;
        let limits = &self.limits;
        measure::check_size(&document, limits.max_depth, limits.max_selections, limits.max_aliases)?;
        values::check_arguments(&self.registry, limits, &document)?;

        let mut request = Request::new("");
        request.operation_name =
            document.operations.iter().find_map(|(name, _)| name.map(ToString::to_string));
        request.set_parsed_query(document.clone());
        let verdict = tokio::task::unconstrained(self.validator.execute(request)).now_or_never();
        match verdict.ok_or_else(|| Error::internal("validation waited for something"))?.errors {
            errors if errors.is_empty() => Ok(document),
            errors => Err(Rejection::of(Code::ValidationFailed, errors)),
        }
    }
}
