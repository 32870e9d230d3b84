//! A document, parsed and validated by apollo-compiler.

use std::ops::Range;

use apollo_compiler::{
    ExecutableDocument, Schema, ast,
    parser::{LineColumn, Parser, SourceSpan},
    validation::{DiagnosticList, Valid},
};
use apollo_parser::{Lexer, TokenKind};
use async_graphql::Pos;

use super::{measure, rejection::Rejection};
use crate::{
    domain::{Code, Error},
    limits::Limits,
};

/// Rules on a document as a whole, which the plan applies to just the fields that run. One key may
/// also have different types on different objects, which only troubles a generated client.
const LEFT_TO_THE_PLAN: [&str; 5] = [
    "ConflictingFieldType",
    "ConflictingFieldName",
    "ConflictingFieldArgument",
    "SubscriptionUsesMultipleFields",
    "SubscriptionUsesConditionalSelection",
];

/// Finds lines and columns. The library counts through the line each time, and a document may be one line.
struct Places {
    line_starts: Vec<u32>,
    /// Bytes that begin no character.
    inner_bytes: Vec<u32>,
}

impl Places {
    fn of(text: &str) -> Self {
        let offsets = || (0..).zip(text.bytes());
        let ends = offsets().filter(|(_, byte)| *byte == b'\n').map(|(at, _)| at + 1);
        Self {
            line_starts: [0].into_iter().chain(ends).collect(),
            inner_bytes: offsets()
                .map(|(at, _)| at)
                .filter(|at| !text.is_char_boundary(*at as usize))
                .collect(),
        }
    }

    fn find(&self, span: Option<SourceSpan>) -> Option<Pos> {
        let offset = span?.offset() as u32;
        let line = self.line_starts.partition_point(|start| *start <= offset);
        let characters = |end: u32| end as usize - self.inner_bytes.partition_point(|at| *at < end);
        Some(Pos { line, column: 1 + characters(offset) - characters(self.line_starts[line - 1]) })
    }
}

fn reject(code: Code, diagnostics: &DiagnosticList) -> Rejection {
    let is_left = |name: &str| LEFT_TO_THE_PLAN.contains(&name);
    let faults = diagnostics.iter().filter(|found| !found.error.unstable_error_name().is_some_and(is_left));
    let place = |range: Range<LineColumn>| Pos { line: range.start.line, column: range.start.column };
    Rejection::of(code, faults.map(|found| (found.error.to_string(), found.line_column_range().map(place))))
}

/// The library does not know descriptions on operations, fragments and variables. Spaces take their place.
fn without_descriptions(text: &str, most_tokens: usize) -> Option<String> {
    let tokens = Lexer::new(text).with_limit(most_tokens).map_while(Result::ok);
    let tokens = tokens.filter(|token| {
        !matches!(token.kind(), TokenKind::Whitespace | TokenKind::Comment | TokenKind::Comma)
    });
    let (tokens, mut bare) = (Vec::from_iter(tokens), text.as_bytes().to_vec());
    let (mut depth, mut before) = (0_isize, TokenKind::RCurly);
    for [token, next] in tokens.array_windows() {
        let describes = match next.data() {
            "query" | "mutation" | "subscription" | "fragment" => before == TokenKind::RCurly,
            after => after == "$" && before != TokenKind::Eq,
        };
        match token.kind() {
            TokenKind::LCurly => depth += 1,
            TokenKind::RCurly => depth -= 1,
            TokenKind::StringValue if depth == 0 && describes => {
                bare[token.index()..][..token.data().len()]
                    .iter_mut()
                    .filter(|byte| **byte != b'\n')
                    .for_each(|byte| *byte = b' ');
            }
            _ => {}
        }
        before = token.kind();
    }
    String::from_utf8(bare).ok().filter(|bare| bare != text)
}

fn parse(text: &str, limits: &Limits) -> Result<ast::Document, Rejection> {
    let mut parser = Parser::new().recursion_limit(limits.max_depth).token_limit(limits.max_tokens);
    match parser.parse_ast(text, "") {
        Ok(document) => Ok(document),
        Err(_) if parser.recursion_reached() > limits.max_depth => {
            Err(measure::too_deep(limits.max_depth).into())
        }
        Err(_) if parser.tokens_reached() > limits.max_tokens => {
            Err(Error::over_limit("The document has too many tokens", "max-tokens", limits.max_tokens).into())
        }
        Err(failure) => Err(reject(Code::ParseFailed, &failure.errors)),
    }
}

pub struct Document {
    pub parsed: ExecutableDocument,
    /// Whether a password, or a code that sets one, is written in it.
    pub holds_secret: bool,
    places: Places,
}

impl Document {
    /// `is_wanted` is asked between the steps, so that the work stops when its client has gone.
    pub fn analyse(
        schema: &Valid<Schema>,
        text: &str,
        limits: &Limits,
        is_wanted: impl Fn() -> bool,
    ) -> Result<Self, Rejection> {
        let tree = parse(text, limits).or_else(|rejection| {
            let bare =
                (rejection.code == Code::ParseFailed).then(|| without_descriptions(text, limits.max_tokens));
            bare.flatten().map_or(Err(rejection), |bare| parse(&bare, limits))
        })?;
        let parsed =
            tree.to_executable(schema).map_err(|failure| reject(Code::ValidationFailed, &failure.errors))?;
        drop(tree);
        let holds_secret = measure::check(&parsed, limits)?.holds_secret;
        if !is_wanted() {
            return Err(Error::unavailable("The client has gone.").into());
        }
        let parsed = parsed.validate(schema).map(Valid::into_inner).or_else(|failure| {
            let rejection = reject(Code::ValidationFailed, &failure.errors);
            if rejection.errors.is_empty() { Ok(failure.partial) } else { Err(rejection) }
        })?;
        Ok(Self { parsed, holds_secret, places: Places::of(text) })
    }

    pub fn place(&self, span: Option<SourceSpan>) -> Option<Pos> {
        self.places.find(span)
    }
}
