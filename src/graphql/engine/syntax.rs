//! Where apollo-parser departs from the specification. It does not know descriptions on operations,
//! fragments and variables, its lookahead trips over commas, and it drops an argument that has no value.

use apollo_parser::{Lexer, Token, TokenKind::*};

use crate::limits::Limits;

pub enum Fault<'a> {
    TooDeep,
    TooManyTokens,
    NoValue(Token<'a>),
}

/// The text with spaces for its commas and descriptions, so that all else keeps its place.
pub fn mend<'a>(text: &'a str, limits: &Limits) -> Result<String, Fault<'a>> {
    let (mut tokens, mut mended) = (Vec::new(), text.as_bytes().to_vec());
    let mut count = 0;
    for token in Lexer::new(text) {
        count += 1;
        match token {
            _ if count > limits.max_tokens => break,
            Ok(comma) if comma.kind() == Comma => mended[comma.index()] = b' ',
            Ok(token) if !matches!(token.kind(), Whitespace | Comment) => tokens.push(token),
            _ => {}
        }
    }
    let (mut open, mut parentheses, mut before) = (Vec::new(), 0, RCurly);
    for [token, next] in tokens.array_windows() {
        let describes = match next.data() {
            "query" | "mutation" | "subscription" | "fragment" => open.is_empty() && before == RCurly,
            after => after == "$" && before != Eq && open == [LParen],
        };
        let is_key =
            parentheses > 0 && open.last() != Some(&LBracket) && !matches!(before, Colon | Dollar | Eq | At);
        // Query builders write `query Name()` when there are no variables.
        if open.is_empty() && (token.kind(), next.kind()) == (LParen, RParen) {
            (mended[token.index()], mended[next.index()]) = (b' ', b' ');
        }
        match token.kind() {
            // Selections, and values inside them. The parser counts more exactly.
            _ if open.len() > 2 * limits.max_depth + 2 => return Err(Fault::TooDeep),
            kind @ (LCurly | LBracket | LParen) => {
                parentheses += usize::from(kind == LParen);
                open.push(kind);
            }
            RCurly | RBracket | RParen => parentheses -= usize::from(open.pop() == Some(LParen)),
            Name if is_key && next.kind() != Colon => return Err(Fault::NoValue(token.clone())),
            StringValue if describes => {
                let bytes = mended[token.index()..][..token.data().len()].iter_mut();
                bytes.filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
            }
            _ => {}
        }
        before = token.kind();
    }
    if count > limits.max_tokens {
        return Err(Fault::TooManyTokens);
    }
    Ok(String::from_utf8_lossy(&mended).into_owned())
}
