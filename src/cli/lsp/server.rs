//! The loop that takes the editor's messages and the background's reports, one at a time.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender, select, unbounded};
use lsp_server::{ErrorCode, Message, Response, ResponseError};
use lsp_types::{
    CodeActionRequest, CompletionRequest, DefinitionRequest, DidChangeTextDocumentNotification,
    DidChangeTextDocumentParams, DidChangeWatchedFilesNotification, DidCloseTextDocumentNotification,
    DidOpenTextDocumentNotification, DocumentSymbolRequest, HoverRequest, InlayHintRequest, LspNotificationMethod,
    LspRequestMethod, Notification, PublishDiagnosticsNotification, PublishDiagnosticsParams, Request,
    TextDocumentContentChangeEvent, TextDocumentIdentifier, Uri,
};
use serde_json::Value;

use super::background::{Job, Knowledge, Report};
use super::client::Client;
use super::lines::Lines;
use super::text::OpenText;
use super::uri::path_of;
use super::{hover, names, problems};
use crate::analysis::{Control, Document};
use crate::budget::Limits;
use crate::cli::terminal::eprint;
use crate::theory::panic_message;

pub struct Server {
    client: Client,
    /// For each goal.
    limits: Limits,
    texts: HashMap<Uri, OpenText>,
    /// For the jobs in the background.
    report_sender: Sender<Report>,
    reports: Receiver<Report>,
    /// Whether the editor has asked for a shutdown.
    is_shut_down: bool,
}

type Answer<T> = Result<T, ResponseError>;

impl Server {
    pub fn new(client: Client, limits: Limits) -> Server {
        let (report_sender, reports) = unbounded();
        Server { client, limits, texts: HashMap::new(), report_sender, reports, is_shut_down: false }
    }

    /// Serves until the editor says `exit` or goes. Gives whether it has asked for a shutdown before.
    pub fn run(mut self, messages: &Receiver<Message>) -> bool {
        let reports = self.reports.clone();
        loop {
            select! {
                recv(messages) -> message => match message {
                    Ok(Message::Request(request)) => self.respond(request),
                    Ok(Message::Notification(notification)) => self.heed(notification),
                    Ok(Message::Response(_)) => {}
                    // The reader stops after `exit`.
                    Err(_) => return self.is_shut_down,
                },
                recv(reports) -> report => self.publish(report.expect("the server keeps a sender")),
            }
        }
    }

    fn respond(&mut self, request: lsp_server::Request) {
        let answer = catch_unwind(AssertUnwindSafe(|| self.answer(&request.method, request.params)));
        let response_result = answer.unwrap_or_else(|panic| {
            Err(refusal(ErrorCode::InternalError, format!("internal error: {}", panic_message(&*panic))))
        });
        self.client.send(Response { id: request.id, response_result });
    }

    fn answer(&mut self, method: &str, parameters: Value) -> Answer<Value> {
        match LspRequestMethod::from(method) {
            _ if self.is_shut_down => Err(refusal(ErrorCode::InvalidRequest, "the server has been shut down".into())),
            LspRequestMethod::Shutdown => {
                self.is_shut_down = true;
                self.texts.clear();
                Ok(Value::Null)
            }
            LspRequestMethod::TextDocumentHover => typed::<HoverRequest>(parameters, |own| {
                let at = own.text_document_position_params;
                Ok(hover::hover(self.text(&at.text_document)?, at.position, self.client.reads_markdown))
            }),
            LspRequestMethod::TextDocumentDefinition => typed::<DefinitionRequest>(parameters, |own| {
                let at = own.text_document_position_params;
                let found = names::definition(self.text(&at.text_document)?, at.position);
                found.map_err(|reason| refusal(ErrorCode::RequestFailed, reason))
            }),
            LspRequestMethod::TextDocumentCompletion => typed::<CompletionRequest>(parameters, |own| {
                let at = own.text_document_position_params;
                Ok(Some(names::completions(self.text(&at.text_document)?, at.position).into()))
            }),
            LspRequestMethod::TextDocumentDocumentSymbol => typed::<DocumentSymbolRequest>(parameters, |own| {
                Ok(Some(names::symbols(self.text(&own.text_document)?, self.client.nests_symbols)))
            }),
            LspRequestMethod::TextDocumentCodeAction => typed::<CodeActionRequest>(parameters, |own| {
                Ok(Some(problems::quick_fixes(self.text(&own.text_document)?, own.range)))
            }),
            LspRequestMethod::TextDocumentInlayHint => typed::<InlayHintRequest>(parameters, |own| {
                Ok(Some(problems::verdict_hints(self.text(&own.text_document)?, own.range)))
            }),
            _ => Err(refusal(ErrorCode::MethodNotFound, format!("s2s does not answer `{method}`"))),
        }
    }

    fn text(&self, wanted: &TextDocumentIdentifier) -> Answer<&OpenText> {
        let uri = &wanted.uri;
        self.texts.get(uri).ok_or_else(|| refusal(ErrorCode::InvalidParams, format!("{uri} is not open")))
    }

