//! `s2s lsp`: the Language Server Protocol, on top of [`crate::analysis`].
//!
//! One thread, the [`server`], keeps the open texts and answers every request at once, from their outlines and from what
//! is known so far. Each version of a text gets a thread in the [`background`] that reads it and decides its goals.

mod background;
mod client;
mod hover;
mod lines;
mod names;
mod problems;
mod server;
mod text;
mod theories;
mod uri;

use std::fmt::Display;
use std::time::Duration;

use clap::Args;
use lsp_server::Connection;
use serde_json::json;

use super::status::{Abort, Status};
use super::units;
use crate::budget::Limits;
use client::Client;
use server::Server;

/// Serve an editor by the Language Server Protocol, on standard input and output
#[derive(Args)]
#[command(
    after_help = "An editor starts this command itself. The folder `editors` of the source has an extension for \
                        VS Code, and the settings for Neovim and Helix."
)]
pub struct Lsp {
    /// Give up on a goal after this long
    #[arg(long, value_name = "SECONDS", value_parser = units::seconds, default_value = "10", help_heading = "Limits")]
    timeout: Duration,
    /// Give up on a goal when the process needs more memory [default: 4G, or half the machine's if that is less]
    #[arg(long, value_name = "SIZE", value_parser = units::bytes, help_heading = "Limits")]
    memory: Option<usize>,
    /// Changes nothing; some editors pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn run(self) -> Result<Status, Abort> {
        let (connection, threads) = Connection::stdio();
        let broken =
            |fault: &dyn Display| Abort::bad_input(format!("the editor does not follow the protocol: {fault}"));
        let is_orderly = self.serve(connection).map_err(|fault| broken(&fault))?;
        // The writer finishes its last message, and the reader says why it has stopped.
        threads.join().map_err(|fault| broken(&fault))?;
        // The protocol wants the status 1 for an end without a shutdown.
        Ok(if is_orderly { Status::Success } else { Status::ClaimFailed })
    }

    /// Gives whether the editor has asked for a shutdown before the end.
    fn serve(&self, connection: Connection) -> Result<bool, lsp_server::ProtocolError> {
        let greeting = json!({
            "capabilities": {
                "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::Full },
                "hoverProvider": true,
                "definitionProvider": true,
                "documentSymbolProvider": true,
                "completionProvider": { "triggerCharacters": ["\\"] },
                "codeActionProvider": { "codeActionKinds": [lsp_types::CodeActionKind::QuickFix] },
                "inlayHintProvider": true,
            },
            "serverInfo": { "name": "s2s", "version": env!("CARGO_PKG_VERSION") },
        });
        let initialized = connection.initialize_start().and_then(|(id, parameters)| {
            connection.initialize_finish(id, greeting)?;
            Ok(parameters)
        });
        let parameters = match initialized {
            Err(error) if error.channel_is_disconnected() => return Ok(false),
            other => other?,
        };
        let limits = Limits { time: Some(self.timeout), memory: Some(units::memory_limit(self.memory)) };
        let client = Client::new(connection.sender, &parameters["capabilities"]);
        Ok(Server::new(client, limits).run(&connection.receiver))
    }
}
