//! `s2s lsp`, with a client that speaks the protocol on its pipes.

use std::io::BufReader;
use std::process::{Child, ChildStdin};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};

use crate::program::{Folder, counter, endless};

/// After this long without a message the server is taken to hang.
const PATIENCE: Duration = Duration::from_secs(120);

struct Editor {
    folder: Folder,
    server: Child,
    input: ChildStdin,
    messages: Receiver<Message>,
    /// The parameters of each `publishDiagnostics` that has not been looked at.
    published: Vec<Value>,
    /// Counts requests and versions.
    count: i32,
}

impl Editor {
    fn start(flags: &[&str]) -> Editor {
        let folder = Folder::with(&[]);
        let mut command = folder.command(&[&["lsp"], flags].concat());
        let mut server = command.env("XDG_CACHE_HOME", folder.path("cache")).spawn().unwrap();
        let (input, mut output) = (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(
            move || while Message::read(&mut output).unwrap().is_some_and(|own| sender.send(own).is_ok()) {},
        );
        let mut editor = Editor { folder, server, input, messages, published: Vec::new(), count: 0 };
        let abilities = json!({
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        });
        editor.request("initialize", json!({ "capabilities": { "textDocument": abilities } })).unwrap();
        editor.notify("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path(name).display()).replace(' ', "%20")
    }

    fn notify(&mut self, method: &str, parameters: Value) {
        Message::from(Notification::new(method.to_owned(), parameters)).write(&mut self.input).unwrap();
    }

    fn receive(&mut self) -> Message {
        let message = self.messages.recv_timeout(PATIENCE).unwrap();
        if let Message::Notification(notification) = &message {
            self.published.push(notification.params.clone());
        }
        message
    }

    fn request(&mut self, method: &str, parameters: Value) -> Result<Value, ResponseError> {
        self.count += 1;
        Message::from(Request::new(self.count.into(), method.to_owned(), parameters)).write(&mut self.input).unwrap();
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result;
            }
        }
    }

    /// A request about a position, or about the range from there to the end.
    fn ask(&mut self, method: &str, name: &str, [line, character]: [u32; 2]) -> Value {
        let position = json!({ "line": line, "character": character });
        let parameters = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": { "line": 1000, "character": 0 } },
            "context": { "diagnostics": [], "triggerKind": 1 },
        });
        self.request(&format!("textDocument/{method}"), parameters).unwrap()
    }

    fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "s2s", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, name: &str, change: Value) {
        self.count += 1;
        let document = json!({ "uri": self.uri(name), "version": self.count });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }));
    }

    /// Waits until a file has diagnostics whose messages start with these texts, and gives them.
    fn wait_for(&mut self, name: &str, starts: &[&str]) -> Vec<Value> {
        loop {
            while self.published.is_empty() {
                self.receive();
            }
            let published = self.published.remove(0);
            let found = published["diagnostics"].as_array().unwrap();
            let fits = |(own, start): (&Value, &&str)| own["message"].as_str().unwrap().starts_with(start);
            if published["uri"] == self.uri(name) && found.len() == starts.len() && found.iter().zip(starts).all(fits) {
                return found.clone();
            }
        }
    }

    fn hints(&mut self, name: &str) -> Vec<String> {
        column(&self.ask("inlayHint", name, [0, 0]), "label")
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn column(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|own| own[key].as_str().unwrap().to_owned()).collect()
}

