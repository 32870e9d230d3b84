//! A document's size, found in time proportional to its text. The library's own limits expand
//! fragments as they go, which a document of one kilobyte can make last for ever.

use std::collections::HashMap;

use async_graphql::parser::types::{ExecutableDocument, Selection, SelectionSet};

use crate::domain::{Code, Error, Result};

pub fn too_deep(limit: usize) -> Error {
    Error::over_limit("The request is nested too deeply", "max-depth", limit)
}

/// Runs before the parser, which recurses on every bracket.
pub fn check_nesting(text: &str, limit: usize) -> Result<()> {
    let (mut rest, mut depth) = (text.as_bytes(), 0_usize);
    while let Some((byte, after)) = rest.split_first() {
        rest = match byte {
            b'#' => {
                &after[after.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(after.len())..]
            }
            // The parser reads a block string that never ends as an empty string, and goes on.
            b'"' if after.starts_with(b"\"\"") => {
                match after_string(&after[2..], b"\"\"\"", b"\\\"\"\"", 4) {
                    Some(rest) => rest,
                    None => {
                        return Err(Error::new(
                            Code::ParseFailed,
                            "A block string never ends. Close it with \"\"\".",
                        ));
                    }
                }
            }
            b'"' => after_string(after, b"\"", b"\\", 2).unwrap_or_default(),
            _ => after,
        };
        match byte {
            b'{' | b'[' if depth == limit => return Err(too_deep(limit)),
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

fn after_string<'a>(
    mut rest: &'a [u8],
    end: &[u8],
    escape: &[u8],
    escaped_length: usize,
) -> Option<&'a [u8]> {
    while !rest.starts_with(end) {
        rest = rest.get(if rest.starts_with(escape) { escaped_length } else { 1 }..)?;
    }
    Some(&rest[end.len()..])
}

#[derive(Clone, Copy, Default)]
struct Size {
    selections: usize,
    aliases: usize,
    depth: usize,
}

impl Size {
    fn add(&mut self, other: Self) {
        self.selections = self.selections.saturating_add(other.selections);
        self.aliases = self.aliases.saturating_add(other.aliases);
        self.depth = self.depth.max(other.depth);
    }
}

struct Measurer<'a> {
    document: &'a ExecutableDocument,
    max_depth: usize,
    /// `None` while a fragment is being measured.
    fragments: HashMap<&'a str, Option<Size>>,
}

impl<'a> Measurer<'a> {
    /// A fragment counts as a level, since executing one recurses too.
    fn set(&mut self, set: &'a SelectionSet, level: usize) -> Result<Size> {
        if set.items.is_empty() {
            return Ok(Size::default());
        } else if level > self.max_depth {
            return Err(too_deep(self.max_depth));
        }
        let mut size = Size::default();
        for selection in &set.items {
            let mut own = Size { selections: 1 + selection.node.directives().len(), ..Size::default() };
            let inner = match &selection.node {
                Selection::Field(field) => {
                    own.aliases = usize::from(field.node.alias.is_some());
                    // No field has this many, and comparing them takes quadratic time.
                    own.selections += field.node.arguments.len().saturating_sub(10).saturating_pow(2);
                    self.set(&field.node.selection_set.node, level + 1)?
                }
                Selection::InlineFragment(fragment) => {
                    self.set(&fragment.node.selection_set.node, level + 1)?
                }
                Selection::FragmentSpread(spread) => {
                    self.fragment(&spread.node.fragment_name.node, level + 1)?
                }
            };
            own.add(inner);
            size.add(own);
        }
        Ok(Size { depth: size.depth + 1, ..size })
    }

    fn fragment(&mut self, name: &'a str, level: usize) -> Result<Size> {
        let Some(fragment) = self.document.fragments.get(name) else { return Ok(Size::default()) };
        if let Some(known) = self.fragments.get(name) {
            let cycle = || {
                Error::new(
                    Code::ValidationFailed,
                    format!("The fragment {name:?} spreads itself. Break the cycle."),
                )
            };
            return known.ok_or_else(cycle);
        }
        self.fragments.insert(name, None);
        let size = self.set(&fragment.node.selection_set.node, level)?;
        self.fragments.insert(name, Some(size));
        Ok(size)
    }
}

pub fn check_size(
    document: &ExecutableDocument,
    max_depth: usize,
    max_selections: usize,
    max_aliases: usize,
) -> Result<()> {
    let mut measurer = Measurer { document, max_depth, fragments: HashMap::new() };
    let mut size = Size::default();
    for (_, operation) in document.operations.iter() {
        size.add(measurer.set(&operation.node.selection_set.node, 1)?);
        size.add(Size { selections: operation.node.variable_definitions.len(), ..Size::default() });
    }
    // Unused fragments are invalid, but validation walks them before it says so.
    for name in document.fragments.keys() {
        if !measurer.fragments.contains_key(name.as_str()) {
            size.add(measurer.fragment(name, 1)?);
        }
    }
    if size.selections > max_selections {
        Err(Error::over_limit(
            "The document is too large with its fragments expanded",
            "max-selections",
            max_selections,
        ))
    } else if size.aliases > max_aliases {
        Err(Error::over_limit("The document has too many aliases", "max-aliases", max_aliases))
    } else if size.depth > max_depth {
        Err(too_deep(max_depth))
    } else {
        Ok(())
    }
}
