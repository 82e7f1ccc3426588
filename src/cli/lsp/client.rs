//! The editor at the other end: what it can show, and messages to it.

use crossbeam_channel::Sender;
use lsp_server::Message;
use lsp_types::{InlayHintRefreshRequest, Notification, Request};
use serde_json::Value;

pub struct Client {
    sender: Sender<Message>,
    /// The requests that it has been sent.
    requests: i32,
    /// Whether a hover may be in Markdown.
    pub reads_markdown: bool,
    /// Whether it takes an outline as `DocumentSymbol`s, which have the range of the name.
    pub nests_symbols: bool,
    /// Whether it can be told to ask for the inlay hints again.
    refreshes_hints: bool,
}

impl Client {
    /// The capabilities are read leniently, since editors differ in how they spell those that we do not need.
    pub fn new(sender: Sender<Message>, capabilities: &Value) -> Client {
        let hover_formats = capabilities["textDocument"]["hover"]["contentFormat"].as_array();
        Client {
            sender,
            requests: 0,
            reads_markdown: hover_formats.is_some_and(|formats| formats.iter().any(|format| format == "markdown")),
            nests_symbols: capabilities["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            refreshes_hints: capabilities["workspace"]["inlayHint"]["refreshSupport"] == true,
        }
    }

    /// If the editor has gone, its messages end too, and that ends the server.
    pub fn send(&self, message: impl Into<Message>) {
        let _ = self.sender.send(message.into());
    }

    pub fn notify<N: Notification>(&self, parameters: N::Params) {
        self.send(lsp_server::Notification::new(N::METHOD.to_string(), parameters));
    }

    pub fn refresh_hints(&mut self) {
        if self.refreshes_hints {
            self.requests = self.requests.wrapping_add(1);
            self.send(lsp_server::Request::new(self.requests.into(), InlayHintRefreshRequest::METHOD.to_string(), ()));
        }
    }
}