    fn heed(&mut self, notification: lsp_server::Notification) {
        let lsp_server::Notification { method, params } = notification;
        let heeded = match LspNotificationMethod::from(&*method) {
            _ if self.is_shut_down => Ok(()),
            LspNotificationMethod::TextDocumentDidOpen => read::<DidOpenTextDocumentNotification>(params).map(|own| {
                self.edit(own.text_document.uri, own.text_document.version, own.text_document.text.into());
            }),
            LspNotificationMethod::TextDocumentDidChange => {
                read::<DidChangeTextDocumentNotification>(params).map(|own| self.change(own))
            }
            LspNotificationMethod::TextDocumentDidClose => {
                read::<DidCloseTextDocumentNotification>(params).map(|own| self.close(own.text_document.uri))
            }
            LspNotificationMethod::WorkspaceDidChangeWatchedFiles => read::<DidChangeWatchedFilesNotification>(params)
                .map(|own| {
                    for change in own.changes {
                        // What is saved does not count for an open text.
                        if !self.texts.contains_key(&change.uri) {
                            self.renew_readers(&path_of(&change.uri));
                        }
                    }
                }),
            _ => Ok(()),
        };
        if let Err(error) = heeded {
            eprint(&format!("s2s lsp: `{method}` is ignored, since its parameters are malformed: {error}\n"));
        }
    }

    fn change(&mut self, parameters: DidChangeTextDocumentParams) {
        let (uri, version) = (parameters.text_document.text_document_identifier.uri, parameters.text_document.version);
        let Some(mut text) = self.texts.get(&uri).map(|open| Arc::clone(&open.lines.text)) else { return };
        for change in parameters.content_changes {
            text = match change {
                TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument(whole) => whole.text.into(),
                TextDocumentContentChangeEvent::TextDocumentContentChangePartial(part) => {
                    let lines = Lines::new(text);
                    let (start, end) = (lines.offset(part.range.start), lines.offset(part.range.end));
                    [&lines.text[..start], &part.text, &lines.text[end.max(start)..]].concat().into()
                }
            };
        }
        self.edit(uri, version, text);
    }

    fn edit(&mut self, uri: Uri, version: i32, text: Arc<str>) {
        let path = path_of(&uri);
        self.analyse(uri, version, text);
        self.renew_readers(&path);
    }

    fn close(&mut self, uri: Uri) {
        self.texts.remove(&uri);
        self.renew_readers(&path_of(&uri));
        self.client.notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams::new(uri, None, Vec::new()));
    }

    /// Starts afresh with the other texts that read a file.
    fn renew_readers(&mut self, path: &Path) {
        let readers = self.texts.values().filter(|open| open.path != path && open.outline().reads(path));
        let readers = Vec::from_iter(readers.map(|open| (open.uri.clone(), open.version, open.lines.text.clone())));
        for (uri, version, text) in readers {
            self.analyse(uri, version, text);
        }
    }

    /// Puts a text in the place of its earlier version, whose analysis that cancels.
    fn analyse(&mut self, uri: Uri, version: i32, text: Arc<str>) {
        self.texts.remove(&uri);
        let path = path_of(&uri);
        let alone = Document::new(&path, Arc::clone(&text));
        let document =
            self.texts.values().fold(alone, |own, other| own.with_file(&other.path, other.lines.text.clone()));
        let control = Control::new().memory(self.limits.memory.unwrap_or(usize::MAX));
        let (time, reports) = (self.limits.time.unwrap_or(Duration::MAX), self.report_sender.clone());
        Job { uri: uri.clone(), document: document.clone(), control: control.clone(), time, reports }.start();
        let (lines, outline, knowledge) = (Lines::new(text), OnceCell::new(), Knowledge::default());
        self.texts.insert(uri.clone(), OpenText { uri, path, version, lines, document, outline, control, knowledge });
    }

    fn publish(&mut self, report: Report) {
        let Some(text) = self.texts.get_mut(&report.uri).filter(|_| !report.control.is_cancelled()) else { return };
        text.knowledge = report.knowledge;
        let parameters = PublishDiagnosticsParams::new(report.uri, Some(text.version), problems::diagnostics(text));
        self.client.notify::<PublishDiagnosticsNotification>(parameters);
        self.client.refresh_hints();
    }
}

fn refusal(code: ErrorCode, message: String) -> ResponseError {
    ResponseError { code: code as i32, message, data: None }
}

/// Answers a request with its parameters and its result in their own types.
fn typed<R: Request>(parameters: Value, answer: impl FnOnce(R::Params) -> Answer<R::Result>) -> Answer<Value> {
    let parameters = serde_json::from_value(parameters);
    let result = answer(parameters.map_err(|error| refusal(ErrorCode::InvalidParams, error.to_string()))?)?;
    serde_json::to_value(result).map_err(|error| refusal(ErrorCode::InternalError, error.to_string()))
}

fn read<N: Notification>(parameters: Value) -> serde_json::Result<N::Params> {
    serde_json::from_value(parameters)
}
