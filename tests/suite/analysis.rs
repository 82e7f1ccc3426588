//! The library's interface for editors.

use std::sync::mpsc;
use std::time::Duration;

use s2s::Verdict;
use s2s::analysis::{Analysis, Control, Definition, Document, Kind, Origin, Outline, Severity};

use crate::program::{Folder, endless, project};

fn analyse(text: &str) -> Analysis {
    Analysis::new(&Document::new("draft.s2s", text), &Control::new())
}

/// The outline of a text, and the offset of the `‸` that is taken out of it.
fn at_cursor(marked: &str) -> (Outline, usize) {
    (Outline::new(&Document::new("draft.s2s", marked.replace('‸', ""))), marked.find('‸').unwrap())
}

fn definition(marked: &str) -> Option<Definition> {
    let (outline, cursor) = at_cursor(marked);
    outline.definition_at(cursor).map(|(_, definition)| definition)
}

fn completions(marked: &str) -> Vec<String> {
    let (outline, cursor) = at_cursor(marked);
    outline.completions(cursor).into_iter().map(|completion| completion.text).collect()
}

#[test]
fn offsets_are_those_of_the_text_as_given() {
    for opening in ["", "\u{feff}", "# ∀𝑥\r\n\r\n", "# a\r# b\u{2028}# c\u{85}\u{c}"] {
        let text = format!("{opening}var2 Path;\r\n∀𝑥 (𝑥 ∈ Pth);\u{1a}");
        let analysis = analyse(&text);
        let [error] = analysis.diagnostics() else { panic!("{analysis:?}") };
        assert_eq!((&text[error.range.clone()], &error.fixes[..]), ("Pth", &["Path".to_owned()][..]));
    }
}

#[test]
fn a_text_without_statements_has_no_fault() {
    for text in ["", " \n", "# only a comment"] {
        assert!(analyse(text).diagnostics().is_empty() && analyse(text).goals().is_empty());
    }
    assert_eq!(analyse("(").diagnostics()[0].severity, Severity::Error);
}

#[test]
fn the_verdicts_are_those_of_the_checker() {
    let path = project("theories/paths.s2s");
    let analysis = Analysis::new(&Document::new(&path, std::fs::read_to_string(&path).unwrap()), &Control::new());
    let reports = s2s::Checker::new().check_file(&path).unwrap();
    assert_eq!(analysis.goals().len(), reports.len());
    for (position, report) in reports.iter().enumerate() {
        let finding = analysis.decide(position, &Control::new());
        assert_eq!(analysis.goals()[position].name.as_deref(), report.name());
        assert_eq!((finding.verdict, finding.holds), (report.verdict(), report.holds()));
    }
}

#[test]
fn the_extension_chooses_the_dialect() {
    let verdict = |name| {
        let document = Document::new(name, "ws2s; all2 X: ex1 x where x in X: root <= x;");
        Analysis::new(&document, &Control::new()).decide(0, &Control::new()).verdict
    };
    assert_eq!([verdict("a.s2s"), verdict("a.mona")], [Verdict::Unsatisfiable, Verdict::Valid]);
}

#[test]
fn what_another_file_brings_stands_at_its_name() {
    let folder = Folder::with(&[("outer.s2s", "include \"inner.s2s\";"), ("inner.s2s", "theorem t: root in Y;")]);
    let text = "true; include \"outer.s2s\";";
    let document = Document::new(folder.path("main.s2s"), text);
    let analysis = Analysis::new(&document, &Control::new());
    let [error] = analysis.diagnostics() else { panic!("{analysis:?}") };
    let cause = error.cause.as_ref().unwrap();
    assert!(text[error.range.clone()].contains("outer.s2s") && error.fixes.is_empty());
    assert_eq!((&cause.origin, &cause.text[cause.range.clone()]), (&Origin::File(folder.path("inner.s2s")), "Y"));
    assert!(analysis.outline().reads(folder.path("inner.s2s")) && !analysis.outline().reads(folder.path("x.s2s")));

    let edited = Analysis::new(&document.with_file(folder.path("inner.s2s"), "theorem t: false;"), &Control::new());
    assert_eq!(edited.goals()[1].range, error.range);
    assert_eq!(edited.decide(1, &Control::new()).holds, Some(false));
}

#[test]
fn a_cycle_of_includes_is_an_error() {
    let document = Document::new("a.s2s", "include \"b.s2s\";").with_file("b.s2s", "include \"a.s2s\";");
    assert!(Analysis::new(&document, &Control::new()).diagnostics()[0].message.contains("cycle"));
}

#[test]
fn a_hard_goal_reports_its_progress_and_can_be_cancelled() {
    let analysis = analyse(&format!("theorem hard: {};", endless()));
    let (sender, news) = mpsc::channel();
    let control = Control::new().on_progress(move |text| drop(sender.send(text.to_owned())));
    let finding = std::thread::scope(|scope| {
        let deciding = scope.spawn(|| analysis.decide(0, &control));
        assert!(!news.recv().unwrap().is_empty());
        control.cancel();
        deciding.join().unwrap()
    });
    assert_eq!((finding.verdict, finding.is_out_of_time), (Verdict::Unknown, false));

    let late = analysis.decide(0, &Control::new().timeout(Duration::from_millis(20)));
    assert!(late.is_out_of_time && late.diagnostics[0].severity == Severity::Warning);
}