fn on_line(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn an_error_has_its_place_in_utf16_and_a_quick_fix_that_mends_it() {
    let mut editor = Editor::start(&["--stdio"]);
    editor.open("a b.s2s", "var2 Path;\r\ntheorem t: ∀𝑥 (𝑥 ∈ Pth → 𝑥 ∈ Path);");
    let errors = editor.wait_for("a b.s2s", &["unknown name `Pth`\ndid you mean `Path`?"]);
    assert_eq!((&errors[0]["range"], &errors[0]["severity"]), (&on_line(1, 21, 24), &json!(1)));
    assert_eq!(editor.ask("codeAction", "a b.s2s", [1, 25]), json!([]));
    let edit = editor.ask("codeAction", "a b.s2s", [1, 22])[0]["edit"]["changes"][editor.uri("a b.s2s")][0].clone();
    editor.change("a b.s2s", json!({ "range": edit["range"], "text": edit["newText"] }));
    editor.wait_for("a b.s2s", &[]);
    assert_eq!(editor.hints("a b.s2s"), ["✓ valid"]);
}

#[test]
fn a_false_claim_is_marked_with_its_counterexample() {
    let mut editor = Editor::start(&[]);
    editor.open("a.s2s", "theorem parent: all1 x: x^ < x;\ntheorem small[n in 1..3]: n < 4;\nex1 y: y = root.1;");
    let found = editor.wait_for("a.s2s", &["theorem `parent` fails", "valid\n# example\ny = root.1;"]);
    assert!(found[0]["message"].as_str().unwrap().ends_with("counter-example:\n  x = root;"));
    assert_eq!(found[0]["range"], on_line(0, 8, 14));
    assert_eq!(editor.hints("a.s2s"), ["✗ unsatisfiable", "✓ valid (3)", "valid"]);
    assert!(editor.ask("hover", "a.s2s", [0, 9])["contents"]["value"].as_str().unwrap().contains("x = root;"));
}

#[test]
fn a_hard_goal_holds_up_nothing_and_a_change_cancels_it() {
    let mut editor = Editor::start(&["--timeout", "100000"]);
    editor.open("a.s2s", &format!("theorem hard: {};\ntheorem easy: false;", endless()));
    editor.wait_for("a.s2s", &["theorem `easy` fails"]);
    assert_eq!(editor.hints("a.s2s"), ["deciding…", "✗ unsatisfiable"]);
    editor.open("b.s2s", "theorem other: false;");
    editor.wait_for("b.s2s", &["theorem `other` fails"]);

    // Long turns come one at a time, and this goal takes one. So it ends only if the hard goal has been cancelled.
    editor.change("a.s2s", json!({ "text": format!("theorem slow: ~({});", counter(13)) }));
    editor.wait_for("a.s2s", &["theorem `slow` fails"]);
}

#[test]
fn a_goal_at_the_limit_gets_a_warning() {
    let mut editor = Editor::start(&["--timeout", "0.5"]);
    editor.open("a.s2s", &format!("theorem hard: {};", endless()));
    let found = editor.wait_for("a.s2s", &["theorem `hard`: the time limit was reached"]);
    assert_eq!((&found[0]["severity"], &found[0]["range"]), (&json!(2), &on_line(0, 8, 12)));
}

#[test]
fn a_hover_has_the_definition_and_its_comment_as_text() {
    let mut editor = Editor::start(&[]);
    editor.open("a.s2s", "# ![x](y) <b> *0*\n# 1. f(x)\npred p = /* ``` */ true;\n∀𝑥 p;");
    let hover = editor.ask("hover", "a.s2s", [3, 4]);
    let expected = "````s2s\npred p = /* ``` */ true\n````\n\n!\\[x\\](y) \\<b\\> \\*0\\*\n1\\. f(x)";
    assert_eq!((&hover["contents"]["value"], &hover["range"]), (&json!(expected), &on_line(3, 4, 5)));
    assert_eq!(editor.ask("hover", "a.s2s", [0, 3]), Value::Null);
}

#[test]
fn a_definition_in_a_standard_theory_is_in_a_file_that_can_be_read() {
    let mut editor = Editor::start(&[]);
    editor.open("a.s2s", "use paths;\ntheorem unfinished: ex2 P: path(P) &");
    let location = editor.ask("definition", "a.s2s", [1, 28]);
    let path = location["uri"].as_str().unwrap().strip_prefix("file://").unwrap();
    let (text, start) = (std::fs::read_to_string(path).unwrap(), &location["range"]["start"]);
    assert!(path.ends_with("/paths.s2s") && std::fs::metadata(path).unwrap().permissions().readonly());
    assert!(text.lines().nth(start["line"].as_u64().unwrap() as usize).unwrap().starts_with("pred path("));
    assert_eq!(start["character"], 5);
}

#[test]
fn the_outline_and_the_completions_do_with_a_faulty_text() {
    let mut editor = Editor::start(&[]);
    editor.open("a.s2s", "var2 A, B; pred left(var1 x) = x ∈ A;\ntheorem t: true;\n∀𝑥 le & \\fo");
    assert_eq!(column(&editor.ask("documentSymbol", "a.s2s", [0, 0]), "name"), ["A", "B", "left", "t"]);
    for (character, label, edit) in
        [(6, "left", (on_line(2, 4, 6), "left")), (12, "\\forall", (on_line(2, 9, 12), "∀"))]
    {
        let items = editor.ask("completion", "a.s2s", [2, character]);
        let item = items.as_array().unwrap().iter().find(|item| item["label"] == label).unwrap();
        assert_eq!(item["textEdit"], json!({ "range": edit.0, "newText": edit.1 }));
    }
}

#[test]
fn a_text_follows_the_files_that_it_includes() {
    let mut editor = Editor::start(&[]);
    editor.open("main.s2s", "include \"part.s2s\"; theorem t: p;");
    editor.wait_for("main.s2s", &["cannot read"]);
    editor.folder.write("part.s2s", "pred p = false;");
    editor.notify(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [{ "uri": editor.uri("part.s2s"), "type": 1 }] }),
    );
    editor.wait_for("main.s2s", &["theorem `t` fails"]);

    editor.open("part.s2s", "\npred p = q;");
    let location = editor.wait_for("main.s2s", &["unknown name `q`"])[0]["relatedInformation"][0]["location"].clone();
    assert_eq!(location, json!({ "uri": editor.uri("part.s2s"), "range": on_line(1, 9, 10) }));
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("part.s2s") } }));
    editor.wait_for("part.s2s", &[]);
    editor.wait_for("main.s2s", &["theorem `t` fails"]);
}

#[test]
fn a_bad_request_gets_an_error_and_the_server_goes_on_to_its_end() {
    let mut editor = Editor::start(&[]);
    editor.notify("textDocument/didOpen", json!({ "textDocument": 3 }));
    editor.open("a.s2s", &endless());
    let closed = json!({ "textDocument": { "uri": "untitled:1" }, "position": { "line": 0, "character": 0 } });
    for (method, parameters, code) in [
        ("textDocument/hover", closed, -32602),
        ("textDocument/hover", json!({}), -32602),
        ("no/such", json!({}), -32601),
    ] {
        assert_eq!(editor.request(method, parameters).unwrap_err().code, code);
    }
    assert_eq!(editor.request("shutdown", Value::Null).unwrap(), Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}

#[test]
fn input_that_is_not_the_protocol_ends_the_server() {
    let folder = Folder::with(&[]);
    folder.feed(&["lsp"], "all1 x: x = x;\n").exits(2).complains("malformed header");
    folder.feed(&["lsp"], "").exits(1);
}
