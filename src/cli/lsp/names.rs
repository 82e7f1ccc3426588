//! The names of a text, for the editor: where one is defined, the outline, and completion.

use lsp_types::{
    BaseSymbolInformation, CompletionItem, CompletionItemKind, DefinitionResponse, DocumentSymbol,
    DocumentSymbolResponse, Location, Position, SymbolInformation, SymbolKind, TextEdit,
};

use super::text::OpenText;
use crate::analysis::{Completion, Definition, Kind};

pub fn definition(text: &OpenText, position: Position) -> Result<Option<DefinitionResponse>, String> {
    let Some((_, definition)) = text.outline().definition_at(text.lines.offset(position)) else { return Ok(None) };
    Ok(Some(lsp_types::Definition::Location(text.locate(&definition.place)?).into()))
}

#[allow(deprecated, reason = "the protocol's types have a field `deprecated`, which must be filled")]
pub fn symbols(text: &OpenText, is_nested: bool) -> DocumentSymbolResponse {
    // The title of a `verify` may be blank, which no symbol may be.
    let definitions = text.outline().definitions().into_iter().filter(|own| !own.name.trim().is_empty());
    let nested = |own: Definition| DocumentSymbol {
        detail: own.text.split_whitespace().next().map(str::to_owned),
        name: own.name,
        kind: icons(own.kind).0,
        tags: None,
        deprecated: None,
        range: text.lines.range(&own.extent),
        selection_range: text.lines.range(&own.place.range),
        children: None,
    };
    let flat = |own: Definition| SymbolInformation {
        deprecated: None,
        location: Location::new(text.uri.clone(), text.lines.range(&own.extent)),
        base_symbol_information: BaseSymbolInformation::new(own.name, icons(own.kind).0, None, None),
    };
    match is_nested {
        true => DocumentSymbolResponse::DocumentSymbolList(definitions.map(nested).collect()),
        false => DocumentSymbolResponse::SymbolInformationList(definitions.map(flat).collect()),
    }
}

pub fn completions(text: &OpenText, position: Position) -> Vec<CompletionItem> {
    let item = |(rank, own): (usize, Completion)| CompletionItem {
        kind: Some(icons(own.kind).1),
        detail: own.detail.lines().next().map(str::to_owned),
        documentation: Some(own.comment).filter(|comment| !comment.is_empty()).map(Into::into),
        sort_text: Some(format!("{rank:06}")),
        text_edit: Some(TextEdit::new(text.lines.range(&own.range), own.text).into()),
        label: own.label,
        ..CompletionItem::default()
    };
    text.outline().completions(text.lines.offset(position)).into_iter().enumerate().map(item).collect()
}

/// The nearest that the protocol has, in an outline and in a list of completions.
fn icons(kind: Kind) -> (SymbolKind, CompletionItemKind) {
    match kind {
        Kind::Predicate | Kind::Set => (SymbolKind::Function, CompletionItemKind::Function),
        Kind::Automaton => (SymbolKind::Class, CompletionItemKind::Class),
        Kind::Variable => (SymbolKind::Variable, CompletionItemKind::Variable),
        Kind::Constant => (SymbolKind::Constant, CompletionItemKind::Constant),
        Kind::Type => (SymbolKind::Enum, CompletionItemKind::Enum),
        Kind::Goal => (SymbolKind::Property, CompletionItemKind::Property),
        Kind::Theory => (SymbolKind::Module, CompletionItemKind::Module),
        Kind::Keyword => (SymbolKind::Key, CompletionItemKind::Keyword),
        Kind::Symbol => (SymbolKind::Operator, CompletionItemKind::Operator),
    }
}
