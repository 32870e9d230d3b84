//! Times, days and files.

use std::borrow::Cow;

use async_graphql::{
    InputType, InputValueError, InputValueResult, Scalar, ScalarType, Value, registry::Registry,
};

use crate::{
    app::input::Unchecked,
    domain::{Timestamp, time::Day},
};

trait FromText: Sized {
    fn from_text(text: &str) -> Result<Self, &'static str>;

    fn from_value(value: &Value) -> Result<Self, &'static str> {
        Self::from_text(if let Value::String(text) = value { text } else { "" })
    }
}

impl FromText for Timestamp {
    fn from_text(text: &str) -> Result<Self, &'static str> {
        Self::parse(text)
    }
}

impl FromText for Day {
    fn from_text(text: &str) -> Result<Self, &'static str> {
        Self::parse(text)
    }
}

/// An instant, RFC 3339 with an offset, in the years 1 to 9999. Kept to the microsecond and returned in UTC.
#[Scalar(name = "DateTime")]
impl ScalarType for Timestamp {
    fn parse(value: Value) -> InputValueResult<Self> {
        Self::from_value(&value).map_err(InputValueError::custom)
    }

    fn to_value(&self) -> Value {
        Value::String(self.to_string())
    }
}

/// A calendar day, YYYY-MM-DD.
#[Scalar(name = "Date")]
impl ScalarType for Day {
    fn parse(value: Value) -> InputValueResult<Self> {
        Self::from_value(&value).map_err(InputValueError::custom)
    }

    fn to_value(&self) -> Value {
        Value::String(self.to_string())
    }
}

impl<T: FromText + InputType> InputType for Unchecked<T> {
    type RawValueType = Self;

    fn type_name() -> Cow<'static, str> {
        T::type_name()
    }

    fn create_type_info(registry: &mut Registry) -> String {
        T::create_type_info(registry)
    }

    fn parse(value: Option<Value>) -> InputValueResult<Self> {
        Ok(Self(T::from_value(&value.unwrap_or_default())))
    }

    fn to_value(&self) -> Value {
        self.0.as_ref().map_or(Value::Null, T::to_value)
    }

    fn as_raw_value(&self) -> Option<&Self> {
        Some(self)
    }
}

/// The number of a request's file, if the value names one. The library's own type panics on a forged value.
pub struct Upload(pub Option<usize>);

/// A file, sent by the GraphQL multipart request convention.
#[Scalar]
impl ScalarType for Upload {
    fn parse(value: Value) -> InputValueResult<Self> {
        let Value::String(text) = value else { return Ok(Self(None)) };
        Ok(Self(text.strip_prefix("#__graphql_file__:").and_then(|number| number.parse().ok())))
    }

    fn to_value(&self) -> Value {
        Value::Null
    }
}
