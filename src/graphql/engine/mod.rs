//! From a request to a response: limits and validation first, with no database work, then execution.

pub mod allowance;
mod cache;
mod document;
mod focus;
pub mod measure;
pub mod meter;
mod plan;
mod prepared;
mod prices;
mod rejection;
mod syntax;
mod values;

use std::{
    panic::AssertUnwindSafe,
    pin::pin,
    sync::{Arc, LazyLock},
};

use apollo_compiler::{executable, validation::Valid};
use async_graphql::{Request, Response, ValidationMode, parser::types::OperationType};
use futures_util::{
    FutureExt, StreamExt,
    stream::{self, BoxStream},
};
use uuid::Uuid;

use self::{
    allowance::{Allowance, Bulk, Lanes},
    cache::Documents,
    plan::Plan,
    rejection::with_code,
    values::Checker,
};
pub use self::{cache::Sender, prepared::Prepared, rejection::Rejection};
use super::{Schema, federation::Subgraph, server_error};
use crate::{
    app::View,
    budget::Spend,
    domain::{Code, Error, Result},
    limits::Limits,
    turns::Turns,
};

/// The executor's schema, as the validator knows it.
type Known = Valid<apollo_compiler::Schema>;

static PLAIN: LazyLock<Known> = LazyLock::new(|| known(super::sdl()));
static SUBGRAPH: LazyLock<Known> = LazyLock::new(|| known(super::sdl_of::<super::SubgraphQuery>()));

fn known(sdl: String) -> Known {
    let sdl = sdl + "extend type __Type { isOneOf: Boolean }";
    Valid::assume_valid(apollo_compiler::Schema::parse(sdl, "").expect("async-graphql writes a schema"))
}

pub fn unpriced_fields() -> Vec<String> {
    prices::mismatches(&SUBGRAPH)
}

/// A subscription keeps its selection in memory, and counts once more for each so many fields of it.
const FIELDS_TO_A_SUBSCRIPTION: usize = 250;

pub struct Engine {
    /// Both trust what [`Engine::prepare`] has validated. Counting each field slows it, so only this
    /// second one does, for large operations.
    executor: Schema,
    metered: LazyLock<Schema, Box<dyn Fn() -> Schema + Send + Sync>>,
    schema: &'static Known,
    documents: Documents,
    limits: Limits,
    lanes: Arc<Lanes>,
    subscriptions: Turns<Uuid>,
}

fn executor(limits: &Limits, is_subgraph: bool) -> super::SchemaBuilder {
    let builder = super::builder()
        .validation_mode(ValidationMode::Fast)
        .limit_recursive_depth(usize::MAX)
        .data(limits.clone());
    if is_subgraph { builder.data(Subgraph::of(&super::sdl())) } else { builder }
}

impl Engine {
    pub fn new(limits: &Limits, is_subgraph: bool) -> Self {
        let (own, schema) = (limits.clone(), if is_subgraph { &*SUBGRAPH } else { &*PLAIN });
        Self {
            schema,
            documents: Documents::new(schema, limits.clone()),
            executor: executor(limits, is_subgraph).finish(),
            metered: LazyLock::new(Box::new(move || {
                executor(&own, is_subgraph).extension(meter::Metered).finish()
            })),
            limits: limits.clone(),
            lanes: Arc::new(Lanes::new(limits)),
            subscriptions: Turns::new(limits.max_subscriptions_per_user),
        }
    }

    pub fn allowance(&self) -> Arc<Allowance> {
        Allowance::new(&self.limits, &self.lanes)
    }

    pub async fn prepare(&self, mut request: Request, sender: Sender) -> Result<Prepared, Rejection> {
        let document = self.documents.get(&mut request, sender).await?;
        let name = request.operation_name.take().filter(|name| !name.is_empty());
        let operation = document.parsed.operations.get(name.as_deref()).map_err(|_| {
            Rejection::invalid(match name {
                None => "The document has several operations, or none. Name one in `operationName`.",
                Some(_) => "The document has no operation of this name. Check `operationName`.",
            })
        })?;
        let checker = Checker { schema: self.schema, limits: &self.limits };
        let variables = checker.variables(&document, operation, std::mem::take(&mut request.variables))?;
        let plan = Plan::of(&checker, &document, operation, &variables)?;
        let kind = match operation.operation_type {
            executable::OperationType::Query => OperationType::Query,
            executable::OperationType::Mutation => OperationType::Mutation,
            executable::OperationType::Subscription => OperationType::Subscription,
        };
        Ok(Prepared { kind, request, document, variables, plan })
    }

    fn executor_for(&self, bulk: Bulk) -> &Schema {
        if bulk == Bulk::Large { &self.metered } else { &self.executor }
    }

    /// `view` authenticates the caller, spending the allowance's budget.
    pub async fn execute(
        &self,
        operation: Prepared,
        allowance: &Arc<Allowance>,
        view: impl Future<Output = Result<View>>,
    ) -> Result<Response> {
        let (budget, bulk) = (&allowance.budget, Bulk::from(operation.plan.price));
        let work = async {
            let view = view.await?;
            allowance.wait_for_turn(view.party(), bulk).await?;
            let request = operation.into_request().data(view).data(allowance.clone());
            let execution = AssertUnwindSafe(self.executor_for(bulk).execute(request)).catch_unwind();
            let panicked =
                |_| Response::from_errors(vec![server_error(Error::internal("a resolver panicked"))]);
            let response = execution.await.unwrap_or_else(panicked);
            match bulk {
                Bulk::Large => _ = budget.record(Spend::ReplyBytes, meter::own_bytes(&response.data)),
                _ => meter::record_whole(budget, &response.data),
            }
            Ok(finish(response))
        };
        budget.enforce(pin!(work)).await
    }

    /// An error is the last item.
    pub fn subscribe(
        &self,
        operation: Prepared,
        allowance: &Arc<Allowance>,
        view: View,
    ) -> Result<BoxStream<'static, Result<Response>>> {
        let (bulk, limit) = (Bulk::from(operation.plan.price), self.limits.max_subscriptions_per_user);
        let place =
            self.subscriptions.try_take(view.party(), 1 + operation.plan.size / FIELDS_TO_A_SUBSCRIPTION);
        let place = place.ok_or_else(|| {
            Error::beyond("You have too many subscriptions", "max-subscriptions-per-user", limit, "End some")
        })?;
        let request = operation.into_request().data(view).data(allowance.clone()).data(bulk).data(place);
        let running = (self.executor_for(bulk).execute_stream(request), allowance.budget.clone());
        let results = stream::try_unfold(running, move |(mut results, budget)| async move {
            let next = async {
                let result = results.next().await;
                result
                    .iter()
                    .filter(|_| bulk != Bulk::Large)
                    .for_each(|result| meter::record_whole(&budget, &result.data));
                Ok(result)
            };
            Ok(budget.enforce(next).await?.map(|result| (finish(result), (results, budget))))
        });
        Ok(results.boxed())
    }
}

/// What the library refuses while it executes is always an argument's value.
fn finish(mut response: Response) -> Response {
    response.errors = response.errors.into_iter().map(|error| with_code(error, Code::BadUserInput)).collect();
    response
}