/// In each text, the name at `‸` is declared at `›`.
#[test]
fn a_name_leads_to_the_declaration_that_is_in_scope() {
    for marked in [
        "var1 x; all1 ›x: ‸x = root;",
        "var1 ›x; (all1 x: x = x) & ‸x = root;",
        "all1 x: ex1 ›x: x‸ = root;",
        "all1 ›x: ex1 x, y > ‸x: true;",
        "all1 ›x, y where y > ‸x: true;",
        "all1 ›x: let1 x = ‸x.0 in x = root;",
        "var2 X; root in (mu ›X: <>‸X);",
        "var1 u; root in {›u: ‸u = root};",
        "var2 A; pred p[k](var2 ›A) = root in ‸A;",
        "pred ›p[k](var2 A) = k = 0 | ‸p[k - 1](A);",
        "const k = 1; theorem t[›k in 1..2]: ‸k > 0;",
        "var2 B; theorem t: all2 A: ex2 ›B: A = B by ‸B = A;",
        "var2 A; automaton m(›A) { accept buchi {q}; start q; q: ‸A -> (q, q); }",
        "use paths; pred ›path(var2 P) = true; ‸path(full);",
        "pred ›μ_𝑥(var1 𝑥) = true; theorem broken: ; ∀𝑥 ‸μ_𝑥(𝑥) & &",
    ] {
        let declared = marked.replace('‸', "").find('›').unwrap();
        let found = definition(&marked.replace('›', "")).unwrap_or_else(|| panic!("{marked}"));
        assert_eq!((found.place.origin, found.place.range.start), (Origin::Document, declared), "{marked}");
    }
    for marked in [
        "pred p = true; # ‸p",
        "‸p; pred p = true;",
        "pred q = true; automaton m(A) { accept buchi {q}; start ‸q; q: A -> (q, q); }",
        "use pa‸t;",
    ] {
        assert_eq!(definition(marked), None, "{marked}");
    }
}

#[test]
fn a_name_leads_into_the_standard_theories() {
    for (marked, theory, line) in [
        ("use paths; ‸child(root, root);", "axioms", "child("),
        ("use paths; pred path(var2 P) = ‸path(P);", "paths", "path(var2 P)"),
        ("use ‸paths;", "paths", "# Paths"),
    ] {
        let place = definition(marked).unwrap().place;
        assert_eq!(place.origin, Origin::Theory(theory));
        assert!(place.text[place.range.start..].starts_with(line), "{marked}");
    }
}

#[test]
fn a_definition_has_the_comment_that_belongs_to_it() {
    let text = "# the file\r\n\r\n## A heading\r\n# one\r\n// two\r\npred a = true;\r\npred b = true; # after\n\
        /* block\n * comment */\npred c = true; pred d = true;\n# far\n\ntheorem e: a;";
    let definitions = Outline::new(&Document::new("draft.s2s", text)).definitions();
    let comments = Vec::from_iter(definitions.iter().map(|own| (&*own.name, &*own.comment)));
    assert_eq!(comments, [("a", "one\ntwo"), ("b", "after"), ("c", "block\ncomment"), ("d", ""), ("e", "")]);
    assert_eq!((definitions[0].kind, &*definitions[0].text), (Kind::Predicate, "pred a = true"));
}

#[test]
fn completions_fit_the_place() {
    assert_eq!(completions("pred late = true; all2 Set: ex1 node: no‸ in Set;")[..3], ["node", "Set", "late"]);
    assert!(completions("all2 Unfinished: root in Un‸").contains(&"Unfinished".to_owned()));
    assert!(!completions("ro‸; pred later = true;").contains(&"later".to_owned()));
    assert!(completions("use paths, ‸").contains(&"koenig".to_owned()));
    assert!(completions("\\fo‸").contains(&"∀".to_owned()));
    assert!(completions("var2 X, Yet; X \\Y‸").contains(&"Yet".to_owned()));
    for marked in ["# pa‸", "/* pa‸ */", "include \"pa‸\";"] {
        assert!(completions(marked).is_empty(), "{marked}");
    }
}

#[test]
fn every_symbol_that_is_offered_reads() {
    for symbol in completions("\\‸") {
        let uses = ["S x. true", "S true", "true S true", "S", "root S full", "full S full", "full S full = full"];
        let more = ["root S root", "S = full", "S = root", "∃^S x. true", "(SX. X) = full", "Sfull = full"];
        let reads = |pattern: &&str| s2s::check(&pattern.replace('S', &symbol)).is_ok();
        assert!(uses.iter().chain(&more).any(reads), "{symbol}");
    }
}

#[test]
fn every_prefix_of_a_text_can_be_analysed_at_every_offset() {
    let text = "ws2s; const n = 2;\r\nalphabet Σ = {a}; /* 𝑥 */ set s[k](X[1..k]) = {x: x ∈ X[1]};\n\
        automaton m(A) { accept buchi {q}; start q; q: A -> (q, q); } verify \"\" ∀𝑥 μY. ◇Y = /0*/; include \"\u{2028}\";";
    for end in (0..=text.len()).filter(|&end| text.is_char_boundary(end)) {
        let (prefix, analysis) = (&text[..end], analyse(&text[..end]));
        assert!(analysis.diagnostics().iter().all(|found| prefix.get(found.range.clone()).is_some()), "{prefix}");
        for offset in 0..end + 2 {
            let word = analysis.outline().definition_at(offset).map(|(word, _)| word);
            let replaced = analysis.outline().completions(offset).pop().map(|completion| completion.range);
            assert!(word.into_iter().chain(replaced).all(|range| prefix.get(range).is_some()), "{prefix} at {offset}");
        }
    }
}

#[test]
fn deep_nesting_needs_no_deep_stack_of_the_caller() {
    let text = format!("var2 X; {} root in X;", "~ex1 x: x in X & ".repeat(3000));
    let analysis = analyse(&text);
    assert_eq!(analysis.goals().len(), 1);
    assert_eq!(analysis.outline().definition_at(text.len() - 2).unwrap().1.place.range, 5..6);
}
